using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Lines;

/// <summary>Bounds every objective over all the ways to finish a partial schedule without waits.</summary>
internal sealed class CompletionBound
{
    private const long Hopeless = long.MaxValue;

    private readonly ScheduleTree tree;
    private readonly Incumbents incumbents;
    private readonly LineShop shop;
    private readonly JobTables tables;
    private readonly UnscheduledJobs?[] remainders;
    private readonly ObjectiveFunction[] functions;
    private readonly int makespan;

    /// <summary>For each measure over jobs, the jobs that count, in the order that its bound reads them.</summary>
    private readonly int[][] orders;

    /// <summary>
    /// No job ends before its entry in the first; the i-th of them to end does not before entry i of the second.
    /// </summary>
    private readonly long[] earliest, places;
    private readonly long[] bound;

    /// <summary>
    /// For each count of late jobs: those that may be on time, their least weight, and how many of them must be late.
    /// </summary>
    private readonly (long Hopeful, long Lightest, int Fewest)[] chances;
    private readonly MooreCount moore;
    private readonly LagrangianEnergyBound? haste;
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
        places = new long[jobs];
        bound = new long[functions.Length];
        moore = new MooreCount();
        remainders = new UnscheduledJobs[shop.IsFlow ? Math.Clamp(4_000_000 / (jobs * stages), 1, 65_521) : 1021];
        chances = new (long, long, int)[functions.Length];
        haste = LagrangianEnergyBound.For(tree.Problem);
        makespan = tree.Problem.Instance.Objectives.ToList().IndexOf(Objective.Makespan);
        orders = [.. functions.Select(function => function is CompletionObjective byJob ? OrderFor(byJob) : [])];
    }

    /// <summary>
    /// Whether some way to finish the label may give a point that the incumbents do not cover. A maximum in the label is raised
    /// to its bound: that changes no final value, and lets labels that differ only below it dominate each other. A beam scores
    /// it.
    /// </summary>
    public bool IsPromising(Span<long> label, Beam? beam = null)
    {
        var rest = RemainderOf(label);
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
                // The open lines share what the first has done and all that is left.
                future = Math.Max(future, (label[Label.Free] + rest.Work[rest.Jobs.Length - 1] + lines - 1) / lines);
            }

            ref var value = ref label[tree.Values + k];
            bound[k] = functions[k].IsMaximum ? value = Math.Max(value, future) : value + future;
        }

        if (incumbents.Cover(bound))
        {
            return false;
        }

        label[Label.Score] = haste is null
            ? beam?.Score(bound, label[tree.Values - 1]) ?? 0
            : ScoreTradeOffs(haste, label, rest, beam);
        return label[Label.Score] != Hopeless;
    }

    /// <summary>
    /// Splits the bound by the number of late jobs, each with its own energy. The best that is not covered is the score.
    /// </summary>
    private long ScoreTradeOffs(LagrangianEnergyBound haste, ReadOnlySpan<long> label, UnscheduledJobs rest, Beam? beam)
    {
        var count = haste.CountObjective;
        var energy = haste.EnergyIndex;
        var (onTimeAlone, lightest, fewest) = chances[count];
        var cheapest = bound[energy];
        var score = Hopeless;
        haste.Consider(rest, onTimeAlone);
        for (var late = fewest; late <= long.PopCount(onTimeAlone); late++, bound[count] += lightest)
        {
            var extra = haste.Extra(late, label[Label.Free] + rest.Leads[0]);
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

    private UnscheduledJobs RemainderOf(ReadOnlySpan<long> label)
    {
        var placed = label[Label.Placed];
        var spot = label[Label.Spot];
        var slot = (uint)((((ulong)placed * 67) + (ulong)spot) % (ulong)remainders.Length);
        var rest = remainders[slot] ??= new UnscheduledJobs(jobs, stages, functions.Length);
        if (rest.Key != (placed, spot))
        {
            rest.Fill(label, tables);
        }

        return rest;
    }

    private int[] OrderFor(CompletionObjective function) =>
    [
        .. Enumerable.Range(0, jobs).Where(job => function.Weights[job] > 0)
            .OrderBy(job => function.References[job] - (function.Deviation == Deviation.Early ? tables.Longest[job] : 0)),
    ];

    /// <summary>
    /// A job ends no sooner than if it came next; i jobs end no sooner than any stage can pass on its i shortest.
    /// </summary>
    private void TimeOneLine(ReadOnlySpan<long> label, UnscheduledJobs rest)
    {
        var open = rest.Jobs;
        foreach (var job in open)
        {
            earliest[job] = shop.Release(job);
        }

        Array.Clear(places);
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
                places[i] = Math.Max(places[i], machineFree + work[i]);
            }
        }
    }

    /// <summary>By the time i jobs have ended, the open lines have between them done at least the i shortest blocks.</summary>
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
            places[i] = (rest.Work[i] + lines - 1) / lines;
        }
    }

    /// <summary>
    /// Each job at its own earliest, or the places matched to the references in order, which is the best matching since lateness
    /// is convex. Weight above the least is charged by the first rule.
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
                var inPlace = Math.Max(0, places[i++] - references[job]);
                (alone, matched) = isMaximum
                    ? (Math.Max(alone, own), Math.Max(matched, inPlace))
                    : (alone + own, matched + inPlace);
                weighted = isMaximum ? Math.Max(weighted, own * weights[job]) : weighted + (own * weights[job]);
                lightest = Math.Min(lightest, weights[job]);
            }
        }

        return matched <= alone ? weighted
            : isMaximum ? Math.Max(weighted, lightest * matched) : weighted + (lightest * (matched - alone));
    }

    /// <summary>
    /// The jobs that are late even at their earliest, and on one line the fewest of the others that its last stage fails.
    /// </summary>
    private long LateJobs(CompletionObjective function, int objective, ReadOnlySpan<long> label, UnscheduledJobs rest, int lines)
    {
        long sure = 0, onTimeAlone = 0, lightest = long.MaxValue;
        moore.Begin(label[Label.Free + stages - 1] + rest.Leads[stages - 1]);
        foreach (var job in orders[objective])
        {
            if ((label[Label.Placed] >> job & 1) != 0)
            {
                continue;
            }

            if (earliest[job] > function.References[job])
            {
                sure += function.Weights[job];
            }
            else if (lines == 1)
            {
                moore.Add(rest.Blocks[((stages - 1) * jobs) + job], function.References[job]);
                onTimeAlone = onTimeAlone | (1L << job);
                lightest = Math.Min(lightest, function.Weights[job]);
            }
        }

        chances[objective] = (onTimeAlone, lightest, moore.Late);
        return sure + (moore.Late * lightest);
    }

    /// <summary>
    /// Where only releases can leave a machine idle, no job ends later than if all ran at their longest from the last release,
    /// those that do not count first. Least slack first then gives the least maximum earliness, and a sum is at least its
    /// maximum.
    /// </summary>
    private long Earliness(CompletionObjective function, int[] order, ReadOnlySpan<long> label, UnscheduledJobs rest)
    {
        if (stages > 1 || !shop.IsUnhindered)
        {
            return 0;
        }

        long time = Math.Max(label[Label.Free], rest.LastRelease), greatest = 0;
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
            }
        }

        return greatest;
    }
}
