using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Proves a front with waits on one machine or parallel ones, by a time-indexed dynamic programme. It fills the machines in turn.
/// A <em>label</em> is a partial schedule, and its state is its jobs, its machine and that machine's last job. It is pruned if an
/// incumbent covers its bounds. It is dominated if another of its state is free no later and stays no worse after paying for the
/// longer gap: with waiting, that one can copy whatever follows. The whole proof is one step.
/// </summary>
internal sealed class TimeIndexedDp(SearchContext context) : Strategy
{
    public const ShopFeatures Supported = LineShop.Supported & ~ShopFeatures.FlowLine;

    public const string Kind = "proof with waits";

    /// <summary>Not tried beyond these: the states double with each job, and the work grows as the ticks squared.</summary>
    private const int MostJobs = 12, MostTicks = 1500;

    /// <summary>It gives up beyond these, to bound its memory and its front. So many cells of a table weigh as a label.</summary>
    private const int MostLabels = 600_000, MostPoints = 20_000, CellsPerLabel = 16;

    /// <summary>Work is counted in pairs of labels compared: so many make an evaluation, and about so many a second.</summary>
    private const double PairsPerEvaluation = 20, PairsPerSecond = 1e8;

    /// <summary>What a run without a budget is taken to afford: a minute or two at that rate.</summary>
    private const double PairsWithoutBudget = 1e10;

    /// <summary>The work between two looks at the budget, and so about the most by which it is overrun.</summary>
    private const int PairsBetweenChecks = 20_000;

    // Rough costs of the other actions, in pairs. They only keep the count about in proportion to the time.
    private const int PairsPerCell = 4, PairsPerExtension = 4, PairsPerCoverTest = 4, PointsPerPair = 3;
    private const int PairsPerCandidate = 30, PairsPerSlot = 40, PairsPerOffer = 300;

    /// <summary>In the guess at the work: halvings by pruning, and doublings for each objective beyond two.</summary>
    private const int HalvingsByPruning = 3, DoublingsPerObjective = 4;

    /// <summary>Also in the guess: of so many pairs of speeds, about one survives dominance.</summary>
    private const double SpeedPairsPerSurvivor = 4;

    /// <summary>Free times spread over the horizon, so that is limited too, though less tightly than one gap.</summary>
    private const int LongestHorizon = 4 * MostTicks;

    private readonly LineShop shop = context.LineShop;
    private readonly ObjectiveFunction[] functions = [.. context.Problem.Functions];
    private readonly Dictionary<(int Line, int Jobs, int Last), List<Label>> pending = [];
    private readonly List<Label> siblings = [];
    private readonly RemainingJobsBound remaining = new(context.Problem);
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
        var extensions = shop.Machines.Sum(each => each.LevelCount * each.LevelCount / SpeedPairsPerSurvivor)
            * shop.JobCount * shop.JobCount;

        // Each further objective multiplies the labels that one tick can hold.
        var doublings = shop.JobCount - HalvingsByPruning + (DoublingsPerObjective * Math.Max(0, problem.Functions.Count - 2));
        return ticks <= MostTicks && shop.Horizon <= LongestHorizon
            && Math.ScaleB(extensions * ticks * ticks, doublings)
                <= ((evaluations * PairsPerEvaluation) ?? (time?.TotalSeconds * PairsPerSecond) ?? PairsWithoutBudget);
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
        var work = pairs + (PairsPerCell * (idleGaps.Cells - chargedCells));
        if (work >= PairsBetweenChecks)
        {
            budget.Spend((long)(work / PairsPerEvaluation));
            pairs = 0;
            chargedCells = idleGaps.Cells;
            hasGivenUp |= held + (idleGaps.Cells / CellsPerLabel) > MostLabels || context.Front.Solutions.Count > MostPoints
                || budget.Progress >= 1 || budget.Cancellation.IsCancellationRequested;
        }

