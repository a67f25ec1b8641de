using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Proves a front with waits on one machine or parallel ones, by a dynamic programme that tries every tick. It fills the machines
/// one after another. A <em>label</em> is a partial schedule, and its state is its jobs, its machine and that machine's last job.
/// It is dropped if a known schedule covers its bounds, or if another of its state is free no later and stays no worse after
/// paying for the longer gap: with waiting, that one can copy whatever follows. The whole proof is one step.
/// </summary>
internal sealed class TimeIndexedDp(SearchContext context) : Strategy
{
    public const ShopFeatures Supported = LineShop.Supported & ~ShopFeatures.FlowLine;

    public const string Kind = "proof with waits";

    private const int MostJobs = 12, MostTicks = 1500, MostLabels = 600_000, MostPoints = 20_000, PairsBetweenChecks = 20_000;

    /// <summary>Labels extended or compared, for each evaluation and in a second.</summary>
    private const double PairsPerEvaluation = 20, PairsPerSecond = 1e8;

    private readonly LineShop shop = context.LineShop;
    private readonly ObjectiveFunction[] functions = [.. context.Problem.Functions];
    private readonly Dictionary<(int Line, int Jobs, int Last), List<Label>> pending = [];
    private readonly List<Label> siblings = [];
    private readonly long lowestPrice =
        context.Problem.Functions.Any(function => function is EnergyCostObjective) ? context.Shop.Energy.Prices.Lowest : 0;
    private long pairs;
    private long chargedCells;
    private long held;
    private bool hasGivenUp;
    private EpochBudget budget = null!;

    /// <summary>Whether it has a fair chance. A state's labels grow with the ticks, and so do their extensions.</summary>
    public static bool IsLikelyToFinish(Problem problem, long? evaluations, TimeSpan? time)
    {
        var shop = problem.Shop;
        if (!shop.HasOnly(Supported) || shop.JobCount > MostJobs)
        {
            return false;
        }

        var ticks = Enumerable.Range(0, shop.MachineCount).Max(machine => new IdleGaps(problem, machine).Longest);
        var extensions = shop.Machines.Sum(each => each.LevelCount * each.LevelCount / 4.0) * shop.JobCount * shop.JobCount;

        // Each further objective multiplies the labels that one tick can hold.
        var doublings = shop.JobCount - 3 + (4 * Math.Max(0, problem.Functions.Count - 2));
        return Math.Max(ticks, shop.Horizon / 4.0) <= MostTicks
            && Math.ScaleB(extensions * ticks * ticks, doublings)
                <= ((evaluations * PairsPerEvaluation) ?? (time?.TotalSeconds * PairsPerSecond) ?? 1e10);
    }

    public override void Step(EpochBudget budget)
    {
        context.Capacity = int.MaxValue;
        this.budget = budget;
        budget.Spend(1);
        pending[(0, 0, ScaledMachine.NoJob)] = [new Label(0, new long[functions.Length], null, default)];
        Outcome = Enumerable.Range(0, shop.LineCount).All(Fill) ? Outcome.Proved : Outcome.Stopped;
    }

    public override void Persist(StateSerializer serializer)
    {
    }

    /// <summary>A set of jobs is a larger number than its subsets, so each state is complete when its turn comes.</summary>
    private bool Fill(int line)
    {
        var idleGaps = new IdleGaps(context.Problem, line);
        var all = (1 << shop.JobCount) - 1;
        chargedCells = 0;
        foreach (var (jobs, last) in Enumerable.Range(0, all + 1)
            .SelectMany(jobs => Enumerable.Range(ScaledMachine.NoJob, shop.JobCount + 1).Select(last => (jobs, last))))
        {
            if (!pending.Remove((line, jobs, last), out var candidates))
            {
                continue;
            }

            held -= candidates.Count;
            if (jobs == all)
            {
                foreach (var label in candidates.TakeWhile(_ => GoesOn(idleGaps)).Where(label => !IsCovered(label.Values)))
                {
                    Offer(label);
                }

                continue;
            }

            var labels = Undominated(candidates, idleGaps);
            if (hasGivenUp)
            {
                return false;
            }

            held += labels.Count;
            if (line + 1 < shop.LineCount)
            {
                Add((line + 1, jobs, ScaledMachine.NoJob), labels.ConvertAll(label => label with { MachineFree = 0 }));
            }

            var machine = shop.Machines[line];
            foreach (var job in Enumerable.Range(0, shop.JobCount).Where(job => (jobs & (1 << job)) == 0 && machine.CanRun(job)))
            {
                for (var level = 0; level < machine.LevelCount; level++)
                {
                    Extend(labels, (line, jobs, last), job, level, idleGaps);
                }
            }

            if (hasGivenUp)
            {
                return false;
            }
        }

        return !hasGivenUp;
    }

