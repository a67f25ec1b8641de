using static System.FormattableString;

namespace OrleansSched.Model;

/// <summary>Refuses a shop in which some job plainly has no place, and says why.</summary>
internal static class FitRules
{
    /// <summary>Timing a block takes a step for each pause.</summary>
    private const long MostPauses = 10_000;

    public static void Check(ScaledShop shop)
    {
        for (var job = 0; shop.HasCalendars && job < shop.JobCount; job++)
        {
            CheckLength(shop, job);
        }

        for (var m = 0; shop.HasPinnedStarts && m < shop.MachineCount; m++)
        {
            CheckPins(shop, m);
        }

        for (var job = 0; shop.HasPinnedStarts && (shop.Has(ShopFeatures.ParallelMachines) ? shop.MachineCount : 1) > 1 && job < shop.JobCount; job++)
        {
            CheckLoosePin(shop, job);
        }
    }

    private static void CheckLength(ScaledShop shop, int job)
    {
        var machines = shop.Machines;
        var id = shop.Instance.Jobs[job].Id;
        var eligible = Enumerable.Range(0, shop.MachineCount).Where(m => machines[m].CanRun(job));
        bool TooLong(int m) => machines[m].IsOverlong(job, machines[m].ShortestBlock(job));
        if (shop.Instance.Shop == ShopKind.Flow ? eligible.Any(TooLong) : eligible.All(TooLong))
        {
            var m = eligible.First(TooLong);
            var (fault, cure) = machines[m].Calendar.HasShifts
                ? ("is too long for any shift", "a shift")
                : ("fits between no two breaks", "breaks.after");
            var block = Length(shop, machines[m].ShortestBlock(job));
            var window = Length(shop, machines[m].Calendar.Window);
            throw InputException.At(
                $"jobs[{job}]",
                $"job \"{id}\" {fault}: on \"{shop.Instance.Machines[m].Id}\" it needs at least {block} with its setup, and the machine works for {window} at a time. Set canPause if it may stop over a break; else split the job or lengthen {cure}.");
        }

        foreach (var m in eligible.Where(m => machines[m].CanPause(job)))
        {
            var calendar = machines[m].Calendar;
            if (machines[m].LongestBlock(job) / (calendar.Weekly?.Stretches.Average() ?? calendar.Window) > MostPauses)
            {
                throw InputException.At(
                    $"jobs[{job}]",
                    $"job \"{id}\" would pause more than {MostPauses:N0} times on \"{shop.Instance.Machines[m].Id}\". Check the unit of its time.");
            }
        }
    }

    /// <summary>
    /// Times the pinned operations that must run on a machine, at their shortest. Nothing else comes between frozen ones, so
    /// their setups are known, unless one takes no time or may go elsewhere.
    /// </summary>
    private static void CheckPins(ScaledShop shop, int m)
    {
        var machine = shop.Machines[m];
        var pinned = Enumerable.Range(0, shop.JobCount).Where(job => machine.CanRun(job) && machine.PinnedStart(job) >= 0)
            .OrderBy(job => (machine.PinnedStart(job), machine.Duration(job, 0))).ToList();
        var areSetupsKnown = pinned.Where(machine.IsFrozen).All(job => HasOneLine(shop, job) && machine.Duration(job, 0) > 0);
        var previous = ScaledMachine.NoJob;
        var machineFree = 0L;
        foreach (var job in pinned.Where(job => HasOneLine(shop, job)))
        {
            var setup = areSetupsKnown && machine.IsFrozen(job) ? machine.Setup(previous, job) : machine.LeastSetup(job);
            var slot = machine.Earliest(job, setup, machine.Duration(job, machine.FastestLevel), machineFree, shop.Release(job));
            if (slot.IsBroken)
            {
                var reason = Obstacle(shop, machine, job, setup)
                    ?? $"job \"{shop.Instance.Jobs[previous].Id}\" is pinned there until {shop.Describe(machineFree)}";
                var setupWords = setup > 0 ? $", after a setup of {Length(shop, setup)}" : "";
                throw InputException.At(
                    $"jobs[{job}].pin",
                    $"job \"{shop.Instance.Jobs[job].Id}\" cannot start at {shop.Describe(machine.PinnedStart(job))} on \"{shop.Instance.Machines[m].Id}\"{setupWords}: {reason}. The earliest is {shop.Describe(slot.Start)}; move or remove the pin.");
            }

            previous = job;
            machineFree = slot.End;
        }
    }

    private static void CheckLoosePin(ScaledShop shop, int job)
    {
        var machines = shop.Machines.Where(machine => machine.CanRun(job)).ToList();
        if (machines[0].PinnedStart(job) is >= 0 and var start
            && machines.All(machine => Obstacle(shop, machine, job, machine.LeastSetup(job)) is not null))
        {
            var reason = Obstacle(shop, machines[0], job, machines[0].LeastSetup(job));
            throw InputException.At(
                $"jobs[{job}].pin",
                $"job \"{shop.Instance.Jobs[job].Id}\" can start at {shop.Describe(start)} on no machine. On the first, {reason}. Move or remove the pin.");
        }
    }

    /// <summary>What keeps a job from its pin even on an empty machine; null if nothing does.</summary>
    private static string? Obstacle(ScaledShop shop, ScaledMachine machine, int job, long setup)
    {
        var duration = machine.Duration(job, machine.FastestLevel);
        var pin = machine.PinnedStart(job);
        return !machine.Earliest(job, setup, duration, 0, shop.Release(job)).IsBroken ? null
            : pin < setup ? "the setup would begin before the plan does"
            : machine.StartingFrom(job, setup, duration, pin) is var slot && (slot.IsBroken || slot.Start != pin)
                ? "the machine is closed for some of that time" + (machine.CanPause(job) ? "" : " (see canPause)")
            : slot.Begin < machine.NotBefore(job) ? $"the machine is frozen until {shop.Describe(machine.FrozenUntil)}"
            : "the setup would begin before the job is released";
    }

    private static bool HasOneLine(ScaledShop shop, int job) =>
        (shop.Has(ShopFeatures.ParallelMachines) ? shop.MachineCount : 1) == 1 || shop.Machines.Count(machine => machine.CanRun(job)) == 1;

    private static string Length(ScaledShop shop, long ticks) =>
        Invariant($"{shop.ToTime(ticks):0.######}") + (shop.Instance.Clock is { } clock ? $" {Names.Of(clock.Unit)}" : "");
}
