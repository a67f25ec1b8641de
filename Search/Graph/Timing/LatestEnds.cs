namespace OrleansSched.Search.Graph;

/// <summary>
/// For each operation, the latest end that makes no job cost more, by a backward pass over the graph. It leaves resources out and
/// is not kept up to date, so it only tells when timing a move is not worth finishing.
/// </summary>
internal sealed class LatestEnds
{
    private const long Unlimited = long.MaxValue / 4;

    private readonly GraphTables tables;
    private readonly CompletionObjective[] functions;
    private readonly long[] begins;

    public LatestEnds(Problem problem)
    {
        tables = GraphTables.Of(problem);
        functions = [.. problem.Functions.OfType<CompletionObjective>().Where(function => function.Deviation == Deviation.Late)];
        Ends = [.. Enumerable.Repeat(Unlimited, tables.Count)];
        begins = [.. Enumerable.Repeat(Unlimited, tables.Count + tables.Machines.Length)];
    }

    public long[] Ends { get; }

    public void Update(ActivityList list, Node[] nodes, NodeTimes[] times)
    {
        var shop = tables.Shop;
        var lastEnd = 0L;
        foreach (ref readonly var timed in times.AsSpan())
        {
            lastEnd = Math.Max(lastEnd, timed.End);
        }

        for (var position = tables.Count - 1; position >= 0; position--)
        {
            var operation = list.Order[position];
            ref readonly var node = ref nodes[operation];
            var (_, _, job, isLast, _) = tables.Arcs[operation];
            var latest = begins[node.Next];
            foreach (var successor in tables.Operations.Successors(operation))
            {
                var arrival = begins[successor] + (shop.IsAnticipatory ? nodes[successor].Setup : 0);
                latest = Math.Min(latest, arrival - shop.Lag(operation));
            }

            foreach (var function in isLast ? functions : [])
            {
                var free = function.IsMaximum && !function.UsesDueDates ? lastEnd : function.References[job];
                latest = function.Weights[job] > 0 ? Math.Min(latest, free) : latest;
            }

            Ends[operation] = Math.Max(latest, times[operation].End);
            var machine = tables.Machines[node.Machine];
            begins[operation] = machine.Calendar.IsAlwaysOpen || Ends[operation] > shop.Horizon
                ? Ends[operation] - node.Setup - node.Duration
                : machine.EndingBy(tables.Assignments[node.Assignment].Candidate, node.Setup, node.Duration, Ends[operation])
                    ?.Begin ?? 0;
        }
    }
}