        return !hasGivenUp;
    }

    /// <summary>Beyond two objectives the test scans the front.</summary>
    private bool IsCovered(long[] values)
    {
        pairs += PairsPerCoverTest + (functions.Length > 2 ? context.Front.Solutions.Count / PointsPerPair : 0);
        return context.Front.Covers(values);
    }

    /// <summary>The labels that no other dominates, in the order of their free times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Label> Undominated(List<Label> candidates, IdleGaps idleGaps)
    {
        candidates.Sort((a, b) => a.MachineFree != b.MachineFree
            ? a.MachineFree.CompareTo(b.MachineFree)
            : a.Values.AsSpan().SequenceCompareTo(b.Values));
        var kept = new List<Label>();
        var keys = new List<long[]>();
        var width = functions.Length;
        foreach (var label in candidates.TakeWhile(_ => GoesOn(idleGaps)))
        {
            pairs += PairsPerCandidate;
            var key = idleGaps.LessIdling(label.Values, label.MachineFree);
            var surcharges = idleGaps.Surcharges(label.MachineFree);
            var isDominated = false;
            for (var i = kept.Count - 1; i >= 0 && !isDominated; i--)
            {
                pairs++;
                isDominated = true;
                var row = Math.Min((label.MachineFree - kept[i].MachineFree) * width, surcharges.Length - width);
                for (var k = 0; k < width && isDominated; k++)
                {
                    isDominated = keys[i][k] + surcharges[row + k] <= key[k];
                }
            }

            if (!isDominated)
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
        var from = labels[0].MachineFree;
        var first = 0;
        while (GoesOn(idleGaps))
        {
            var slot = machine.Earliest(job, setup, duration, from, shop.Release(job));
            if (slot.IsBroken || slot.Begin >= idleGaps.TooLate(labels[^1].MachineFree))
            {
                return;
            }

            var operation = slot.ToOperation(job, state.Line, level);
            for (var k = 0; k < width; k++)
            {
                own[k] = functions[k] is OperationObjective sum
                    ? sum.Term(operation)
                    : ((CompletionObjective)functions[k]).Term(job, slot.End);
            }

            while (slot.Begin >= idleGaps.TooLate(labels[first].MachineFree))
            {
                first++;
            }

            var rest = remaining.Of(jobs, state.Line == shop.LineCount - 1 ? slot.End : 0);
            siblings.Clear();
            for (var i = first; i < labels.Count && labels[i].MachineFree <= slot.Begin && GoesOn(idleGaps); i++)
            {
                pairs += PairsPerExtension;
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
            pairs += PairsPerSlot;
        }
    }

    /// <summary>Whether no label for the same slot is as good. If so, those that it dominates go.</summary>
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

    private void Add((int, int, int) state, List<Label> labels)
    {
        if (labels.Count > 0)
        {
            held += labels.Count;
            ref var list = ref CollectionsMarshal.GetValueRefOrAddDefault(pending, state, out _);
            list ??= [];
            list.AddRange(labels);
        }
    }

    private void Offer(Label label)
    {
        pairs += PairsPerOffer + context.Front.Solutions.Count;
        var operations = new Stack<ScheduledOperation>();
        for (var step = label; step.Parent is not null; step = step.Parent)
        {
            operations.Push(step.Operation);
        }

        T[][] Rows<T>(Func<ScheduledOperation, T> part) =>
            [.. shop.Machines.Select((_, m) => operations.Where(operation => operation.Machine == m).Select(part).ToArray())];
        var levels = shop.HasSpeedChoice ? Rows(operation => operation.Level) : null;
        var schedule = new Schedule(Rows(operation => operation.Job), levels, Rows(operation => operation.Start));
        context.Offer(new(label.Values, schedule));
    }

    /// <summary>A partial schedule: when its machine is free, its values, and its last operation and its parent.</summary>
    private sealed record Label(long MachineFree, long[] Values, Label? Parent, ScheduledOperation Operation);
}
