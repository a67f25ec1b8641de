using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Lines;

/// <summary>Lower bounds on every objective, over all completions of a partial schedule without inserted idle time.</summary>
internal sealed class CompletionBound
{
    /// <summary>The score of a label whose every completion is covered by an incumbent.</summary>
    private const long Pruned = long.MaxValue;

    /// <summary>
    /// The sizes of the cache of <see cref="UnscheduledJobs"/>: primes, so that sets of jobs spread over it. An entry of a flow
    /// shop costs more to fill, so that gets a larger cache, of at most so many operations in all to limit its memory.
    /// </summary>
    private const int CacheSize = 1021, FlowCacheSize = 65_521, MostCachedOperations = 4_000_000;

    /// <summary>The first prime above <see cref="ScheduleTree.MostJobs"/>: a set's last jobs get slots of their own.</summary>
    private const ulong HashFactor = 67;

    private readonly ScheduleTree tree;
    private readonly Incumbents incumbents;
    private readonly LineShop shop;
    private readonly JobTables tables;
    private readonly UnscheduledJobs?[] cache;
    private readonly ObjectiveFunction[] functions;
    private readonly int makespan;

    /// <summary>For each objective over jobs, the jobs that count, in the order that its bound reads them.</summary>
    private readonly int[][] orders;

    /// <summary>
    /// Lower bounds on the completion C_j of each unscheduled job, and on the i-th smallest of those completions, C_[i].
    /// </summary>
    private readonly long[] earliest, positional;
    private readonly long[] bound;

    /// <summary>
    /// For each count of tardy jobs: those that could be on time alone, their least weight, and how many of them must be tardy.
    /// </summary>
    private readonly (long OnTimeAlone, long Lightest, int Fewest)[] lateCounts;
    private readonly MooreCount moore;
    private readonly LagrangianEnergyBound? energyBound;
    private readonly int jobs, stages;

    public CompletionBound(ScheduleTree tree, Incumbents incumbents)
    {
        this.tree = tree;
        this.incumbents = incumbents;
        shop = tree.Problem.LineShop;
        tables = new JobTables(tree.Problem);
        jobs = shop.JobCount;
        stages = shop.StageCount;
        functions = [.. tree.Problem.Functions];
        earliest = new long[jobs];
        positional = new long[jobs];
        bound = new long[functions.Length];
        moore = new MooreCount();
        cache = new UnscheduledJobs[
            shop.IsFlow ? Math.Clamp(MostCachedOperations / (jobs * stages), 1, FlowCacheSize) : CacheSize];
        lateCounts = new (long, long, int)[functions.Length];
        energyBound = LagrangianEnergyBound.For(tree.Problem);
        makespan = tree.Problem.Instance.Objectives.ToList().IndexOf(Objective.Makespan);
        orders = [.. functions.Select(function => function is CompletionObjective byJob ? OrderFor(byJob) : [])];
    }

    /// <summary>
    /// Whether some completion of the label may give a point that the incumbents do not cover. A maximum in the label is raised
    /// to its bound: that changes no final value, and lets labels that differ only below it dominate each other. The label gets
    /// its score in the beam, if there is one.
    /// </summary>
    public bool IsPromising(Span<long> label, Beam? beam = null)
    {
        var rest = UnscheduledOf(label);
        if (!rest.IsFeasible || (shop.HasPinnedStarts && HasPassedAPin(label, rest)))
        {
            return false;
        }

        var lines = shop.LineCount - Label.Line(label);
        if (lines == 1)
        {
            TimeOneLine(label, rest);
        }
        else
        {
            TimeLines(rest, lines);
        }

        for (var k = 0; k < bound.Length; k++)
        {
            var future = functions[k] switch
            {
                CompletionObjective { Deviation: Deviation.Late } late => Lateness(late, orders[k], label[Label.Placed]),
                CompletionObjective { Deviation: Deviation.IsLate } count => LateJobs(count, k, label, rest, lines),
                CompletionObjective early => Earliness(early, orders[k], label, rest),
                _ => Math.Max(0, rest.Costs[k]),
            };
            if (k == makespan && lines > 1)
            {
                // C_max ≥ (the load of the current line + the remaining work) / the open lines, rounded up.
                future = Math.Max(future, (label[Label.Free] + rest.Work[rest.Jobs.Length - 1] + lines - 1) / lines);
            }

            ref var value = ref label[tree.Values + k];
            if (functions[k].IsMaximum)
            {
                value = Math.Max(value, future);
                bound[k] = value;
            }
            else
            {
                bound[k] = value + future;
            }
        }

        if (incumbents.Cover(bound))
        {
            return false;
        }

        label[Label.Score] = energyBound is null
            ? beam?.Score(bound, label[tree.Values - 1]) ?? 0
            : ScoreTradeOffs(energyBound, label, rest, beam);
        return label[Label.Score] != Pruned;
    }

