using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The timing problem for one machine's fixed sequence, by a dynamic programme over start times:
/// f(k, t) = cost of operation k begun at t + min over t' of (f(k − 1, t') + cost of the gap from the end of k − 1 to t).
/// </summary>
/// <remarks>
/// In an optimal timing every block touches a release, a due date or one of the <see cref="Breakpoints"/>. So an operation need
/// only be tried at its <em>anchors</em>, which are its own such times and those just before an anchor of its successor, and just
/// after a time of its predecessor. The number of these is capped, and does not grow with the horizon.
/// </remarks>
internal sealed class Retiming(SearchContext context, IncrementalSchedule schedule, ScalarizingFunction scalarization)
{
    /// <summary>The anchors of an operation, and its other labels. More find better timings of long blocks, slower.</summary>
    private const int MostAnchors = 32, MostFollowers = 32;

    /// <summary>The openings and closings tried on each side of where an operation now stands.</summary>
    private const int BreakpointsEachWay = 2;

    /// <summary>Of a longer line only a window is timed, which keeps a step short; but never fewer jobs than the least.</summary>
    private const int MostOperations = 2000, LeastWindow = 16;

    /// <summary>Multiplies the penalties until a bound is as good as a hard constraint.</summary>
    private const double HardPenaltyFactor = 1e6;

    /// <summary>How often a maximum's target is its present value, so that it is held while the other objectives fall.</summary>
    private const double SameTargetShare = 0.6;

    /// <summary>Otherwise it is from 0.7 to 1.3 times that, to try other trade-offs nearby.</summary>
    private const double LeastTarget = 0.7, TargetRange = 0.6;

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

    /// <summary>Whether an operation may delay the later operations of its job.</summary>
    private bool pushes;

    private bool CountsEnergy => energy >= 0 || cost >= 0;

