using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Follows critical paths backwards, one disjunctive arc at a time. A path ends at an operation that costs something: the last of
/// a late job (Mati, Dauzère-Pérès and Lahlou), of one that reaches a maximum, or one that misses its pin. It follows whatever
/// each operation has really waited for, so it holds with calendars and resources too.
/// </summary>
internal sealed class CriticalPathWalk(ScheduleGraph graph, Rng rng)
{
    /// <summary>How far back in the list the holder of a resource is looked for.</summary>
    private const int HolderReach = 256;

    /// <summary>Random draws for a costly job, before all are looked through.</summary>
    private const int Draws = 8;

    private const int Nowhere = -1;

    private readonly GraphTables tables = graph.Tables;
    private readonly NodeTimes[] times = graph.Timing.Times;
    private readonly (int Index, CompletionObjective Function)[] functions =
    [
        .. graph.Criteria.Problem.Functions.Index().Where(each => each.Item is CompletionObjective { IsRegular: true })
            .Select(each => (each.Index, (CompletionObjective)each.Item)),
    ];

    private int cursor = Nowhere;
    private bool isExhausted;

    /// <summary>Forgets the path, which is no part of a saved state.</summary>
    public void Reset()
    {
        cursor = Nowhere;
        isExhausted = false;
    }

    /// <summary>The next operation that waits for another on its machine or for its resource, or that begins a path.</summary>
    /// <param name="operation">The one that waits.</param>
    /// <param name="blocker">The one that it waits for; negative at the beginning of a path.</param>
    /// <returns>False if nothing is late.</returns>
    public bool TryNext(out int operation, out int blocker)
    {
        operation = cursor != Nowhere ? cursor : isExhausted ? Nowhere : PathEnd();
        blocker = Nowhere;
        isExhausted = operation == Nowhere;
        while (operation != Nowhere)
        {
            cursor = WaitedFor(operation, out var isOwnJob);

            // An operation that waits for its own job may still do better on another machine, or with a shorter setup.
            if (!isOwnJob || cursor == Nowhere || (tables.AssignmentsOf(operation).Length > 1 && rng.Chance(0.5)))
            {
                blocker = isOwnJob ? Nowhere : cursor;
                return true;
            }

            operation = cursor;
        }

        return false;
    }

    private int WaitedFor(int operation, out bool isOwnJob)
    {
        ref readonly var node = ref graph.Sequences[operation];
        var jobReady = graph.Timing.JobReady(operation);
        var byJob = tables.Machines[node.Machine].BeginAllowedBy(jobReady, node.Setup);
        var byMachine = times[node.Previous].End;
        isOwnJob = false;
        if (times[operation].Available > Math.Max(0, byJob))
        {
            return HolderUntil(times[operation].Available, graph.List.Positions[operation]);
        }

        if (node.NotBefore > Math.Max(byJob, byMachine))
        {
            return Nowhere;
        }

        if (graph.Sequences.IsOperation(node.Previous) && (byMachine > byJob || (byMachine == byJob && rng.Chance(0.5))))
        {
            return tables.IsFrozen[node.Previous] ? Nowhere : node.Previous;
        }

        isOwnJob = true;
        foreach (var predecessor in tables.Operations.Predecessors(operation))
        {
            if (times[predecessor].End + tables.Shop.Lag(predecessor) == jobReady && !tables.IsFrozen[predecessor])
            {
                return predecessor;
            }
        }

        return Nowhere;
    }

    private int HolderUntil(long time, int position)
    {
        for (var earlier = position - 1; earlier >= Math.Max(0, position - HolderReach); earlier--)
        {
            var other = graph.List.Order[earlier];
            if (graph.Sequences[other].DemandSet != 0 && (times[other].End == time || times[other].Start == time))
            {
                return other;
            }
        }

        return Nowhere;
    }

    private int PathEnd()
    {
        if (graph.Timing.Violation > 0 && (functions.Length == 0 || rng.Chance(0.5)))
        {
            var operation = rng.Next(tables.Count);
            for (; times[operation].Violation == 0; graph.Timing.Work++)
            {
                operation = (operation + 1) % tables.Count;
            }

            return operation;
        }

        var jobs = tables.Shop.JobCount;
        var job = 0;
        for (var tries = 0; functions.Length > 0 && tries < Draws + jobs; tries++)
        {
            job = tries < Draws ? rng.Next(jobs) : job + 1 < jobs ? job + 1 : 0;
            var last = tables.Operations.Last(job);
            if (IsCostly(job, times[last].End))
            {
                graph.Timing.Work += tries / 2;
                return last;
            }
        }

        return Nowhere;
    }

    private bool IsCostly(int job, long completion)
    {
        foreach (var (k, function) in functions)
        {
            var term = function.Term(job, completion);
            if (term > 0 && (!function.IsMaximum || term == graph.Totals[k] || term > graph.Target(k)))
            {
                return true;
            }
        }

        return false;
    }
}
