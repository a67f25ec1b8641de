namespace OrleansSched.Model;

/// <summary>Refuses a shop in which some operation plainly has no place, and says why.</summary>
internal static class FitRules
{
    /// <summary>Timing a block takes a step for each pause.</summary>
    private const long MostPauses = 10_000;

    public static void Check(ScaledShop shop)
    {
        var operations = Enumerable.Range(0, shop.Operations.Count);
        foreach (var operation in shop.Has(ShopFeatures.Calendars | ShopFeatures.ResourceCalendars) ? operations : [])
        {
            CheckPauses(shop, operation);
            CheckLength(shop, operation);
        }

        for (var m = 0; shop.HasPinnedStarts && m < shop.MachineCount; m++)
        {
            CheckPins(shop, m);
        }

        foreach (var operation in shop.HasPinnedStarts ? operations.Where(each => !HasOneMachine(shop, each)) : [])
        {
            CheckLoosePin(shop, operation);
        }

        foreach (var job in Enumerable.Range(0, shop.JobCount).Where(job => shop.Deadline(job) is not null))
        {
            CheckDeadline(shop, job);
        }
    }

    /// <summary>An operation's first slot on an empty machine, at its shortest.</summary>
    private static Slot Alone(ScaledShop shop, MachineOption option, long jobReady)
    {
        var (m, c) = option;
        var machine = shop.Machines[m];
        return machine.Earliest(c, machine.LeastSetup(c), machine.Duration(c, machine.FastestLevel), 0, jobReady);
    }

    private static void CheckLength(ScaledShop shop, int operation)
    {
        var options = shop.Operations.Options(operation);
        if (!options.All(FitsNowhere))
        {
            return;
        }

        var spec = shop.Operations.Spec(operation);
        var (m, candidate) = options[0];
        var machine = shop.Machines[m];
        var id = shop.Instance.Machines[m].Id;
        var block = shop.DescribeLength(machine.ShortestBlock(candidate));
        if (!machine.IsOverlong(candidate, machine.ShortestBlock(candidate)))
        {
            var closing = machine.Demands(candidate).Where(demand => !shop.Resources.Calendars[demand.Resource].IsAlwaysOpen);
            var resources = string.Join(" and ", closing.Select(demand => $"\"{shop.Instance.Resources[demand.Resource].Id}\""));
            throw InputException.At(
                spec.Place,
                $"{spec.Name} fits no shift of \"{id}\" and {resources} together: it needs at least {block} with its setup. Set canPause if it may stop over a break; else let their shifts overlap for longer.");
        }

        var (fault, cure) = machine.Calendar.HasShifts
            ? ("is too long for any shift", "a shift")
            : ("fits between no two breaks", "breaks.after");
        throw InputException.At(
            spec.Place,
            $"{spec.Name} {fault}: on \"{id}\" it needs at least {block} with its setup, and the machine works for {shop.DescribeLength(machine.Calendar.Window)} at a time. Set canPause if it may stop over a break; else split the job or lengthen {cure}.");

        bool FitsNowhere(MachineOption option)
        {
            var each = shop.Machines[option.Machine];
            var c = option.Candidate;
            return each.ResourceCalendarsOf(c) is null
                ? each.IsOverlong(c, each.ShortestBlock(c))
                : each.StartingFrom(c, each.LeastSetup(c), each.Duration(c, each.FastestLevel), 0).IsBroken;
        }
    }

    private static void CheckPauses(ScaledShop shop, int operation)
    {
        foreach (var (m, candidate) in shop.Operations.Options(operation))
        {
            var machine = shop.Machines[m];
            if (machine.CanPause(candidate) && machine.LongestBlock(candidate) / TypicalWindow(machine, candidate) > MostPauses)
            {
                var spec = shop.Operations.Spec(operation);
                throw InputException.At(
                    spec.Place,
                    $"{spec.Name} would pause more than {MostPauses:N0} times on \"{shop.Instance.Machines[m].Id}\". Check the unit of its time.");
            }
        }

        double TypicalWindow(ScaledMachine machine, int candidate) =>
            machine.Demands(candidate).Select(demand => shop.Resources.Calendars[demand.Resource]).Append(machine.Calendar)
                .Min(calendar => calendar.Weekly?.Stretches.Average() ?? calendar.Window);
    }