    /// <summary>Charges the work so far. Every loop over labels asks here, since one state can hold very many.</summary>
    private bool GoesOn(IdleGaps idleGaps)
    {
        if (pairs + (4 * (idleGaps.Cells - chargedCells)) is >= PairsBetweenChecks and var work)
        {
            budget.Spend((long)(work / PairsPerEvaluation));
            pairs = 0;
            chargedCells = idleGaps.Cells;
            hasGivenUp |= held + (idleGaps.Cells / 16) > MostLabels || context.Front.Solutions.Count > MostPoints
                || budget.Progress >= 1 || budget.Cancellation.IsCancellationRequested;
        }

        return !hasGivenUp;
    }

    /// <summary>Beyond two objectives the test scans the front.</summary>
    private bool IsCovered(long[] values)
    {
        pairs += 4 + (functions.Length > 2 ? context.Front.Solutions.Count / 3 : 0);
        return context.Front.Covers(values);
    }

    /// <summary>The labels that no other beats, in the order of their free times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Label> Undominated(List<Label> candidates, IdleGaps idleGaps)
    {
        candidates.Sort((a, b) => a.MachineFree != b.MachineFree ? a.MachineFree.CompareTo(b.MachineFree) : a.Values.AsSpan().SequenceCompareTo(b.Values));
        var kept = new List<Label>();
        var keys = new List<long[]>();
        var width = functions.Length;
        foreach (var label in candidates.TakeWhile(_ => GoesOn(idleGaps)))
        {
            pairs += 30;
            var key = idleGaps.LessIdling(label.Values, label.MachineFree);
            var surcharges = idleGaps.Surcharges(label.MachineFree);
            var isBeaten = false;
            for (var i = kept.Count - 1; i >= 0 && !isBeaten; i--, pairs++)
            {
                isBeaten = true;
                var row = Math.Min((label.MachineFree - kept[i].MachineFree) * width, surcharges.Length - width);
                for (var k = 0; k < width && isBeaten; k++)
                {
                    isBeaten = keys[i][k] + surcharges[row + k] <= key[k];
                }
            }

            if (!isBeaten)
            {
                kept.Add(label);
                keys.Add(key);
            }
        }

        return kept;
    }

    /// <summary>Appends a job at every tick that can be of use, to each label that is free by then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(List<Label> labels, (int Line, int Jobs, int Last) state, int job, int level, IdleGaps idleGaps)
    {
        var machine = shop.Machines[state.Line];
        var width = functions.Length;
        var jobs = state.Jobs | (1 << job);
        var setup = machine.Setup(state.Last, job);
        var duration = machine.Duration(job, level);
        var gaps = labels.ConvertAll(
            label => state.Last != ScaledMachine.NoJob && GoesOn(idleGaps) ? idleGaps.GapsFrom(label.MachineFree) : null);
        var own = new long[width];
        var values = new long[width];
        var bounds = new long[width];
        for (var (from, first) = (labels[0].MachineFree, 0); GoesOn(idleGaps);)
        {
            var slot = machine.Earliest(job, setup, duration, from, shop.Release(job));
            if (slot.IsBroken || slot.Begin >= idleGaps.TooLate(labels[^1].MachineFree))
            {
                return;
            }

            var operation = slot.ToOperation(job, state.Line, level);
            for (var k = 0; k < width; k++)
            {
                own[k] = functions[k] is OperationObjective sum ? sum.Term(operation) : ((CompletionObjective)functions[k]).Term(job, slot.End);
            }

            while (slot.Begin >= idleGaps.TooLate(labels[first].MachineFree))
            {
                first++;
            }

            var rest = Rest(jobs, state.Line == shop.LineCount - 1 ? slot.End : 0);
            siblings.Clear();
            for (var i = first; i < labels.Count && labels[i].MachineFree <= slot.Begin && GoesOn(idleGaps); i++, pairs += 4)
            {
                for (var k = 0; k < width; k++)
                {
                    var gap = gaps[i]?[((slot.Begin - labels[i].MachineFree) * width) + k] ?? 0;
                    values[k] = functions[k].Combine(labels[i].Values[k], own[k]) + gap;
                    bounds[k] = functions[k].Combine(values[k], rest[k]);
                }

                if (IsNew(values) && !IsCovered(bounds))
                {
                    siblings.Add(new Label(slot.End, [.. values], labels[i], operation));
                }
            }

            Add((state.Line, jobs, job), siblings);
            from = slot.Begin + 1;
            pairs = pairs + 40;
        }
    }

