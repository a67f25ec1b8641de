using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A schedule of a shop with resources. A pass goes down one list of all operations. Where the next would leave a resource idle,
/// it looks further for one that can start sooner, so it lies between the serial and the parallel generation scheme.
/// </summary>
internal sealed class ResourceSchedule(GraphTables tables) : JustifiedSchedule(tables.Count)
{
    public const ShopFeatures Supported = ShopFeatures.Routes | ShopFeatures.ParallelMachines | ShopFeatures.Resources;

    /// <summary>How far down the list a pass looks.</summary>
    private const int LookAhead = 20;

    /// <summary>The most idle time, in mean durations, that an eager pass puts up with before it looks further.</summary>
    private const double MostIdle = 4;

    private readonly ResourcePool pool = new(tables.Shop.Resources);
    private readonly long[] machineFree = new long[tables.Machines.Length];

    // By job: when it is there for its next operation, and which that is.
    private readonly long[] jobReady = new long[tables.Shop.JobCount];
    private readonly int[] next = new int[tables.Shop.JobCount];

    /// <summary>By operation.</summary>
    private readonly int[] assignments = new int[tables.Count];

    /// <summary>By assignment.</summary>
    private readonly long[] durations =
        Array.ConvertAll(tables.Assignments, each => tables.Machines[each.Machine].Duration(each.Candidate, 0));

    public static bool Supports(Problem problem) => problem.Shop.HasOnly(Supported) && problem.Shop.Has(ShopFeatures.Resources)
        && problem.Instance.Objectives is [Objective.Makespan] && problem.Shop.Horizon < int.MaxValue / 4;

    public override ref int End(int job, int step) => ref Ends[tables.Operations.First(job) + step];

    public override void Load(Timeline timeline)
    {
        foreach (ref readonly var scheduled in timeline.Operations)
        {
            var operation = tables.Shop.OperationOf(scheduled);
            Ends[operation] = (int)scheduled.End;
            Order[operation] = operation;
        }

        Array.Sort([.. Ends], Order);
        IsBackward = false;
        Makespan = Ends.Max();
    }

    public override void CopyFrom(JustifiedSchedule other)
    {
        base.CopyFrom(other);
        ((ResourceSchedule)other).assignments.CopyTo(assignments, 0);
    }

    public override void Persist(StateSerializer serializer)
    {
        base.Persist(serializer);
        serializer.Fixed(assignments.AsSpan());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Turn(double eagerness)
    {
        IsBackward = !IsBackward;
        SortByFallingEnd();
        Array.Clear(pool.FreeTimes);
        Array.Clear(machineFree);
        Array.Clear(jobReady);
        for (var job = 0; job < next.Length; job++)
        {
            next[job] = IsBackward ? tables.Operations.Last(job) : tables.Operations.First(job);
        }

        var patience = eagerness == 0 ? int.MaxValue : (long)((1 - eagerness) * (1 - eagerness) * MostIdle * tables.MeanDuration);
        var order = Order;
        for (var position = 0; position < order.Length; position++)
        {
            var (index, assignment, start) = Choose(position, patience);
            var operation = order[index];
            for (; index > position; index--)
            {
                order[index] = order[index - 1];
            }

            order[position] = operation;
            Run(operation, assignment, start);
        }

        var makespan = 0L;
        var sum = 0L;
        foreach (var end in machineFree)
        {
            makespan = Math.Max(makespan, end);
        }

        foreach (var end in pool.FreeTimes)
        {
            sum += end;
        }

        Makespan = (int)makespan;
        MeanEnd = (double)sum / pool.FreeTimes.Length;
    }

    public override Schedule ToSchedule()
    {
        var scheduler = new SerialScheduler(tables.Shop);
        foreach (var operation in Enumerable.Range(0, tables.Count).OrderBy(Times))
        {
            var (machine, candidate, _, _) = tables.Assignments[assignments[operation]];
            scheduler.Append(new(machine, candidate), level: 0);
        }

        return scheduler.ToSchedule();

        (long, long) Times(int operation)
        {
            var start = Ends[operation] - durations[assignments[operation]];
            return IsBackward ? (-Ends[operation], -start) : (start, Ends[operation]);
        }
    }

    /// <summary>The reverse of the last order is nearly that, so an insertion sort is quick.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SortByFallingEnd()
    {
        var order = Order;
        var ends = Ends;
        Array.Reverse(order);
        for (var i = 1; i < order.Length; i++)
        {
            var operation = order[i];
            var place = i;
            for (; place > 0 && ends[order[place - 1]] < ends[operation]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = operation;
        }
    }

    /// <summary>
    /// The first listed operation that is ready, unless a later one can start sooner by more than the patience.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Index, int Assignment, long Start) Choose(int position, long patience)
    {
        var order = Order;
        var best = (Index: -1, Assignment: 0, Start: long.MaxValue / 2);
        for (var index = position; index < order.Length && (index < position + LookAhead || best.Index < 0); index++)
        {
            var operation = order[index];
            var job = tables.Arcs[operation].Job;
            if (next[job] != operation || jobReady[job] >= best.Start - patience)
            {
                continue;
            }

            var soonest = (Assignment: 0, Start: 0L, End: long.MaxValue, Available: 0L);
            for (var a = tables.FirstAssignment[operation]; a < tables.FirstAssignment[operation + 1]; a++)
            {
                ref readonly var assignment = ref tables.Assignments[a];
                var available = pool.AvailableFor(tables.DemandSets[assignment.DemandSet], setup: 0, durations[a]);
                var start = Math.Max(available, Math.Max(jobReady[job], machineFree[assignment.Machine]));
                soonest = start + durations[a] < soonest.End ? (a, start, start + durations[a], available) : soonest;
            }

            if (soonest.Start < best.Start - patience)
            {
                best = (index, soonest.Assignment, soonest.Start);
                if (soonest.Start <= soonest.Available + patience)
                {
                    break;
                }
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(int operation, int assignment, long start)
    {
        var end = start + durations[assignment];
        ref readonly var arc = ref tables.Arcs[operation];
        ref readonly var chosen = ref tables.Assignments[assignment];
        pool.Take(tables.DemandSets[chosen.DemandSet], start, start, end);
        assignments[operation] = assignment;
        Ends[operation] = (int)end;
        machineFree[chosen.Machine] = end;
        jobReady[arc.Job] = end + (IsBackward ? arc.Gap : tables.Shop.Lag(operation));
        next[arc.Job] += IsBackward ? -1 : 1;
    }
}
