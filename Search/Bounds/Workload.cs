namespace OrleansSched.Search.Bounds;

/// <summary>
/// One stage of a shop, relaxed to a single resource that works as fast as all its machines together. A job takes its shortest
/// block on any of them.
/// </summary>
internal sealed class Workload
{
    private readonly LineShop shop;
    private readonly IReadOnlyList<SetupLowerBound> floors;
    private readonly int first;
    private readonly long[] arrivals;

    /// <summary>Each job's shortest block, whatever it follows, and the earliest time at which that can begin.</summary>
    private readonly long[] bareBlocks, heads;

    /// <param name="shop">The shop.</param>
    /// <param name="floors">Each machine's setups.</param>
    /// <param name="stage">The stage.</param>
    /// <param name="arrivals">No job is there sooner.</param>
    public Workload(LineShop shop, IReadOnlyList<SetupLowerBound> floors, int stage, long[] arrivals)
    {
        this.shop = shop;
        this.floors = floors;
        first = stage;
        this.arrivals = arrivals;
        Blocks = Unset();
        Ends = Unset();
        bareBlocks = Unset();
        heads = Unset();
        Tails = new long[shop.JobCount];
        Leads = [.. Enumerable.Range(first, Machines).Select(Admit)];

        long[] Unset() => [.. Enumerable.Repeat(long.MaxValue, shop.JobCount)];
    }

    public int Machines => shop.LineCount;

    /// <summary>Each job's shortest block after another job.</summary>
    public long[] Blocks { get; }

    /// <summary>
    /// A machine's jobs end no sooner than its lead and their blocks. One that may stay unused has no lead above 0.
    /// </summary>
    public long[] Leads { get; }

    /// <summary>No job leaves the stage sooner.</summary>
    public long[] Ends { get; }

    /// <summary>The least time that the later stages take for each job. They add to it.</summary>
    public long[] Tails { get; }

    /// <summary>
    /// A makespan for a stage of one machine: all its work, with the setups of a whole sequence, and the shortest tail.
    /// </summary>
    public long Finish()
    {
        var machine = shop.Machines[first];
        long processing = 0, before = long.MaxValue;
        for (var job = 0; job < arrivals.Length; job++)
        {
            processing += machine.Duration(job, machine.FastestLevel);
            var setup = machine.Setup(ScaledMachine.NoJob, job);
            before = Math.Min(before, Math.Max(0, machine.BeginAllowedBy(arrivals[job], setup)));
        }

        var work = processing + floors[first].Total;
        var working = Availability.Earliest(shop, time => Availability.Before(machine.Calendar, time) >= work);
        return Math.Max(Math.Max(working, before + work), Leads[0] + Blocks.Sum()) + Tails.Min();
    }

    /// <summary>For each k, a time before which k of these jobs cannot have left the shop.</summary>
    public long[] Places(int[] jobs)
    {
        long[] places = [.. jobs.Select(job => Blocks[job])];
        Array.Sort(places);
        var work = Leads.Sum();
        var tail = jobs.Min(job => Tails[job]);
        var preempted = ShortestRemainingFirst(jobs);
        for (var k = 0; k < places.Length; k++)
        {
            work += places[k];
            places[k] = InTime(Math.Max(work, preempted[k])) + tail;
        }

        return places;
    }

    /// <summary>The time that the machines need together for some work.</summary>
    public long InTime(long work) => (Math.Max(0, work) + Machines - 1) / Machines;

    /// <summary>Enters a machine's blocks, and returns its lead.</summary>
    private long Admit(int m)
    {
        var machine = shop.Machines[m];
        var following = floors[m].Following;
        var lead = Machines > 1 ? 0 : long.MaxValue;
        for (var job = 0; job < arrivals.Length; job++)
        {
            if (machine.CanRun(job))
            {
                var duration = machine.Duration(job, machine.FastestLevel);
                var initial = machine.Setup(ScaledMachine.NoJob, job);
                var setup = Math.Min(initial, following[job]);
                var slot = machine.Earliest(job, setup, duration, 0, arrivals[job]);
                heads[job] = Math.Min(heads[job], slot.Begin);
                Ends[job] = Math.Min(Ends[job], slot.End);
                bareBlocks[job] = Math.Min(bareBlocks[job], setup + duration);
                Blocks[job] = Math.Min(Blocks[job], following[job] + duration);
                var startIfFirst = Math.Max(0, machine.BeginAllowedBy(arrivals[job], initial)) + initial;
                lead = Math.Min(lead, startIfFirst - following[job]);
            }
        }

        return lead;
    }

    /// <summary>
    /// The completions, in units of work, if jobs may be interrupted and the one with least left always runs. No schedule has a
    /// k-th completion before this one's.
    /// </summary>
    private long[] ShortestRemainingFirst(int[] jobs)
    {
        long[] begins = [.. jobs.Select(job => heads[job] * Machines)], lengths = [.. jobs.Select(job => bareBlocks[job])];
        Array.Sort(begins, lengths);
        var ends = new long[jobs.Length];
        var waiting = new PriorityQueue<long, long>();
        var time = 0L;
        for (int done = 0, next = 0; done < ends.Length;)
        {
            time = waiting.Count > 0 ? time : Math.Max(time, begins[next]);
            for (; next < ends.Length && begins[next] <= time; next++)
            {
                waiting.Enqueue(lengths[next], lengths[next]);
            }

            var end = time + waiting.Dequeue();
            if (next < ends.Length && begins[next] < end)
            {
                time = begins[next];
                waiting.Enqueue(end - time, end - time);
            }
            else
            {
                time = ends[done++] = end;
            }
        }

        return ends;
    }
}
