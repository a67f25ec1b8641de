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
            CheckMachine(instance, instance.Machines[m], $"machines[{m}]");
        }

        if (instance.Resources.Count > 0)
        {
            CheckNames("resources", [.. instance.Resources.Select(resource => resource.Id)], ".id");
        }

        foreach (var (r, resource) in instance.Resources.Index())
        {
            CheckCalendar(instance, resource.AsMachine(), $"resources[{r}]");
        }

        var known = instance.Families?.ToHashSet();
        var machineIndices = instance.Machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index);
        foreach (var (j, job) in instance.Jobs.Index())
        {
            CheckJob(instance, job, $"jobs[{j}]");
            if (instance.Shop == ShopKind.Job)
            {
                CheckRoute(instance, j, known, machineIndices);
            }
            else
            {
                CheckFamily(known, new(instance, j, 0));
                CheckProcessing(instance, job, $"jobs[{j}]");
            }
        }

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

    private static void CheckNames(string list, IReadOnlyList<string> names, string field)
    {
        if (names.Count == 0)
        {
            throw InputException.At(list, $"the list is empty. Give at least one.");
        }

        var seen = new Dictionary<string, int>();
        for (var i = 0; i < names.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(names[i]))
            {
                throw InputException.At($"{list}[{i}]{field}", $"the name is empty. Give it one.");
            }

            if (!seen.TryAdd(names[i], i))
            {
                throw InputException.At(
                    $"{list}[{i}]{field}", $"\"{names[i]}\" repeats {list}[{seen[names[i]]}]. Rename or remove one of them.");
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

    private static void CheckMachine(Instance instance, Machine machine, string place)
    {
        var (rows, unit) = instance.Families is { } families ? (families.Count, "family") : (instance.Jobs.Count, "job");
        if (instance is { Shop: ShopKind.Job, Families: null } && (machine.Setup is not null || machine.InitialSetup is not null))
        {
            throw InputException.At(
                $"{place}.{(machine.Setup is null ? "initialSetup" : "setup")}",
                $"in the shop \"job\", setup tables are between families. Add \"families\", and give each job one.");
        }

        if (machine.Setup is { } setup)
        {
            if (setup.Size != rows)
            {
                throw InputException.At(
                    $"{place}.setup",
                    $"the table is {setup.Size} by {setup.Size}. Make it {rows} by {rows}: a row and a column for each {unit}.");
            }

            if (setup.Units.IndexOfAnyInRange(long.MinValue, -1) is >= 0 and var cell)
            {
                NotNegative($"{place}.setup[{cell / rows}][{cell % rows}]", setup[cell / rows, cell % rows]);
            }
        }

        if (machine.InitialSetup is { } initial)
        {
            CheckList($"{place}.initialSetup", initial, rows, unit);
        }

        if (machine.Speeds is { } speeds && (speeds.Count == 0 || speeds.Min() <= 0 || speeds.Distinct().Count() < speeds.Count))
        {
            throw InputException.At($"{place}.speeds", $"give one or more different speeds, each above 0.");
        }

        if (machine.Power is { } power)
        {
            CheckPower($"{place}.power.processing", power.Processing, machine);
            NotNegative($"{place}.power.setup", power.Setup);
            NotNegative($"{place}.power.idle", power.Idle);
        }

        NotNegative($"{place}.shutdown.time", machine.Shutdown?.Time);
        NotNegative($"{place}.shutdown.energy", machine.Shutdown?.Energy);
        CheckCalendar(instance, machine, place);
    }

    private static void CheckCalendar(Instance instance, Machine machine, string place)
    {
        NotBeforeThePlan(instance, $"{place}.frozenUntil", machine.FrozenUntil);
        NotNegative($"{place}.breaks.length", machine.Breaks?.Length);
        if (machine.Breaks?.After <= 0)
        {
            throw InputException.At(
                $"{place}.breaks.after", $"{machine.Breaks.After} leaves no time to work. Use a time above 0.");
        }

        foreach (var (i, (from, to)) in machine.Unavailable.Index())
        {
            NotBeforeThePlan(instance, $"{place}.unavailable[{i}]", from);
            if (to < from)
            {
                throw InputException.At(
                    $"{place}.unavailable[{i}]", $"it ends at {to}, before it begins at {from}. Write [from, to].");
            }
        }
    }

    private static void CheckFamily(HashSet<string>? families, OperationSpec operation)
    {
        if (families is null || (operation.Family is { } family && families.Contains(family)))
        {
            return;
        }

        var place = operation.Step?.Family is null ? $"jobs[{operation.JobIndex}].family" : $"{operation.Place}.family";
        throw operation.Family is null
            ? InputException.At(place, $"{operation.Name} has no family. With \"families\", give every job one.")
            : InputException.At(place, $"\"{operation.Family}\" is not in \"families\". {Names.Suggest(operation.Family, families)}");
    }

    private static void CheckJob(Instance instance, Job job, string place)
    {
        NotBeforeThePlan(instance, $"{place}.release", job.Release);
        NotBeforeThePlan(instance, $"{place}.due", job.Due);
        NotBeforeThePlan(instance, $"{place}.deadline", job.Deadline);
        NotNegative($"{place}.weight", job.Weight);
        NotNegative($"{place}.setup", job.Setup);
        if (instance.Shop != ShopKind.Job && job.Steps is not null)
        {
            throw InputException.At($"{place}.steps", $"only the shop \"job\" has routes. Set \"shop\" to \"job\", or give \"processing\".");
        }
    }

    private static void CheckRoute(Instance instance, int j, HashSet<string>? families, Dictionary<string, int> machines)
    {
        var job = instance.Jobs[j];
        if (job.Steps is not { Count: > 0 } || job.Processing.Values.Any(time => time is not null))
        {
            throw InputException.At($"jobs[{j}]", $"in the shop \"job\", job \"{job.Id}\" needs \"steps\" instead of \"processing\".");
        }

        var route = job.Steps.Select((_, s) => new OperationSpec(instance, j, s)).ToList();
        CheckNames($"jobs[{j}].steps", [.. route.Select(operation => operation.StepId!)], ".id");
        foreach (var (operation, step) in route.Zip(job.Steps))
        {
            var place = operation.Place;
            CheckFamily(families, operation);
            NotNegative($"{place}.lag", step.Lag);
            NotNegative($"{place}.setup", step.Setup);
            if (step.Processing.Count == 0)
            {
                throw InputException.At($"{place}.processing", $"no machine can run {operation.Name}. Give it a time on at least one.");
            }

            foreach (var (id, time) in step.Processing)
            {
                if (!machines.TryGetValue(id, out var m))
                {
                    throw InputException.At($"{place}.processing", $"there is no machine \"{id}\". {Names.Suggest(id, machines.Keys)}");
                }

                NotNegative($"{place}.processing", time);
                CheckPower(instance, operation.Power, m, step.Power is null ? $"jobs[{j}]" : place);
            }
        }
    }

    private static void CheckProcessing(Instance instance, Job job, string place)
    {
        var machines = instance.Machines;
        CheckCount($"{place}.processing", job.Processing, machines.Count, "machine");
        foreach (var (m, time) in job.Processing.Values.Index())
        {
            if (time < 0)
            {
                NotNegative(job.Processing.IsList ? $"{place}.processing[{m}]" : $"{place}.processing", time);
            }
        }

        if (job.Processing.Values.All(time => time is null))
        {
            throw InputException.At(
                $"{place}.processing", $"no machine can run job \"{job.Id}\". Give it a time on at least one.");
        }

        if (instance.Shop == ShopKind.Flow && job.Processing.Values.Contains(null))
        {
            throw InputException.At(
                $"{place}.processing",
                $"in a flow shop job \"{job.Id}\" visits every machine. Replace null with a time, which may be 0.");
        }

        for (var m = 0; job.Power is not null && m < machines.Count; m++)
        {
            if (job.Processing[m] is not null)
            {
                CheckPower(instance, job.Power, m, place);
            }
        }
    }

    /// <summary>The power that a job or a step gives for one of its machines.</summary>
    private static void CheckPower(Instance instance, OneOrEach<OneOrEach<decimal>?>? power, int m, string place)
    {
        if (power is null)
        {
            return;
        }

        CheckCount($"{place}.power", power, instance.Machines.Count, "machine");
        if (power[m] is { } entry)
        {
            CheckPower(power.IsList ? $"{place}.power[{m}]" : $"{place}.power", entry, instance.Machines[m]);
        }
    }

    private static void CheckPower(string place, OneOrEach<decimal> power, Machine machine)
    {
        CheckCount(place, power, machine.Speeds?.Count ?? 1, $"speed of \"{machine.Id}\"");
        NotNegative(place, power.Values.Min());
    }

    private static void CheckCount<T>(string place, OneOrEach<T> entry, int count, string unit)
    {
        if (entry.IsList && entry.Values.Count != count)
        {
            throw InputException.At(
                place, $"the list has {entry.Values.Count} entries. Give one number, or {count}: one for each {unit}.");
        }
    }

    private static void CheckList(string place, IReadOnlyList<decimal> values, int count, string unit)
    {
        if (values.Count != count)
        {
            throw InputException.At(place, $"the list has {values.Count} entries. Give {count}: one for each {unit}.");
        }

        foreach (var (i, value) in values.Index().Where(entry => entry.Item < 0))
        {
            NotNegative($"{place}[{i}]", value);
        }
    }

    /// <summary>With a clock there is a time before the plan, in which an order may already have been due.</summary>
    private static void NotBeforeThePlan(Instance instance, string place, decimal? time) =>
        NotNegative(place, instance.Clock is null ? time : null);

    public static void NotNegative(string place, decimal? value)
    {
        if (value < 0)
        {
            throw InputException.At(place, $"{value} is negative. Use 0 or more.");
        }
    }
}
