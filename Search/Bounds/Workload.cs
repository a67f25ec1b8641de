namespace OrleansSched.Search.Bounds;

/// <summary>
/// What the jobs ask of a stage, a group of machines or a resource, relaxed to a single machine that works as fast as all its
/// units together. The arrays are by job. Work is counted in ticks times units.
/// </summary>
internal sealed class Workload
{
    /// <summary>The machines or units that work at once.</summary>
    public required int Capacity { get; init; }

    /// <summary>Any jobs are done no sooner than this much work and their <see cref="Blocks"/>.</summary>
    public required long Lead { get; init; }

    /// <summary>The least work after another job.</summary>
    public required long[] Blocks { get; init; }

    /// <summary>The least work, whatever the job follows.</summary>
    public required long[] BareBlocks { get; init; }

    /// <summary>The earliest time at which a bare block can begin.</summary>
    public required long[] Heads { get; init; }

    /// <summary>The least time from the end of the work here to the job's completion.</summary>
    public required long[] Tails { get; init; }

    /// <summary>For each k, a time before which k of these jobs cannot be complete.</summary>
    public long[] Places(int[] jobs)
    {
        long[] places = [.. jobs.Select(job => Blocks[job])];
        Array.Sort(places);
        var work = Lead;
        var tail = jobs.Min(job => Tails[job]);
        var preempted = ShortestRemainingFirst(jobs);
        for (var k = 0; k < places.Length; k++)
        {
            work += places[k];
            places[k] = InTime(Math.Max(work, preempted[k])) + tail;
        }

        return places;
    }

    /// <summary>The time that the units need together for some work.</summary>
    public long InTime(long work) => (Math.Max(0, work) + Capacity - 1) / Capacity;

    /// <summary>
    /// The completions, in units of work, if jobs may be interrupted and the one with least left always runs. No schedule has a
    /// k-th completion before this one's.
    /// </summary>
    private long[] ShortestRemainingFirst(int[] jobs)
    {
        long[] begins = [.. jobs.Select(job => Heads[job] * Capacity)];
        long[] lengths = [.. jobs.Select(job => BareBlocks[job])];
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
                time = end;
                ends[done++] = end;
            }
        }

        return ends;
    }
}
