namespace OrleansSched.Search.Graph;

/// <summary>Measures the size of a typical move, which scales weights and temperatures.</summary>
internal static class GraphSampling
{
    private const int Samples = 400;

    /// <summary>A maximum is searched with the excess of all jobs near it, so a delay counts about this often.</summary>
    private const double JobsNearAMaximum = 4;

    /// <summary>
    /// For each objective, the median change by the sampled moves that change it. The mean would be that of the few which
    /// upset a whole schedule.
    /// </summary>
    public static double[] TypicalChanges(ScheduleGraph graph, GraphMoves moves)
    {
        var functions = graph.Criteria.Problem.Functions;
        var changes = functions.Select(_ => new List<long>()).ToList();
        moves.Reset();
        for (var sample = 0; sample < Samples; sample++)
        {
            var isValid = moves.Draw() && moves.Settle();
            for (var k = 0; isValid && k < changes.Count; k++)
            {
                changes[k].Add(Math.Abs(graph.Objectives[k] - graph.KeptObjectives[k]));
            }

            graph.Undo();
        }

        return [.. functions.Zip(
            changes, (function, all) => Math.Max(1, Typical(function, [.. all.Where(change => change > 0).Order()])))];

        // A delay of one job by a typical operation is a scale that does not depend on how late the sampled schedule is.
        double Typical(ObjectiveFunction function, long[] sorted) => function is CompletionObjective jobs
            ? jobs.Weights.ToArray().Where(weight => weight > 0).DefaultIfEmpty().Average()
                * (jobs.Deviation == Deviation.IsLate ? 1 : graph.Tables.MeanDuration) * (jobs.IsMaximum ? JobsNearAMaximum : 1)
            : sorted.ElementAtOrDefault(sorted.Length / 2);
    }
}