    /// <summary>
    /// Replaces the ideal point by a bound set: one point for each number of tardy jobs, with the least energy for that number.
    /// The score is that of the best point that no incumbent covers.
    /// </summary>
    private long ScoreTradeOffs(LagrangianEnergyBound energyBound, ReadOnlySpan<long> label, UnscheduledJobs rest, Beam? beam)
    {
        var count = energyBound.CountIndex;
        var energy = energyBound.EnergyIndex;
        var (onTimeAlone, lightest, fewest) = lateCounts[count];
        var cheapest = bound[energy];
        var score = Pruned;
        energyBound.Consider(rest, onTimeAlone);
        for (var late = fewest; late <= long.PopCount(onTimeAlone); late++, bound[count] += lightest)
        {
            var extra = energyBound.Extra(late, label[Label.Free] + rest.Leads[0]);
            bound[energy] = Math.Max(cheapest, label[tree.Values + energy] + rest.Costs[energy] + extra);
            score = incumbents.Cover(bound) ? score : Math.Min(score, beam?.Score(bound, label[Label.Free]) ?? 0);
            if (extra == 0)
            {
                break;
            }
        }

        return score;
    }

    /// <summary>Whether the line is busy past the pinned start of a job that no later line can take.</summary>
    private bool HasPassedAPin(ReadOnlySpan<long> label, UnscheduledJobs rest)
    {
        var line = Label.Line(label);
        foreach (var job in rest.Jobs)
        {
            for (var stage = 0; stage < stages && tables.LastLines[job] == line; stage++)
            {
                if (tables.Machines[line + stage].PinnedStart(job) is >= 0 and var start && start < label[Label.Free + stage])
                {
                    return true;
                }
            }
        }

        return false;
    }

    private UnscheduledJobs UnscheduledOf(ReadOnlySpan<long> label)
    {
        var placed = label[Label.Placed];
        var cursor = label[Label.Cursor];
        var slot = (uint)((((ulong)placed * HashFactor) + (ulong)cursor) % (ulong)cache.Length);
        ref var rest = ref cache[slot];
        rest ??= new UnscheduledJobs(jobs, stages, functions.Length);
        if (rest.Key != (placed, cursor))
        {
            rest.Fill(label, tables);
        }

        return rest;
    }

    /// <summary>Earliest due date first (EDD); for earliness, minimum slack d_j − p_j first (MST).</summary>
    private int[] OrderFor(CompletionObjective function) =>
    [
        .. Enumerable.Range(0, jobs).Where(job => function.Weights[job] > 0)
            .OrderBy(job => function.References[job] - (function.Deviation == Deviation.Early ? tables.Longest[job] : 0)),
    ];

    /// <summary>
    /// C_j is at least what it would be if j came next. C_[i] is at least, on any stage, the time at which that is free, plus
    /// its i shortest operations (SPT), plus the shortest tail.
    /// </summary>
    private void TimeOneLine(ReadOnlySpan<long> label, UnscheduledJobs rest)
    {
        var open = rest.Jobs;
        foreach (var job in open)
        {
            earliest[job] = shop.Release(job);
        }

        Array.Clear(positional);
        for (int stage = 0, line = Label.Line(label); stage < stages; stage++)
        {
            var machineFree = label[Label.Free + stage];
            var shortest = tables.Shortest[line + stage];
            var setups = rest.Setups.AsSpan(stage * jobs, jobs);
            var work = rest.Work.AsSpan(stage * jobs, open.Length);
            for (var i = 0; i < open.Length; i++)
            {
                var job = open[i];
                var jobReady = shop.Machines[0].BeginAllowedBy(earliest[job], setups[job]);
                earliest[job] = Math.Max(machineFree, jobReady) + setups[job] + shortest[job];
                positional[i] = Math.Max(positional[i], machineFree + work[i]);
            }
        }
    }

