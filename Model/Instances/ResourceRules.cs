namespace OrleansSched.Model;

/// <summary>What makes resources and needs well formed.</summary>
internal static class ResourceRules
{
    public static void Check(Instance instance, Dictionary<string, int> machineIndices)
    {
        foreach (var (r, resource) in instance.Resources.Index().Where(each => each.Item.Units < 1))
        {
            throw InputException.At($"resources[{r}].units", $"{resource.Units} leaves nothing to use. Give 1 or more.");
        }

        var units = instance.Resources.ToDictionary(resource => resource.Id, resource => resource.Units);
        foreach (var (m, machine) in instance.Machines.Index())
        {
            CheckNeeds(units, machine.Needs, $"machines[{m}]");
        }

        foreach (var (j, job) in instance.Jobs.Index())
        {
            CheckNeeds(units, job.Needs, $"jobs[{j}]");
            foreach (var (s, step) in (job.Steps ?? []).Index())
            {
                CheckNeeds(units, step.Needs, $"jobs[{j}].steps[{s}]");
            }
        }

        foreach (var operation in units.Count > 0 ? OperationSpec.All(instance) : [])
        {
            var machines = operation.Step?.Processing.Keys.Select(id => machineIndices[id])
                ?? (instance.Shop == ShopKind.Flow ? [operation.StepIndex] : Enumerable.Range(0, instance.Machines.Count));
            foreach (var m in machines.Where(operation.MayRunOn))
            {
                CheckSum(units, operation, m);
            }
        }
    }

    private static void CheckNeeds(Dictionary<string, int> units, IReadOnlyList<ResourceNeed> needs, string owner)
    {
        foreach (var (k, (id, needed, _)) in needs.Index())
        {
            if (!units.TryGetValue(id, out var available))
            {
                throw InputException.At(
                    $"{owner}.needs[{k}].resource", $"there is no resource \"{id}\".", Names.Suggest(id, units.Keys));
            }

            if (needed < 1 || needed > available)
            {
                throw InputException.At(
                    $"{owner}.needs[{k}].units", $"it needs {needed} of \"{id}\", which has {available}. Give 1 to {available}.");
            }
        }
    }

    private static void CheckSum(Dictionary<string, int> units, OperationSpec operation, int machine)
    {
        var sums = operation.Needs(machine).AggregateBy(need => need.Resource, 0L, (sum, need) => sum + need.Units);
        foreach (var (id, needed) in sums)
        {
            if (needed > units[id])
            {
                var machineId = operation.Instance.Machines[machine].Id;
                throw InputException.At(
                    $"{operation.Place}.needs",
                    $"on \"{machineId}\", {operation.Name} needs {needed} of \"{id}\", which has {units[id]}.",
                    "The needs of a job, its step and the machine add up; give each only once.");
            }
        }
    }
}
