using static OrleansSched.Model.ValueRules;

namespace OrleansSched.Model;

/// <summary>What makes the jobs and their routes well formed.</summary>
internal static class JobRules
{
    public static void Check(Instance instance, Dictionary<string, int> machineIndices)
    {
        var families = instance.Families?.ToHashSet();
        foreach (var (j, job) in instance.Jobs.Index())
        {
            CheckJob(instance, job, $"jobs[{j}]");
            if (instance.Shop == ShopKind.Job)
            {
                CheckRoute(instance, j, families, machineIndices);
            }
            else
            {
                CheckFamily(families, new(instance, j, 0));
                CheckProcessing(instance, job, $"jobs[{j}]");
            }
        }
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
            throw InputException.At(
                $"{place}.steps", $"only the shop \"job\" has routes. Set \"shop\" to \"job\", or give \"processing\".");
        }
    }

    private static void CheckRoute(Instance instance, int j, HashSet<string>? families, Dictionary<string, int> machines)
    {
        var job = instance.Jobs[j];
        if (job.Steps is not { Count: > 0 } || job.Processing.Values.Any(time => time is not null))
        {
            throw InputException.At(
                $"jobs[{j}]", $"in the shop \"job\", job \"{job.Id}\" needs \"steps\" instead of \"processing\".");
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
                throw InputException.At(
                    $"{place}.processing", $"no machine can run {operation.Name}. Give it a time on at least one.");
            }

            foreach (var (id, time) in step.Processing)
            {
                if (!machines.TryGetValue(id, out var m))
                {
                    throw InputException.At(
                        $"{place}.processing", $"there is no machine \"{id}\".", Names.Suggest(id, machines.Keys));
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

    private static void CheckFamily(HashSet<string>? families, OperationSpec operation)
    {
        if (families is null || (operation.Family is { } family && families.Contains(family)))
        {
            return;
        }

        var place = operation.Step?.Family is null ? $"jobs[{operation.JobIndex}].family" : $"{operation.Place}.family";
        throw operation.Family is null
            ? InputException.At(place, $"{operation.Name} has no family. With \"families\", give every job one.")
            : InputException.At(
                place, $"\"{operation.Family}\" is not in \"families\".", Names.Suggest(operation.Family, families));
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
            MachineRules.CheckPower(power.IsList ? $"{place}.power[{m}]" : $"{place}.power", entry, instance.Machines[m]);
        }
    }
}
