namespace OrleansSched.Model;

/// <summary>Refuses pinned starts that no schedule can keep, and says why.</summary>
internal static class PinRules
{
    public static void Check(ScaledShop shop)
    {
        for (var m = 0; m < shop.MachineCount; m++)
        {
            CheckMachine(shop, m);
        }

        foreach (var operation in Enumerable.Range(0, shop.Operations.Count).Where(each => !HasOneMachine(shop, each)))
        {
            CheckLoosePin(shop, operation);
        }
    }

    /// <summary>
    /// Times the pinned operations that must run on a machine, at their shortest. Nothing else comes between frozen ones, so
    /// their setups are known, unless one takes no time or may go elsewhere.
    /// </summary>
    private static void CheckMachine(ScaledShop shop, int m)
    {
        var machine = shop.Machines[m];

        // Of two that take no time and start together, only the first can have a setup.
        var pinned = Enumerable.Range(0, machine.CandidateCount).Where(c => machine.CanRun(c) && machine.PinnedStart(c) >= 0)
            .OrderBy(c => (machine.PinnedStart(c), machine.Duration(c, 0), -machine.LeastSetup(c))).ToList();
        var areSetupsKnown = pinned.Where(machine.IsFrozen).All(c => IsBound(c) && machine.Duration(c, 0) > 0);
        var previous = ScaledMachine.NoJob;
        var machineFree = 0L;
        foreach (var c in pinned.Where(IsBound))
        {
            var spec = shop.Operations.Spec(machine.OperationOf(c));
            var setup = areSetupsKnown && machine.IsFrozen(c) ? machine.Setup(previous, c) : machine.LeastSetup(c);
            var duration = machine.Duration(c, machine.FastestLevel);
            var slot = machine.Earliest(c, setup, duration, machineFree, shop.Release(spec.JobIndex));
            if (slot.IsBroken)
            {
                var start = $"{shop.Describe(machine.PinnedStart(c))} on \"{shop.Instance.Machines[m].Id}\"";
                var setupWords = setup > 0 ? $", after a setup of {shop.DescribeLength(setup)}" : "";
                throw InputException.At(
                    spec.PinPlace,
                    $"{spec.Name} cannot start at {start}{setupWords}: {Obstacle(shop, new(m, c), setup) ?? Occupant()}.",
                    $"The earliest is {shop.Describe(slot.Start)}; move or remove the pin.");
            }

            previous = c;
            machineFree = slot.End;
        }

        string Occupant() =>
            $"{shop.Operations.Spec(machine.OperationOf(previous)).Name} is pinned there until {shop.Describe(machineFree)}";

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
                $"{spec.Name} can start at {shop.Describe(start)} on no machine. On the first, {Reason(options[0])}.",
                "Move or remove the pin.");
        }

        string? Reason(MachineOption option) =>
            Obstacle(shop, option, shop.Machines[option.Machine].LeastSetup(option.Candidate));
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