    /// <summary>C_j ≥ r_j + its shortest processing time, and C_[i] ≥ the i shortest operations / the open lines.</summary>
    private void TimeLines(UnscheduledJobs rest, int lines)
    {
        var open = rest.Jobs;
        for (var i = 0; i < open.Length; i++)
        {
            var shortest = long.MaxValue;
            for (var m = shop.LineCount - lines; m < shop.LineCount; m++)
            {
                shortest = tables.Shortest[m][open[i]] is >= 0 and var duration ? Math.Min(shortest, duration) : shortest;
            }

            earliest[open[i]] = shop.Release(open[i]) + shortest;
            positional[i] = (rest.Work[i] + lines - 1) / lines;
        }
    }

    /// <summary>
    /// Two bounds on unweighted tardiness: <c>alone</c> = Σ (C_j − d_j)⁺, and <c>matched</c> = Σ (C_[i] − d_[i])⁺ with the due
    /// dates in EDD order, the cheapest assignment since tardiness is convex. With weights,
    /// Σ w_j T_j ≥ Σ w_j (C_j − d_j)⁺ + w_min (matched − alone)⁺, and max w_j T_j ≥ w_min · matched with maxima for the sums.
    /// </summary>
    private long Lateness(CompletionObjective function, int[] order, long placed)
    {
        long alone = 0, weighted = 0, matched = 0, lightest = long.MaxValue;
        var i = 0;
        var isMaximum = function.IsMaximum;
        ReadOnlySpan<long> references = function.References, weights = function.Weights;
        foreach (var job in order)
        {
            if ((placed >> job & 1) == 0)
            {
                var own = Math.Max(0, earliest[job] - references[job]);
                var inPlace = Math.Max(0, positional[i++] - references[job]);
                if (isMaximum)
                {
                    alone = Math.Max(alone, own);
                    matched = Math.Max(matched, inPlace);
                    weighted = Math.Max(weighted, own * weights[job]);
                }
                else
                {
                    alone += own;
                    matched += inPlace;
                    weighted += own * weights[job];
                }

                lightest = Math.Min(lightest, weights[job]);
            }
        }

        return matched <= alone ? weighted
            : isMaximum ? Math.Max(weighted, lightest * matched) : weighted + (lightest * (matched - alone));
    }

    /// <summary>
    /// The jobs that are tardy even at their earliest. On one line, also the Moore–Hodgson count of the others on the last
    /// stage, at their least weight.
    /// </summary>
    private long LateJobs(CompletionObjective function, int objective, ReadOnlySpan<long> label, UnscheduledJobs rest, int lines)
    {
        long sure = 0, onTimeAlone = 0, lightest = long.MaxValue;
        var isMaximum = function.IsMaximum;
        moore.Begin(label[Label.Free + stages - 1] + rest.Leads[stages - 1]);
        foreach (var job in orders[objective])
        {
            if ((label[Label.Placed] >> job & 1) != 0)
            {
                continue;
            }

            if (earliest[job] > function.References[job])
            {
                sure = isMaximum ? Math.Max(sure, function.Weights[job]) : sure + function.Weights[job];
            }
            else if (lines == 1)
            {
                moore.Add(rest.Lengths[((stages - 1) * jobs) + job], function.References[job]);
                onTimeAlone |= 1L << job;
                lightest = Math.Min(lightest, function.Weights[job]);
            }
        }

        lateCounts[objective] = (onTimeAlone, lightest, moore.Late);
        return isMaximum ? Math.Max(sure, moore.Late > 0 ? lightest : 0) : sure + (moore.Late * lightest);
    }

    /// <summary>
    /// Where only releases can leave a machine idle, no job ends later than if all ran at their longest from the last release,
    /// those that do not count first. Minimum slack first then minimises E_max, and Σ w_j E_j ≥ max w_j E_j ≥ w_min · E_max.
    /// </summary>
    private long Earliness(CompletionObjective function, int[] order, ReadOnlySpan<long> label, UnscheduledJobs rest)
    {
        if (stages > 1 || !shop.IsUnhindered)
        {
            return 0;
        }

        long time = Math.Max(label[Label.Free], rest.LastRelease), greatest = 0, lightest = long.MaxValue;
        foreach (var job in rest.Jobs)
        {
            time += function.Weights[job] == 0 ? tables.Longest[job] : 0;
        }

        foreach (var job in order)
        {
            if ((label[Label.Placed] >> job & 1) == 0)
            {
                time += tables.Longest[job];
                greatest = Math.Max(greatest, function.References[job] - time);
                lightest = Math.Min(lightest, function.Weights[job]);
            }
        }

        return greatest * lightest;
    }
}
