namespace OrleansSched.Search.Bounds;

/// <summary>Bounds on the objectives that grow with completions. Waiting only delays those, so the bounds hold with it.</summary>
/// <param name="shop">The shop.</param>
/// <param name="earliest">No job is complete sooner.</param>
/// <param name="bottlenecks">The workloads worth sorting the jobs for.</param>
internal sealed class LatenessBounds(ScaledShop shop, long[] earliest, IEnumerable<Workload> bottlenecks)
{
    /// <summary>Each slice of the weights sorts the jobs again, and finer ones add little.</summary>
    private const int MostWeightLevels = 8;

    private readonly Workload[] workloads = [.. bottlenecks.Where(workload => Availability.CanCount(shop, workload.Capacity))];

    /// <summary>
    /// Weights are cut into slices. The jobs that reach a slice form an unweighted problem, whose bound counts as often as the
    /// slice is thick; what weight lies above the slices is charged for each job alone.
    /// </summary>
    public long Of(CompletionObjective function)
    {
        var weights = function.Weights.ToArray();
        var references = function.References.ToArray();
        int[] counted = [.. Enumerable.Range(0, weights.Length).Where(job => weights[job] > 0).OrderBy(job => references[job])];
        long[] distinct = [.. counted.Select(job => weights[job]).Distinct().Order()];
        var bound = counted.Select(job => function.Term(job, earliest[job])).Aggregate(0L, function.Combine);
        var below = 0L;
        var slices = Math.Min(distinct.Length, MostWeightLevels);
        foreach (var level in Enumerable.Range(0, slices).Select(i => distinct[i * distinct.Length / slices]))
        {
            int[] jobs = [.. counted.Where(job => weights[job] >= level)];
            var alone = jobs.Select(job => function.Term(job, earliest[job]) / weights[job]).Aggregate(function.Combine);
            var together = workloads.Select(stage => Unweighted(function, stage, jobs, references)).Append(alone).Max();
            bound = function.IsMaximum ? Math.Max(bound, level * together) : bound + ((level - below) * (together - alone));
            below = level;
        }

        return bound;
    }

    private long Unweighted(CompletionObjective function, Workload stage, int[] jobs, long[] references)
    {
        if (function.Deviation == Deviation.IsLate)
        {
            var late = LateJobs(stage, jobs, references);
            return function.IsMaximum ? Math.Min(1, late) : late;
        }

        // Lateness is convex, so it is least when the k-th completion goes to the k-th reference.
        var matched = stage.Places(jobs).Zip(jobs.Select(job => earliest[job]).Order(), Math.Max)
            .Select((place, k) => Math.Max(0, place - references[jobs[k]])).Aggregate(function.Combine);
        return Math.Max(matched, GreatestLateness(stage, jobs, references));
    }

    /// <summary>Jackson's rule: of the jobs due by some date, the last ends once all their work is done.</summary>
    private static long GreatestLateness(Workload stage, int[] jobs, long[] references)
    {
        var work = stage.Lead;
        var tail = long.MaxValue;
        var greatest = 0L;
        foreach (var job in jobs)
        {
            work += stage.Blocks[job];
            tail = Math.Min(tail, stage.Tails[job]);
            greatest = Math.Max(greatest, stage.InTime(work) + tail - references[job]);
        }

        return greatest;
    }

    /// <summary>Those late even alone, and Moore's count of the others. No schedule needs time beyond the horizon.</summary>
    private long LateJobs(Workload stage, int[] jobs, long[] references)
    {
        var moore = new MooreCount();
        var onTimeAlone = jobs.Where(job => earliest[job] <= references[job]).ToList();
        moore.Begin(stage.Lead);
        foreach (var job in onTimeAlone.OrderBy(Deadline))
        {
            moore.Add(stage.Blocks[job], Deadline(job) * stage.Capacity);
        }

        return jobs.Length - onTimeAlone.Count + moore.Late;

        long Deadline(int job) => Math.Min(references[job], shop.Horizon) - stage.Tails[job];
    }
}
