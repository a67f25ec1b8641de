namespace OrleansSched.Search.Bounds;

/// <summary>The least that an operation asks of a pool, in ticks times units.</summary>
internal readonly record struct PoolLoad(int Operation, long Work);

/// <summary>A machine, a group of machines or a resource, and the operations that cannot do without it.</summary>
/// <param name="Capacity">Its machines or units.</param>
/// <param name="Calendars">One for each machine, or one for all units.</param>
/// <param name="Loads">The operations that have some work here.</param>
internal sealed record CapacityPool(int Capacity, Calendar[] Calendars, List<PoolLoad> Loads)
{
    /// <summary>Whether no operation takes more than one unit.</summary>
    public bool IsUnitWide { get; init; } = true;

    /// <summary>The setups that a single machine has besides its loads, before the last of them ends.</summary>
    public long Changeovers { get; init; }

    public double WorkPerUnit { get; } = Loads.Sum(load => (double)load.Work) / Capacity;

    /// <summary>A bound on the greatest end + tail: the makespan, or the greatest lateness.</summary>
    public long LatestDelivery(ScaledShop shop, long[] heads, long[] tails)
    {
        PoolLoad[] loads = [.. Loads.Where(load => tails[load.Operation] != HeadsAndTails.NoTail)];
        if (loads.Length == 0)
        {
            return 0;
        }

        long[] sortedHeads = [.. loads.Select(load => heads[load.Operation])];
        long[] sortedTails = [.. loads.Select(load => tails[load.Operation])];
        Array.Sort(sortedHeads, loads);
        Array.Sort(sortedTails);
        var work = loads.Sum(load => load.Work);
        var changeovers = loads.Length == Loads.Count ? Changeovers : 0;
        var end = Math.Max(EndOfWork(shop, sortedHeads[0], work), EndOfWork(shop, 0, work + changeovers));
        var bound = Math.Max(end + sortedTails[0], Preemptive(loads, sortedHeads, tails));
        return IsUnitWide ? Math.Max(bound, UnitByUnit(sortedHeads, work, sortedTails)) : bound;
    }

    /// <summary>The loads added up by job. A job without work here may be done with it at time 0.</summary>
    public Workload ByJob(ScaledShop shop, long[] heads, long[] tailsInJobs)
    {
        var work = new long[shop.JobCount];
        var jobHeads = new long[shop.JobCount];
        var jobTails = new long[shop.JobCount];
        foreach (var (operation, load) in Loads)
        {
            var job = shop.Operations.JobOf(operation);
            jobHeads[job] = work[job] == 0 ? heads[operation] : Math.Min(jobHeads[job], heads[operation]);
            jobTails[job] = work[job] == 0 ? tailsInJobs[operation] : Math.Min(jobTails[job], tailsInJobs[operation]);
            work[job] += load;
        }

        return new()
        {
            Capacity = Capacity,
            Lead = jobHeads.Min() * Capacity,
            Blocks = work,
            BareBlocks = work,
            Heads = jobHeads,
            Tails = jobTails,
        };
    }

    private static long DivideUp(long work, int units) => (work / units) + (work % units > 0 ? 1 : 0);

    /// <summary>When the calendars let some work be done. Where they differ, it is counted from time 0.</summary>
    private long EndOfWork(ScaledShop shop, long from, long work) =>
        Calendars is [var only] ? only.Advance(from, DivideUp(work, Capacity))
        : Array.TrueForAll(Calendars, calendar => calendar.IsAlwaysOpen) ? from + DivideUp(work, Capacity)
        : Availability.Earliest(shop, time => Calendars.Sum(calendar => Availability.Before(calendar, time)) >= work);

    /// <summary>
    /// Jackson's preemptive schedule on one machine as fast as the pool: of the loads that are there, the longest tail runs. Its
    /// value is the greatest min head + work / capacity + min tail of any subset.
    /// </summary>
    private long Preemptive(PoolLoad[] byHead, long[] sortedHeads, long[] tails)
    {
        var waiting = new PriorityQueue<long, long>();
        var time = 0L;
        var bound = 0L;
        for (var next = 0; next <= byHead.Length; next++)
        {
            var arrival = next < byHead.Length ? sortedHeads[next] * Capacity : long.MaxValue;
            while (time < arrival && waiting.TryDequeue(out var left, out var negatedTail))
            {
                var done = Math.Min(left, arrival - time);
                time += done;
                if (done < left)
                {
                    waiting.Enqueue(left - done, negatedTail);
                }
                else
                {
                    bound = Math.Max(bound, DivideUp(time, Capacity) - negatedTail);
                }
            }

            if (next < byHead.Length)
            {
                time = arrival;
                waiting.Enqueue(byHead[next].Work, -tails[byHead[next].Operation]);
            }
        }

        return bound;
    }

    /// <summary>
    /// Carlier's bound for parallel machines. Each unit in use has its own first and last operation, so with k of them the value
    /// is at least (the k least heads + the work + the k least tails) / k.
    /// </summary>
    private long UnitByUnit(long[] sortedHeads, long work, long[] sortedTails)
    {
        var bound = long.MaxValue;
        for (var used = 1; used <= Math.Min(Capacity, sortedHeads.Length); used++)
        {
            work += sortedHeads[used - 1] + sortedTails[used - 1];
            bound = Math.Min(bound, DivideUp(work, used));
        }

        return bound;
    }
}
