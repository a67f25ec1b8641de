using static OrleansSched.Model.ValueRules;

namespace OrleansSched.Model;

/// <summary>What makes an instance well formed, however it was built. Places are named as in the JSON format.</summary>
internal static class InstanceRules
{
    public static void Check(Instance instance)
    {
        InstanceShape.Check(instance);
        Limits.Check(instance);
        CheckGoal(instance);
        CheckNames("machines", [.. instance.Machines.Select(machine => machine.Id)], ".id");
        CheckNames("jobs", [.. instance.Jobs.Select(job => job.Id)], ".id");
        if (instance.Shop == ShopKind.Single && instance.Machines.Count > 1)
        {
            throw InputException.At(
                "shop", $"a single shop has one machine, and this has {instance.Machines.Count}. Use \"parallel\" or \"flow\".");
        }

        if (instance.Families is { } families)
        {
            CheckNames("families", families, "");
        }

        if (instance.Tariff is { ClockPrices.Count: 0 } tariff)
        {
            CheckTariff(tariff, mayBeginEarlier: instance.Clock is not null && tariff.Period is null);
        }

        for (var m = 0; m < instance.Machines.Count; m++)
        {
            MachineRules.Check(instance, instance.Machines[m], $"machines[{m}]");
        }

        if (instance.Resources.Count > 0)
        {
            CheckNames("resources", [.. instance.Resources.Select(resource => resource.Id)], ".id");
        }

        foreach (var (r, resource) in instance.Resources.Index())
        {
            MachineRules.CheckCalendar(instance, resource.AsMachine(), $"resources[{r}]");
        }

        var machineIndices = instance.Machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index);
        JobRules.Check(instance, machineIndices);
        PrecedenceRules.Check(instance);
        ResourceRules.Check(instance, machineIndices);
        RealTimeRules.Check(instance);
    }

    private static void CheckGoal(Instance instance)
    {
        CheckNames("objectives", [.. instance.Objectives.Select(Names.Of)], "");
        if (instance.Weights is { } weights)
        {
            CheckList("weights", weights, instance.Objectives.Count, "objective");
            if (weights.All(weight => weight == 0))
            {
                throw InputException.At("weights", $"all are 0. Give at least one objective a positive weight.");
            }
        }
    }

    private static void CheckTariff(Tariff tariff, bool mayBeginEarlier)
    {
        var steps = tariff.Prices;
        if (steps.Count == 0 || steps[0].From > 0 || (steps[0].From < 0 && !mayBeginEarlier))
        {
            throw InputException.At("tariff.prices", $"no price holds at time 0. Begin with a step that has \"from\": 0.");
        }

        for (var i = 0; i < steps.Count; i++)
        {
            NotNegative($"tariff.prices[{i}].price", steps[i].Price);
            if (i > 0 && steps[i].From <= steps[i - 1].From)
            {
                throw InputException.At(
                    $"tariff.prices[{i}].from",
                    $"{steps[i].From} is not after {steps[i - 1].From}. List the steps in time order.");
            }
        }

        if (tariff.Period <= steps[^1].From)
        {
            throw InputException.At(
                "tariff.period", $"{tariff.Period} is not after the last step at {steps[^1].From}. Lengthen the period.");
        }
    }
}
