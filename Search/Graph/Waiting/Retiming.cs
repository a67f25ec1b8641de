using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Times one machine's sequence afresh, by a dynamic programme. In a best timing every run touches something: a release, a due
/// date or a <see cref="Breakpoints">landmark</see>. So an operation need only be tried at its own such times, just after a time of
/// its predecessor, and just before one of its successor. The number of these is capped, and does not grow with the horizon.
/// </summary>
internal sealed class Retiming(SearchContext context, IncrementalSchedule schedule, ScalarizingFunction scalarization)
{
    private const int MostAnchors = 32;
    private const int MostFollowers = 32;

    /// <summary>Of a longer line only a window is timed, which keeps a step short.</summary>
    private const int MostOperations = 2000;

    private readonly LineShop shop = context.LineShop;
    private readonly ObjectiveFunction[] functions = [.. context.Problem.Functions];
    private readonly double[] weights = new double[context.Problem.Functions.Count];
    private readonly long[] targets = new long[context.Problem.Functions.Count];
    private readonly int energy = context.Problem.Functions.ToList().FindIndex(function => function is EnergyObjective);
    private readonly int cost = context.Problem.Functions.ToList().FindIndex(function => function is EnergyCostObjective);

    /// <summary>The times to begin that come from each operation and its successors, and where each operation's end.</summary>
    private readonly List<long> anchors = [];
    private readonly List<int> anchorEnds = [];
    private readonly List<long> candidates = [];
    private readonly List<Label> labels = [];

    private int line;
    private int stage;
    private bool pushes;

