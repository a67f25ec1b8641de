namespace OrleansSched.Search.Solvers;

/// <summary>The general model's objectives that sum over operations: setup time, energy and the cost of energy.</summary>
internal sealed class OperationObjectives(IntegerModel model, ScaledShop shop, OperationVariables[] operations)
{
    private readonly Dictionary<string, Linear> shutdowns = [];

    public Linear Of(ObjectiveFunction function) => Linear.Sum(operations.Select(operation => function switch
    {
        SetupTimeObjective => operation.Setup,
        EnergyObjective => Linear.Sum(operation.Placements.Select(place => Energy(operation, place))),
        EnergyCostObjective => Cost(operation),
        _ => throw new NotSupportedException($"{function.GetType().Name} has no model."),
    }));

    private Linear Energy(OperationVariables operation, Placement place)
    {
        var power = shop.Energy.Machines[place.Machine];
        var work = WorkEnergy(place);
        if (power.Idle == 0)
        {
            return work;
        }

        var isOff = IsOff(operation, place);
        var gap = operation.Begin - operation.MachineFree!;
        var idle = model.Number($"idle_{place.Name}", Math.Min(model.Most(gap), power.ShortestShutdown - 1));
        model.Require(idle >= gap, place.IsHere, !place.IsFirst!, !isOff);
        return work + (power.Idle * idle) + (power.ShutdownEnergy * isOff);
    }

    private Linear WorkEnergy(Placement place)
    {
        var machine = shop.Machines[place.Machine];
        var power = shop.Energy.Machines[place.Machine];
        var processing = place.Levels.Select((flag, level) =>
            checked(power.Processing(place.Candidate, level) * machine.Duration(place.Candidate, level)) * flag);
        return (power.Setup * place.Setup) + Linear.Sum(processing);
    }

    private Linear Cost(OperationVariables operation)
    {
        var tariff = new TariffLookup(model, shop.Energy.Prices, model.Most(operation.End));
        var (begin, price) = tariff.At($"begin_{operation.Name}", operation.Begin);
        var start = tariff.At($"start_{operation.Name}", operation.Start).Area;
        var end = tariff.At($"done_{operation.Name}", operation.End).Area;
        Linear? free = null;
        List<(Linear Cost, Linear[] When)> work = [];
        List<(Linear Cost, Linear[] When)> gaps = [];
        foreach (var place in operation.Placements)
        {
            var power = shop.Energy.Machines[place.Machine];
            work.AddRange(place.Levels.Select((flag, level) =>
                ((power.Setup * (start - begin)) + (power.Processing(place.Candidate, level) * (end - start)), new[] { flag })));
            if (power.Idle > 0)
            {
                var isOff = IsOff(operation, place);
                free ??= tariff.At($"ready_{operation.Name}", operation.MachineFree!).Area;
                gaps.Add((power.ShutdownEnergy * price, [isOff]));
                gaps.Add((power.Idle * (begin - free), [place.IsHere, !place.IsFirst!, !isOff]));
            }
        }

        // Implied, but it bounds the cost as soon as a machine and a speed are chosen, long before the times are.
        var workCost = AtLeast($"workCost_{operation.Name}", work);
        model.Require(workCost >= shop.Energy.Prices.Lowest * Linear.Sum(operation.Placements.Select(WorkEnergy)));
        return workCost + AtLeast($"gapCost_{operation.Name}", gaps);
    }

    private Linear AtLeast(string name, List<(Linear Cost, Linear[] When)> cases)
    {
        var variable = model.Number(name, cases.Select(one => model.Most(one.Cost.Merged())).DefaultIfEmpty().Max());
        cases.ForEach(one => model.Require(variable >= one.Cost, one.When));
        return variable;
    }

    /// <summary>Whether the machine is off in the gap before the block. The gap's length decides that, not the solver.</summary>
    private Linear IsOff(OperationVariables operation, Placement place)
    {
        var shortest = shop.Energy.Machines[place.Machine].ShortestShutdown;
        var gap = operation.Begin - operation.MachineFree!;
        if (shortest > model.Most(gap))
        {
            return 0;
        }

        if (!shutdowns.TryGetValue(place.Name, out var isOff))
        {
            isOff = model.Flag($"off_{place.Name}");
            shutdowns[place.Name] = isOff;
            model.Require(isOff <= place.IsHere - place.IsFirst!);
            model.Require(gap >= shortest, isOff);
            model.Require(gap <= shortest - 1, place.IsHere, !place.IsFirst!, !isOff);
        }

        return isOff;
    }
}
