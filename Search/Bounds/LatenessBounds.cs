namespace OrleansSched.Search.Bounds;

/// <summary>Bounds on the measures that grow with completions. Waiting only delays those, so the bounds hold with it.</summary>
internal sealed class LatenessBounds
{
    private const int MostWeightLevels = 8;

    private readonly LineShop shop;
    private readonly IReadOnlyList<SetupLowerBound> floors;
    private readonly List<Workload> stages = [];

    /// <summary>The stages worth sorting jobs for: the first, the last and the busiest.</summary>
    private readonly Workload[] telling;

    public LatenessBounds(LineShop shop, IReadOnlyList<SetupLowerBound> floors)
    {
        this.shop = shop;
        this.floors = floors;
        long[] arrivals = [.. Enumerable.Range(0, shop.JobCount).Select(shop.Release)];
        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            stages.Add(new Workload(shop, floors, stage, stage == 0 ? arrivals : stages[^1].Ends));
        }

        for (var stage = stages.Count - 1; stage > 0; stage--)
        {
            for (var job = 0; job < shop.JobCount; job++)
            {
                stages[stage - 1].Tails[job] = stages[stage].Tails[job] + shop.Passage(stage, job);
            }
        }

        // Work is counted in time multiplied by machines, which must not overflow.
        telling = shop.Horizon > ScaledShop.Limit / shop.LineCount
            ? []
            : [.. new[] { stages[0], stages[^1], stages.MaxBy(stage => stage.Blocks.Sum())! }.Distinct()];
    }

    private long[] Earliest => stages[^1].Ends;

    public long Makespan() => shop.LineCount == 1 ? stages.Max(stage => stage.Finish()) : SharedLoad.Makespan(shop, floors);

    /// <summary>
    /// Weights are cut into slices. The jobs that reach a slice form an unweighted problem, whose bound counts as often as the
    /// slice is thick; what weight lies above the slices is charged for each job alone.
    /// </summary>
    public long Of(CompletionObjective function)
    {
        long[] weights = function.Weights.ToArray(), references = function.References.ToArray();
        int[] counted = [.. Enumerable.Range(0, weights.Length).Where(job => weights[job] > 0).OrderBy(job => references[job])];
        long[] distinct = [.. counted.Select(job => weights[job]).Distinct().Order()];
        var bound = counted.Select(job => function.Term(job, Earliest[job])).Aggregate(0L, function.Combine);
        var below = 0L;
        var slices = Math.Min(distinct.Length, MostWeightLevels);
        foreach (var level in Enumerable.Range(0, slices).Select(i => distinct[i * distinct.Length / slices]))
        {
            int[] jobs = [.. counted.Where(job => weights[job] >= level)];
            var alone = jobs.Select(job => function.Term(job, Earliest[job]) / weights[job]).Aggregate(function.Combine);
            var together = telling.Select(stage => Unweighted(function, stage, jobs, references)).Append(alone).Max();
            bound = function.IsMaximum ? Math.Max(bound, level * together) : bound + ((level - below) * (together - alone));
            below = level;
        }

        return bound;
    }

    private long Unweighted(CompletionObjective function, Workload stage, int[] jobs, long[] references)
    {
        if (function.Deviation == Deviation.IsLate)
        {
            return LateJobs(stage, jobs, references);
        }

        // Lateness is convex, so it is least when the k-th completion goes to the k-th reference.
        var matched = stage.Places(jobs).Zip(jobs.Select(job => Earliest[job]).Order(), Math.Max)
            .Select((place, k) => Math.Max(0, place - references[jobs[k]])).Aggregate(function.Combine);
        return Math.Max(matched, GreatestLateness(stage, jobs, references));
    }

    /// <summary>Jackson's rule: of the jobs due by some date, the last ends once all their work is done.</summary>
    private static long GreatestLateness(Workload stage, int[] jobs, long[] references)
    {
        var work = stage.Leads.Sum();
        var tail = long.MaxValue;
        var greatest = 0L;
        foreach (var job in jobs)
        {
            work = work + stage.Blocks[job];
            tail = Math.Min(tail, stage.Tails[job]);
            greatest = Math.Max(greatest, stage.InTime(work) + tail - references[job]);
        }

        return greatest;
    }

    /// <summary>Those late even alone, and Moore's count of the others. No schedule needs time beyond the horizon.</summary>
    private long LateJobs(Workload stage, int[] jobs, long[] references)
    {
        var moore = new MooreCount();
        var onTimeAlone = jobs.Where(job => Earliest[job] <= references[job]).ToList();
        moore.Begin(stage.Leads.Sum());
        foreach (var job in onTimeAlone.OrderBy(Deadline))
        {
            moore.Add(stage.Blocks[job], Deadline(job) * stage.Machines);
        }

        return jobs.Length - onTimeAlone.Count + moore.Late;

        long Deadline(int job) => Math.Min(references[job], shop.Horizon) - stage.Tails[job];
    }
}
