namespace OrleansSched.Model;

/// <summary>Refuses a shop in which some operation plainly has no place, and says why.</summary>
internal static class FitRules
{
    /// <summary>Timing a block takes a step for each pause.</summary>
    private const long MostPauses = 10_000;

    /// <summary>This comes before anything is timed, the horizon included.</summary>
    public static void CheckPauses(ScaledShop shop)
    {
        for (var operation = 0; shop.HasPauses && operation < shop.Operations.Count; operation++)
        {
            CheckPauses(shop, operation);
        }
    }

    public static void Check(ScaledShop shop)
    {
        var operations = Enumerable.Range(0, shop.Operations.Count);
        foreach (var operation in shop.Has(ShopFeatures.Calendars | ShopFeatures.ResourceCalendars) ? operations : [])
        {
            CheckLength(shop, operation);
        }

        if (shop.HasPinnedStarts)
        {
            PinRules.Check(shop);
        }

        var hasPinnedSteps = shop.Has(ShopFeatures.Routes) && shop.HasPinnedStarts;
        foreach (var job in Enumerable.Range(0, shop.JobCount).Where(job => hasPinnedSteps || shop.Deadline(job) is not null))
        {
            CheckRoute(shop, job);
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
            var owners = $"\"{id}\" and {resources}";
            throw machine.CanPause(candidate)
                ? InputException.At(
                    spec.Place, $"{spec.Name} needs {owners}, which are never open together.", "Let their shifts overlap.")
                : InputException.At(
                    spec.Place,
                    $"{spec.Name} fits no shift of {owners} together: it needs at least {block} with its setup.",
                    "Set canPause if it may stop over a break; else let their shifts overlap for longer.");
        }

        var (fault, cure) = machine.Calendar.HasShifts
            ? ("is too long for any shift", "a shift")
            : ("fits between no two breaks", "breaks.after");
        var window = $"the machine works for {shop.DescribeLength(machine.Calendar.Window)} at a time";
        throw InputException.At(
            spec.Place,
            $"{spec.Name} {fault}: on \"{id}\" it needs at least {block} with its setup, and {window}.",
            $"Set canPause if it may stop over a break; else split the job or lengthen {cure}.");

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
            if (machine.CanPause(candidate) && PausesTooOften(machine, candidate))
            {
                var spec = shop.Operations.Spec(operation);
                throw InputException.At(
                    spec.Place,
                    $"{spec.Name} would pause more than {MostPauses:N0} times on \"{shop.Instance.Machines[m].Id}\".",
                    "Check the unit of its time.");
            }
        }
    }

    /// <summary>Shifts may overlap for far less than each lasts, so where a resource closes the pauses are counted.</summary>
    private static bool PausesTooOften(ScaledMachine machine, int candidate)
    {
        var block = machine.LongestBlock(candidate);
        return machine.ResourceCalendarsOf(candidate) is { } joint
            ? joint.Setup.PausesMoreThan(MostPauses, machine.GreatestSetup(candidate))
                || joint.Processing.PausesMoreThan(MostPauses, block)
            : block / (machine.Calendar.Weekly?.Stretches.Average() ?? machine.Calendar.Window) > MostPauses;
    }

    /// <summary>Runs a job's route through an empty shop, where it must keep the pins of its steps and its deadline.</summary>
    private static void CheckRoute(ScaledShop shop, int job)
    {
        var jobReady = shop.Release(job);
        var end = jobReady;
        for (var operation = shop.Operations.First(job); operation <= shop.Operations.Last(job); operation++)
        {
            var options = shop.Operations.Options(operation);
            var pin = shop.Machines[options[0].Machine].PinnedStart(options[0].Candidate);
            if (pin != ScaledMachine.Unpinned && pin < jobReady)
            {
                var spec = shop.Operations.Spec(operation);
                var reason = $"even in an empty shop its job is there at {shop.Describe(jobReady)}";
                throw InputException.At(
                    spec.PinPlace, $"{spec.Name} cannot start at {shop.Describe(pin)}: {reason}.", "Move or remove the pin.");
            }

            end = options.Min(option => Alone(shop, option, jobReady).End);
            jobReady = end + shop.Lag(operation);
        }

        if (shop.Deadline(job) is { } deadline && end > deadline)
        {
            var reason = $"even in an empty shop it ends at {shop.Describe(end)}";
            throw InputException.At(
                $"jobs[{job}].deadline",
                $"job \"{shop.Instance.Jobs[job].Id}\" cannot be complete by {shop.Describe(deadline)}: {reason}.",
                "Move the deadline, or make it a due date.");
        }
    }
}