    /// <summary>Whether no label for the same slot is as good. If so, those that it beats go.</summary>
    private bool IsNew(long[] values)
    {
        pairs += siblings.Count;
        foreach (var sibling in siblings)
        {
            if (Goal.WeaklyDominates(sibling.Values, values))
            {
                return false;
            }
        }

        for (var i = siblings.Count - 1; i >= 0; i--)
        {
            if (Goal.WeaklyDominates(values, siblings[i].Values))
            {
                siblings.RemoveAt(i);
            }
        }

        return true;
    }

    /// <summary>The least that the jobs outside a set add, if none can start before a time.</summary>
    private long[] Rest(int jobs, long notBefore)
    {
        var rest = new long[functions.Length];
        for (var job = 0; job < shop.JobCount; job++)
        {
            for (var k = 0; k < rest.Length && (jobs & (1 << job)) == 0; k++)
            {
                var (duration, energy) = Floors[job];
                rest[k] = functions[k].Combine(rest[k], functions[k] switch
                {
                    CompletionObjective { IsRegular: true } late => late.Term(job, Math.Max(notBefore, shop.Release(job)) + duration),
                    EnergyObjective => energy,
                    EnergyCostObjective => energy * lowestPrice,
                    _ => 0,
                });
            }
        }

        return rest;
    }

    /// <summary>Each job's shortest processing and its least energy for it, on any machine at any speed.</summary>
    private (long Duration, long Energy)[] Floors => field ??=
    [
        .. Enumerable.Range(0, shop.JobCount).Select(job =>
        {
            var countsEnergy = functions.Any(function => function.CountsEnergy);
            var ways = (
                from m in Enumerable.Range(0, shop.MachineCount)
                where shop.Machines[m].CanRun(job)
                from level in Enumerable.Range(0, shop.Machines[m].LevelCount)
                let duration = shop.Machines[m].Duration(job, level)
                select (duration, energy: countsEnergy ? duration * shop.Energy.Machines[m].Processing(job, level) : 0)).ToList();
            return (ways.Min(way => way.duration), ways.Min(way => way.energy));
        }),
    ];

    private void Add((int, int, int) state, List<Label> labels)
    {
        if (labels.Count > 0)
        {
            held += labels.Count;
            (CollectionsMarshal.GetValueRefOrAddDefault(pending, state, out _) ??= []).AddRange(labels);
        }
    }

    private void Offer(Label label)
    {
        pairs += 300 + context.Front.Solutions.Count;
        var blocks = new Stack<ScheduledOperation>();
        for (var step = label; step.Parent is not null; step = step.Parent)
        {
            blocks.Push(step.Block);
        }

        T[][] Rows<T>(Func<ScheduledOperation, T> part) =>
            [.. shop.Machines.Select((_, m) => blocks.Where(operation => operation.Machine == m).Select(part).ToArray())];
        var levels = shop.HasSpeedChoice ? Rows(operation => operation.Level) : null;
        context.Offer(new(label.Values, new Schedule(Rows(operation => operation.Job), levels, Rows(operation => operation.Start))));
    }

    /// <summary>A partial schedule: when its machine is free, its values, and its last block with what went before.</summary>
    private sealed record Label(long MachineFree, long[] Values, Label? Parent, ScheduledOperation Block);
}