    /// <summary>
    /// Times the pinned operations that must run on a machine, at their shortest. Nothing else comes between frozen ones, so
    /// their setups are known, unless one takes no time or may go elsewhere.
    /// </summary>
    private static void CheckPins(ScaledShop shop, int m)
    {
        var machine = shop.Machines[m];
        var pinned = Enumerable.Range(0, machine.CandidateCount).Where(c => machine.CanRun(c) && machine.PinnedStart(c) >= 0)
            .OrderBy(c => (machine.PinnedStart(c), machine.Duration(c, 0))).ToList();
        var areSetupsKnown = pinned.Where(machine.IsFrozen).All(c => IsBound(c) && machine.Duration(c, 0) > 0);
        var previous = ScaledMachine.NoJob;
        var machineFree = 0L;
        foreach (var c in pinned.Where(IsBound))
        {
            var spec = shop.Operations.Spec(machine.OperationOf(c));
            var setup = areSetupsKnown && machine.IsFrozen(c) ? machine.Setup(previous, c) : machine.LeastSetup(c);
            var slot = machine.Earliest(c, setup, machine.Duration(c, machine.FastestLevel), machineFree, shop.Release(spec.JobIndex));
            if (slot.IsBroken)
            {
                var reason = Obstacle(shop, new(m, c), setup)
                    ?? $"{shop.Operations.Spec(machine.OperationOf(previous)).Name} is pinned there until {shop.Describe(machineFree)}";
                var setupWords = setup > 0 ? $", after a setup of {shop.DescribeLength(setup)}" : "";
                throw InputException.At(
                    spec.PinPlace,
                    $"{spec.Name} cannot start at {shop.Describe(machine.PinnedStart(c))} on \"{shop.Instance.Machines[m].Id}\"{setupWords}: {reason}. The earliest is {shop.Describe(slot.Start)}; move or remove the pin.");
            }

            previous = c;
            machineFree = slot.End;
        }

        bool IsBound(int candidate) => HasOneMachine(shop, machine.OperationOf(candidate));
    }

    private static void CheckLoosePin(ScaledShop shop, int operation)
    {
        var options = shop.Operations.Options(operation);
        var start = shop.Machines[options[0].Machine].PinnedStart(options[0].Candidate);
        if (start >= 0 && options.All(option => Reason(option) is not null))
        {
            var spec = shop.Operations.Spec(operation);
            throw InputException.At(
                spec.PinPlace,
                $"{spec.Name} can start at {shop.Describe(start)} on no machine. On the first, {Reason(options[0])}. Move or remove the pin.");
        }

        string? Reason(MachineOption option) => Obstacle(shop, option, shop.Machines[option.Machine].LeastSetup(option.Candidate));
    }

    /// <summary>Runs a job's route through an empty shop.</summary>
    private static void CheckDeadline(ScaledShop shop, int job)
    {
        var jobReady = shop.Release(job);
        var end = jobReady;
        for (var operation = shop.Operations.First(job); operation <= shop.Operations.Last(job); operation++)
        {
            end = shop.Operations.Options(operation).Min(option => Alone(shop, option, jobReady).End);
            jobReady = end + shop.Lag(operation);
        }

        var deadline = shop.Deadline(job)!.Value;
        if (end > deadline)
        {
            throw InputException.At(
                $"jobs[{job}].deadline",
                $"job \"{shop.Instance.Jobs[job].Id}\" cannot be complete by {shop.Describe(deadline)}: even in an empty shop it ends at {shop.Describe(end)}. Move the deadline, or make it a due date.");
        }
    }

    /// <summary>What keeps an operation from its pin even on an empty machine; null if nothing does.</summary>
    private static string? Obstacle(ScaledShop shop, MachineOption option, long setup)
    {
        var machine = shop.Machines[option.Machine];
        var c = option.Candidate;
        var duration = machine.Duration(c, machine.FastestLevel);
        var pin = machine.PinnedStart(c);
        if (!machine.Earliest(c, setup, duration, 0, shop.Release(shop.Operations.JobOf(machine.OperationOf(c)))).IsBroken)
        {
            return null;
        }

        var slot = machine.StartingFrom(c, setup, duration, pin);
        var owner = machine.ResourceCalendarsOf(c) is null ? "the machine" : "the machine, or a resource that it needs,";
        return pin < setup ? "the setup would begin before the plan does"
            : slot.IsBroken || slot.Start != pin
                ? $"{owner} is closed for some of that time" + (machine.CanPause(c) ? "" : " (see canPause)")
            : slot.Begin < machine.NotBefore(c) ? $"the machine is frozen until {shop.Describe(machine.FrozenUntil)}"
            : "the setup would begin before the job is released";
    }

    private static bool HasOneMachine(ScaledShop shop, int operation) => shop.Operations.Options(operation).Count == 1;
}
