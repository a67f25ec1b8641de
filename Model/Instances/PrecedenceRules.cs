namespace OrleansSched.Model;

/// <summary>What makes the jobs' <see cref="Job.After"/> well formed: known ids, and no cycle.</summary>
internal static class PrecedenceRules
{
    private const int MostListed = 20;

    public static void Check(Instance instance) => _ = TopologicalOrder(instance, Predecessors(instance));

    /// <summary>For each job, the indices of those that it comes after.</summary>
    /// <exception cref="InputException">One of them does not exist.</exception>
    public static int[][] Predecessors(Instance instance)
    {
        var indices = instance.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        return [.. instance.Jobs.Select((job, j) => job.After.Select((id, k) => IndexOf(id, j, k)).Distinct().ToArray())];

        int IndexOf(string id, int job, int position) => indices.TryGetValue(id, out var index)
            ? index
            : throw InputException.At(
                $"jobs[{job}].after[{position}]", $"there is no job \"{id}\".", Names.Suggest(id, indices.Keys));
    }

    /// <summary>For each job, those that come after it.</summary>
    public static ILookup<int, int> Successors(int[][] predecessors) => predecessors
        .SelectMany((before, job) => before.Select(other => (From: other, To: job))).ToLookup(arc => arc.From, arc => arc.To);

    /// <summary>The jobs, each after all its predecessors (Kahn's algorithm).</summary>
    /// <exception cref="InputException">They form a cycle.</exception>
    public static int[] TopologicalOrder(Instance instance, int[][] predecessors)
    {
        var successors = Successors(predecessors);
        var open = Array.ConvertAll(predecessors, before => before.Length);
        var order = Enumerable.Range(0, open.Length).Where(job => open[job] == 0).ToList();
        for (var done = 0; done < order.Count; done++)
        {
            foreach (var job in successors[order[done]])
            {
                open[job]--;
                if (open[job] == 0)
                {
                    order.Add(job);
                }
            }
        }

        return order.Count == open.Length ? [.. order] : throw Cycle(instance, predecessors, open);
    }

    /// <summary>Each job that is left waits for another that is, so following those must come round.</summary>
    private static InputException Cycle(Instance instance, int[][] predecessors, int[] open)
    {
        var path = new List<int>();
        var seen = new HashSet<int>();
        var job = Array.FindIndex(open, count => count > 0);
        while (seen.Add(job))
        {
            path.Add(job);
            job = predecessors[job].First(other => open[other] > 0);
        }

        var cycle = path[path.IndexOf(job)..].ConvertAll(each => $"\"{instance.Jobs[each].Id}\"");
        List<string> shown = cycle.Count > MostListed ? [.. cycle[..MostListed], "…"] : cycle;
        var listed = string.Join(" after ", shown.Append(cycle[0]));
        return InputException.At($"jobs[{job}].after", $"these jobs wait for each other in a cycle: {listed}. Remove one link.");
    }
}