    /// <summary>
    /// Times a line again for the aim, and settles it. Returns false if that breaks a rule. In a flow shop each machine in turn
    /// may push the next; then, from the last to the first, each uses the room that the next has left.
    /// </summary>
    /// <param name="chosen">The line.</param>
    /// <param name="keepsBounds">Whether no gain is worth a breach of the aim's bounds.</param>
    public bool Propose(int chosen, bool keepsBounds)
    {
        Linearise(keepsBounds ? 1e6 : 1);
        var length = schedule.Jobs(line = chosen).Length;
        var count = Math.Min(length, Math.Max(16, MostOperations / (shop.StageCount - schedule.FirstWaitingStage)));
        var first = Math.Clamp(context.Rng.Next(length + 1) - (count / 2), 0, length - count);
        var last = shop.StageCount - 1;
        pushes = true;
        for (stage = context.Rng.Chance(0.5) ? schedule.FirstWaitingStage : last; stage <= last; stage++)
        {
            if (!Retime(first, first + count))
            {
                return false;
            }
        }

        for ((stage, pushes) = (last - 1, false); stage >= schedule.FirstWaitingStage; stage--)
        {
            if (!Retime(first, first + count))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// A bound becomes a price, drawn anew each time since the right one is unknown, and a maximum becomes a price on what
    /// exceeds a target near it.
    /// </summary>
    private void Linearise(double strictness)
    {
        var rng = context.Rng;
        for (var k = 0; k < functions.Length; k++)
        {
            var isBounded = scalarization.Penalties[k] > 0;
            weights[k] = scalarization.Weights[k] + (strictness * scalarization.Penalties[k] * (functions[k].IsMaximum ? 1 : rng.NextDouble()));
            targets[k] = !functions[k].IsMaximum ? 0
                : isBounded ? (long)scalarization.Bounds[k]
                : shop.LineCount == 1 && IsMakespan(k) ? 0
                : (long)(schedule.Totals[k] * (rng.Chance(0.6) ? 1 : 0.7 + (0.6 * rng.NextDouble())));
        }
    }

    private bool IsMakespan(int objective) => context.Problem.Instance.Objectives[objective] == Objective.Makespan;

    private bool Retime(int first, int end)
    {
        if (first == end)
        {
            return true;
        }

        // An operation after the window stays, and so prices the last gap.
        var jobs = schedule.Jobs(line);
        var fence = end < jobs.Length ? end++ : -1;
        ListAnchors(first, end, fence);
        labels.Clear();
        var machineFree = schedule[jobs[first], stage].MachineFree;
        labels.Add(new Label(0, machineFree, 0, Idling(machineFree), -1, IsAnchor: true));
        var from = 0;
        for (var k = first; k < end; k++)
        {
            var to = labels.Count;
            var own = CollectionsMarshal.AsSpan(anchors)[anchorEnds[end - 1 - k]..anchorEnds[end - k]];
            Extend(k, from, to, own, k == fence);
            if (labels.Count == to)
            {
                return false;
            }

            from = to;
        }

        var label = Enumerable.Range(from, labels.Count - from).MinBy(i => labels[i].Cost);
        for (var k = end - 1; k >= first; (k, label) = (k - 1, labels[label].Parent))
        {
            schedule.SetHold(line, stage, k, labels[label].Begin);
        }

        return schedule.Settle();
    }

    /// <summary>From the last operation to the first. Where there are too many, those from the farthest successors go.</summary>
    private void ListAnchors(int first, int end, int fence)
    {
        var jobs = schedule.Jobs(line);
        var machine = shop.Machines[line + stage];
        var openings = schedule.Breakpoints.Openings(line + stage);
        var closings = schedule.Breakpoints.Closings(line + stage);
        anchors.Clear();
        anchorEnds.Clear();
        anchorEnds.Add(0);
        for (int k = end - 1, from = 0; k >= first; k--)
        {
            var job = jobs[k];
            var timing = schedule[jobs[k], stage];
            var to = anchors.Count;
            var (setup, duration) = schedule.Lengths(line, stage, k);
            var soonest = machine.Earliest(job, setup, duration, 0, timing.JobReady).Begin;
            anchors.Add(timing.Begin);
            if (k != fence && machine.PinnedStart(job) == ScaledMachine.Unpinned)
            {
                Add(soonest);
                AddEnd(Room(k) is var room and < long.MaxValue ? room : (shop.Due(job) - Tail(job)) ?? 0);
                var opening = Breakpoints.After(openings, timing.Begin);
                var closing = Breakpoints.After(closings, timing.End);
                for (var step = -2; step < 2; step++)
                {
                    Add(opening + step >= 0 && opening + step < openings.Length ? openings[opening + step] : 0);
                    AddEnd(closing + step >= 0 && closing + step < closings.Length ? closings[closing + step] : 0);
                }

                for (var i = from; i < to && anchors.Count - to < MostAnchors; i++)
                {
                    AddEnd(anchors[i]);
                }
            }

            schedule.Work += (anchors.Count - to) * 0.4;
            anchorEnds.Add(anchors.Count);
            from = to;

            void AddEnd(long time) => Add(schedule.TimingCache.LatestBegin(line + stage, job, setup, duration, time));

            void Add(long begin)
            {
                if (begin >= soonest && !CollectionsMarshal.AsSpan(anchors)[to..].Contains(begin))
                {
                    anchors.Add(begin);
                }
            }
        }
    }

    /// <summary>Makes the labels of an operation from those of its predecessor, which stand in the order of their ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int position, int from, int to, ReadOnlySpan<long> own, bool isFence)
    {
        var machine = shop.Machines[line + stage];
        var job = schedule.Jobs(line)[position];
        var (setup, duration) = schedule.Lengths(line, stage, position);
        var timing = schedule[job, stage];
        var room = Math.Min(Room(position), schedule.Breakpoints.Latest);
        var shutdown = position == 0 || Math.Max(energy, cost) < 0
            ? long.MaxValue
            : shop.Energy.Machines[line + stage].ShortestShutdown;
        ListCandidates(from, isFence ? from : to, own, setup + duration, shutdown);

        // The predecessors before `near` lie a shutdown back, and those before `next` have ended.
        var near = from;
        var next = from;
        var stopped = -1;
        var lowest = double.MaxValue;
        var begun = -1L;
        foreach (var candidate in candidates)
        {
            if (candidate <= begun
                || machine.Earliest(job, setup, duration, candidate, timing.JobReady) is not { IsBroken: false } slot
                || slot.End > room)
            {
                continue;
            }

            for (begun = slot.Begin; next < to && labels[next].End <= begun; next++)
            {
            }

            for (; near < next && begun - labels[near].End >= shutdown; near++)
            {
                stopped = stopped < 0 || labels[near].Cost < labels[stopped].Cost ? near : stopped;
            }

            var parent = stopped;
            var least = stopped < 0 ? double.MaxValue : labels[stopped].Cost + Restart(begun);
            var idling = position == 0 ? labels[from].Idling : Idling(begun);
            for (var i = near; i < next; i++)
            {
                var sum = labels[i].Cost + idling - labels[i].Idling;
                (parent, least) = sum < least ? (i, sum) : (parent, least);
            }

            if (parent >= 0)
            {
                var price = Price(slot.ToOperation(job, line + stage, timing.Level), position);
                var label = new Label(begun, slot.End, least + price, Idling(slot.End), parent, own.Contains(begun));

                // A label is of no use if an earlier one could idle until its end for less.
                if (label.Cost - label.Idling < lowest)
                {
                    lowest = label.Cost - label.Idling;
                    labels.Add(label);
                }
            }
        }

        schedule.Work += candidates.Count * 0.8 * schedule.TimingCache.Work;
        Thin(to);
    }

    private void ListCandidates(int from, int to, ReadOnlySpan<long> own, long length, long shutdown)
    {
        var openings = schedule.Breakpoints.Openings(line + stage);
        var closings = schedule.Breakpoints.Closings(line + stage);
        candidates.Clear();
        candidates.AddRange(own);
        for (var i = from; i < to; i++)
        {
            var end = labels[i].End;
            var opening = Breakpoints.After(openings, end);
            var closing = Breakpoints.After(closings, end + length);
            candidates.Add(end);
            candidates.Add(opening < openings.Length ? openings[opening] : end);
            candidates.Add(closing < closings.Length ? closings[closing] - length : end);
            candidates.Add(shutdown < schedule.Breakpoints.Latest && labels[i].IsAnchor ? end + shutdown : end);
        }

        candidates.Sort();
    }

    /// <summary>Keeps the anchors, and an even spread of the other labels from the first on.</summary>
    private void Thin(int from)
    {
        var followers = 0;
        for (var i = from; i < labels.Count; i++)
        {
            followers += labels[i].IsAnchor ? 0 : 1;
        }

        var kept = from;
        for (int i = from, seen = 0; i < labels.Count; i++)
        {
            if (labels[i].IsAnchor || followers <= MostFollowers || seen++ * MostFollowers % followers < MostFollowers)
            {
                labels[kept++] = labels[i];
            }
        }

        CollectionsMarshal.SetCount(labels, kept);
    }

    /// <summary>What a block costs without the gap before it. If it pushes, its job's later operations move with it.</summary>
    private double Price(in ScheduledOperation operation, int position)
    {
        double price = 0;
        for (var k = 0; k < functions.Length; k++)
        {
            price += weights[k] * (functions[k] is OperationObjective sum ? sum.Term(operation)
                : !pushes || (IsMakespan(k) && position < schedule.Jobs(line).Length - 1) ? 0
                : Math.Max(0, ((CompletionObjective)functions[k]).Term(operation.Job, operation.End + Tail(operation.Job)) - targets[k]));
        }

        return price;
    }

    private long Tail(int job) => schedule[job, shop.StageCount - 1].End - schedule[job, stage].End;

    /// <summary>The latest end that does not push the job's next operation, unless it may.</summary>
    private long Room(int position)
    {
        if (pushes)
        {
            return long.MaxValue;
        }

        ref readonly var next = ref schedule[schedule.Jobs(line)[position], stage + 1];
        return next.Start - shop.Machines[line + stage + 1].SetupAfterArrival(next.Start - next.Begin);
    }

    /// <summary>What it would cost to idle from time 0 until a time.</summary>
    private double Idling(long time) => Math.Max(energy, cost) < 0 ? 0 : shop.Energy.Machines[line + stage].Idle
        * ((energy < 0 ? 0 : weights[energy] * time) + (cost < 0 ? 0 : weights[cost] * shop.Energy.Prices.AreaUpTo(time)));

    private double Restart(long time) => shop.Energy.Machines[line + stage].ShutdownEnergy
        * ((energy < 0 ? 0 : weights[energy]) + (cost < 0 ? 0 : weights[cost] * shop.Energy.Prices.At(time)));

    /// <summary>A timing of the operations up to one: when that one runs, what all cost, and the label before it.</summary>
    private readonly record struct Label(long Begin, long End, double Cost, double Idling, int Parent, bool IsAnchor);
}