    /// <summary>
    /// Times a line again for the scalarising function, and settles it. Returns false if that breaks a rule. In a flow shop
    /// each machine in turn may push the next; then, from the last to the first, each uses the slack that the next has left.
    /// </summary>
    /// <param name="chosen">The line.</param>
    /// <param name="keepsBounds">Whether no gain is worth a breach of the function's ε-constraints.</param>
    public bool Propose(int chosen, bool keepsBounds)
    {
        Linearise(keepsBounds ? HardPenaltyFactor : 1);
        line = chosen;
        var length = schedule.Jobs(line).Length;
        var count = Math.Min(length, Math.Max(LeastWindow, MostOperations / (shop.StageCount - schedule.FirstWaitingStage)));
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

        pushes = false;
        for (stage = last - 1; stage >= schedule.FirstWaitingStage; stage--)
        {
            if (!Retime(first, first + count))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Makes the cost a sum over operations. An ε-constraint becomes a Lagrange multiplier, drawn anew each time since the
    /// right one is unknown, and a maximum becomes the sum of what its terms exceed a target by.
    /// </summary>
    private void Linearise(double strictness)
    {
        var rng = context.Rng;
        for (var k = 0; k < functions.Length; k++)
        {
            var isBounded = scalarization.Penalties[k] > 0;
            var multiplier = functions[k].IsMaximum ? 1 : rng.NextDouble();
            weights[k] = scalarization.Weights[k] + (strictness * scalarization.Penalties[k] * multiplier);
            targets[k] = !functions[k].IsMaximum ? 0
                : isBounded ? (long)scalarization.Bounds[k]
                : shop.LineCount == 1 && IsMakespan(k) ? 0
                : (long)(schedule.Totals[k] * (rng.Chance(SameTargetShare) ? 1 : LeastTarget + (TargetRange * rng.NextDouble())));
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
        var fence = end < jobs.Length ? end : -1;
        end = Math.Min(end + 1, jobs.Length);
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
        for (var k = end - 1; k >= first; k--)
        {
            schedule.SetHold(line, stage, k, labels[label].Begin);
            label = labels[label].Parent;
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
            var timing = schedule[job, stage];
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
                for (var step = -BreakpointsEachWay; step < BreakpointsEachWay; step++)
                {
                    Add(opening + step >= 0 && opening + step < openings.Length ? openings[opening + step] : 0);
                    AddEnd(closing + step >= 0 && closing + step < closings.Length ? closings[closing + step] : 0);
                }

                for (var i = from; i < to && anchors.Count - to < MostAnchors; i++)
                {
                    AddEnd(anchors[i]);
                }
            }

            schedule.Work += (anchors.Count - to) * WorkEstimates.Anchor;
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
        var power = position == 0 || !CountsEnergy ? null : shop.Energy.Machines[line + stage];
        ListCandidates(from, isFence ? from : to, own, setup + duration, power?.ShortestShutdown ?? long.MaxValue);

        // The predecessors before `near` lie a shutdown back, and `stopped` is the cheapest of them. Those before
        // `next` have ended.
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

            begun = slot.Begin;
            while (next < to && labels[next].End <= begun)
            {
                next++;
            }

            for (; near < next && power is not null && power.ShutsDown(begun - labels[near].End); near++)
            {
                stopped = stopped < 0 || labels[near].Cost < labels[stopped].Cost ? near : stopped;
            }

            var parent = stopped;
            var least = stopped < 0 ? double.MaxValue : labels[stopped].Cost + Restart(begun);
            var idling = position == 0 ? labels[from].Idling : Idling(begun);
            for (var i = near; i < next; i++)
            {
                var sum = labels[i].Cost + idling - labels[i].Idling;
                if (sum < least)
                {
                    parent = i;
                    least = sum;
                }
            }

            if (parent >= 0)
            {
                var price = Price(slot.ToOperation(job, line + stage, timing.Level), position);
                var label = new Label(begun, slot.End, least + price, Idling(slot.End), parent, own.Contains(begun));

                // A label is dominated if an earlier one could idle until its end for less.
                if (label.Cost - label.Idling < lowest)
                {
                    lowest = label.Cost - label.Idling;
                    labels.Add(label);
                }
            }
        }

        schedule.Work += candidates.Count * WorkEstimates.Candidate * schedule.TimingCache.Work;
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
        var seen = 0;
        for (var i = from; i < labels.Count; i++)
        {
            var label = labels[i];
            if (label.IsAnchor || followers <= MostFollowers || seen * MostFollowers % followers < MostFollowers)
            {
                labels[kept++] = label;
            }

            seen += label.IsAnchor ? 0 : 1;
        }

        CollectionsMarshal.SetCount(labels, kept);
    }

    /// <summary>What an operation costs, less the gap before it. If it pushes, its job's later ones move with it.</summary>
    private double Price(in ScheduledOperation operation, int position)
    {
        double price = 0;
        for (var k = 0; k < functions.Length; k++)
        {
            if (functions[k] is OperationObjective sum)
            {
                price += weights[k] * sum.Term(operation);
            }
            else if (pushes && !(IsMakespan(k) && position < schedule.Jobs(line).Length - 1))
            {
                var term = ((CompletionObjective)functions[k]).Term(operation.Job, operation.End + Tail(operation.Job));
                price += weights[k] * Math.Max(0, term - targets[k]);
            }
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

    /// <summary>
    /// What it would cost to idle from time 0 until a time. This and <see cref="Restart"/> are the two cases of
    /// <see cref="MachineEnergy.GapCost"/>, weighted, and split by a gap's ends so that the recurrence can keep running minima.
    /// </summary>
    private double Idling(long time) => !CountsEnergy ? 0 : shop.Energy.Machines[line + stage].Idle
        * ((energy < 0 ? 0 : weights[energy] * time) + (cost < 0 ? 0 : weights[cost] * shop.Energy.Prices.AreaUpTo(time)));

    private double Restart(long time) => shop.Energy.Machines[line + stage].ShutdownEnergy
        * ((energy < 0 ? 0 : weights[energy]) + (cost < 0 ? 0 : weights[cost] * shop.Energy.Prices.At(time)));

    /// <summary>A timing of the operations up to one: when that one runs, what all cost, and the label before it.</summary>
    private readonly record struct Label(long Begin, long End, double Cost, double Idling, int Parent, bool IsAnchor);
}
