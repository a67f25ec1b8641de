using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The incremental twin of <see cref="SerialScheduler"/>. It goes through the activity list, and times an operation again only if
/// it was edited, a predecessor's end has moved, or its resources are free at another time.
/// </summary>
internal sealed class IncrementalTiming
{
    private readonly GraphTables tables;
    private readonly Node[] nodes;
    private readonly RouteArc[] arcs;
    private readonly ActivityList list;
    private readonly int[] order, positions;
    private readonly IncrementalObjectives objectives;
    private readonly NodeTimes[] times;
    private readonly Journal<NodeTimes> journal;
    private readonly ResourceCheckpoints? resources;

    /// <summary>The objectives that price an operation by when it runs, each with its place among the terms.</summary>
    private readonly (int Index, OperationObjective Function)[] energyFunctions;
    private readonly OperationTerms[] terms;
    private readonly Journal<OperationTerms> termsJournal;

    /// <summary>A bit for each position that is yet to be timed.</summary>
    private readonly ulong[] stale;

    /// <summary>By operation: the working period in which it last lay. Within that, no calendar needs to be asked.</summary>
    private readonly (int Assignment, long From, long To)[] workingPeriods;
    private readonly long[] deadlines;
    private readonly bool isAnticipatory;
    private readonly bool isAlwaysOpen;
    private readonly long waitingHorizon;
    private long latest;
    private long keptViolation;
    private bool isTooLate;
    private int lastEdited;

    public IncrementalTiming(Problem problem, MachineSequences sequences, ActivityList list, IncrementalObjectives objectives)
    {
        var shop = problem.Shop;
        tables = GraphTables.Of(problem);
        nodes = sequences.Nodes;
        arcs = tables.Arcs;
        this.list = list;
        order = list.Order;
        positions = list.Positions;
        this.objectives = objectives;
        LatestEnds = new(problem);
        times = new NodeTimes[nodes.Length];
        journal = new(times);
        resources = shop.Has(ShopFeatures.Resources) ? new(shop) : null;
        energyFunctions =
            [.. problem.Functions.OfType<OperationObjective>().Index().Where(each => each.Item is not SetupTimeObjective)];
        terms = new OperationTerms[energyFunctions.Length > 0 ? tables.Count : 0];
        termsJournal = new(terms);
        stale = new ulong[(tables.Count / 64) + 1];
        workingPeriods = new (int, long, long)[tables.Count];
        Array.Fill(workingPeriods, (-1, 0, 0));
        deadlines = [.. Enumerable.Range(0, shop.JobCount).Select(job => shop.Deadline(job) ?? long.MaxValue / 2)];
        isAnticipatory = shop.IsAnticipatory;
        isAlwaysOpen = !shop.Has(ShopFeatures.Calendars | ShopFeatures.ResourceCalendars);
        waitingHorizon = problem.WaitingCanHelp ? Breakpoints.Of(problem).Latest : long.MaxValue;
    }

    /// <summary>By node; a machine's own ends at 0. Read-only to all but this class.</summary>
    public NodeTimes[] Times => times;

    /// <summary>
    /// The ticks by which pins and deadlines are missed, and a typical duration for each block that fits nowhere.
    /// </summary>
    public long Violation { get; private set; }

    /// <summary>The operations timed or passed over so far. Whoever charges for them resets it.</summary>
    public long Work { get; set; }

    public LatestEnds LatestEnds { get; }

    /// <summary>Timing gives up on a move once an operation after the edits ends this much after its latest end.</summary>
    public long Allowance { get; set; } = long.MaxValue;

    public Completions JobEnds => new(times, tables.Operations);

    /// <summary>When an operation's job is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long JobReady(int operation)
    {
        ref readonly var arc = ref arcs[operation];
        var ready = times[arc.Predecessor].End + arc.Gap;
        return arc.FollowsJobs ? Math.Max(ready, OtherJobsDone(operation)) : ready;
    }

    /// <summary>Forgets all times.</summary>
    public void Clear()
    {
        Keep();
        Array.Clear(times);
        Array.Clear(terms);
        Violation = 0;
        keptViolation = 0;
    }

    /// <summary>Times the edited nodes and all that follows from them.</summary>
    /// <param name="edited">The nodes.</param>
    /// <param name="mayFail">Whether to give up where a wait takes an operation past the horizon.</param>
    /// <returns>False if it gave up, for that or for the <see cref="Allowance"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Propagate(ReadOnlySpan<int> edited, bool mayFail)
    {
        latest = mayFail ? waitingHorizon : long.MaxValue;
        var first = order.Length;
        lastEdited = 0;
        foreach (var node in edited)
        {
            if (node < order.Length)
            {
                MarkStale(node);
                first = Math.Min(first, positions[node]);
                lastEdited = Math.Max(lastEdited, positions[node]);
            }
        }

        isTooLate = false;
        if (resources is not null)
        {
            PropagateWithResources(resources, list.First <= list.Last ? Math.Min(first, list.First) : first);
        }
        else
        {
            PropagateAlongArcs(first);
        }

        if (isTooLate)
        {
            Array.Clear(stale);
        }

        return !isTooLate;
    }

    public void Keep()
    {
        journal.Keep();
        termsJournal.Keep();
        resources?.Keep();
        keptViolation = Violation;
    }

    public void Undo()
    {
        journal.Undo();
        termsJournal.Undo();
        resources?.Undo();
        Violation = keptViolation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PropagateAlongArcs(int first)
    {
        for (var word = first / 64; word < stale.Length; word++)
        {
            while (stale[word] != 0 && !isTooLate)
            {
                var position = (word * 64) + BitOperations.TrailingZeroCount(stale[word]);
                stale[word] &= stale[word] - 1;
                Retime(order[position], available: 0);
            }
        }
    }

    /// <summary>
    /// Goes from checkpoint to checkpoint, and jumps to the next stale operation whenever the resources are as before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PropagateWithResources(ResourceCheckpoints checkpoints, int first)
    {
        var pool = checkpoints.Pool;
        var demandSets = tables.DemandSets;
        var spacing = checkpoints.Spacing;
        while (first < order.Length && !isTooLate)
        {
            var checkpoint = first / spacing;
            var position = checkpoint * spacing;
            checkpoints.Restore(checkpoint);
            do
            {
                for (var end = Math.Min(position + spacing, order.Length); position < end; position++)
                {
                    var operation = order[position];
                    var isStale = (stale[position >> 6] & (1UL << position)) != 0;
                    stale[position >> 6] &= ~(1UL << position);
                    ref readonly var node = ref nodes[operation];
                    if (node.DemandSet == 0)
                    {
                        if (isStale)
                        {
                            Retime(operation, available: 0);
                        }

                        continue;
                    }

                    ref readonly var timed = ref times[operation];
                    var demands = demandSets[node.DemandSet];
                    var available = pool.AvailableFor(demands, node.Setup, node.Duration);
                    if (isStale || timed.Available != (available > timed.OwnReady ? available : 0))
                    {
                        Retime(operation, available);
                    }

                    pool.Take(demands, timed.Begin, timed.Start, timed.End);
                }

                Work += spacing / 2;
                checkpoint++;
            }
            while (position < order.Length && !isTooLate && checkpoints.Update(checkpoint));

            first = position <= list.Last ? Math.Max(position, Math.Min(list.First, NextStale(position))) : NextStale(position);
        }
    }

    /// <summary>No bit before the position is set.</summary>
    private int NextStale(int position)
    {
        var word = stale.AsSpan(position / 64).IndexOfAnyExcept(0UL);
        return word < 0
            ? order.Length
            : ((word + (position / 64)) * 64) + BitOperations.TrailingZeroCount(stale[word + (position / 64)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkStale(int operation)
    {
        var position = positions[operation];
        stale[position >> 6] |= 1UL << position;
    }

    /// <summary>
    /// Within a working period the timing rule is <c>begin = max(machine free, job there − anticipated setup, hold,
    /// resources)</c>. Any other case goes to <see cref="ScaledMachine.Earliest"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime(int operation, long available)
    {
        ref readonly var node = ref nodes[operation];
        ref var timed = ref times[operation];
        var jobReady = JobReady(operation);
        var machineReady = Math.Max(times[node.Previous].End, node.NotBefore);
        var own = Math.Max(machineReady, isAnticipatory ? jobReady - node.Setup : jobReady);
        var begin = Math.Max(own, available);
        var end = begin + node.Setup + node.Duration;
        var before = timed.End;
        journal.Note(operation);
        Work++;
        Violation -= timed.Violation;

        // A setup that pauses begins sooner than its length says, so resources may matter to it from its machine's time on.
        timed.OwnReady = node.CanPause ? machineReady : own;
        timed.Available = available > timed.OwnReady ? available : 0;
        var isPaused = false;
        if (node.IsPlain && (isAlwaysOpen || IsWithinWorkingPeriod(operation, node.Assignment, begin, end)))
        {
            timed.Begin = begin;
            timed.Start = begin + node.Setup;
            timed.End = end;
            timed.Violation = 0;
        }
        else
        {
            isPaused = TimeByRule(operation, Math.Max(machineReady, available), jobReady);
        }

        isTooLate |= timed.End > latest
            || (timed.End - LatestEnds.Ends[operation] > Allowance && timed.End > before && positions[operation] > lastEdited);
        if (energyFunctions.Length > 0 && !isTooLate)
        {
            Price(operation, isPaused);
        }

        ref readonly var arc = ref arcs[operation];
        timed.Violation += arc.IsLast ? Math.Max(0, timed.End - deadlines[arc.Job]) : 0;
        Violation += timed.Violation;
        if (timed.End == before || isTooLate)
        {
            return;
        }

        if (node.Next < order.Length)
        {
            MarkStale(node.Next);
        }

        if (!arc.IsLast)
        {
            MarkStale(operation + 1);
            return;
        }

        objectives.Complete(arc.Job, before, timed.End);
        foreach (var successor in tables.Operations.Successors(operation))
        {
            MarkStale(successor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithinWorkingPeriod(int operation, int assignment, long begin, long end)
    {
        ref readonly var known = ref workingPeriods[operation];
        return known.Assignment == assignment && begin >= known.From && end <= known.To;
    }

    /// <summary>Returns whether the operation pauses.</summary>
    private bool TimeByRule(int operation, long ready, long jobReady)
    {
        ref readonly var node = ref nodes[operation];
        ref var timed = ref times[operation];
        var candidate = tables.Assignments[node.Assignment].Candidate;
        var machine = tables.Machines[node.Machine];
        var slot = machine.Earliest(candidate, node.Setup, node.Duration, ready, jobReady);
        var pin = machine.PinnedStart(candidate);
        timed.Begin = slot.Begin;
        timed.Start = slot.Start;
        timed.End = slot.End;
        timed.Violation = !slot.IsBroken ? 0 : pin >= 0 && slot.Start > pin ? slot.Start - pin : (long)tables.MeanDuration;
        if (node.IsPlain && !IsWithinWorkingPeriod(operation, node.Assignment, slot.Begin, slot.Begin))
        {
            var (from, to) = machine.Calendar.WorkingPeriod(slot.Begin);
            foreach (var demand in machine.Demands(candidate))
            {
                var calendar = tables.Shop.Resources.Calendars[demand.Resource];
                var (opens, closes) = calendar.IsAlwaysOpen ? (from, to) : calendar.WorkingPeriod(slot.Begin);
                from = Math.Max(from, opens);
                to = Math.Min(to, closes);
            }

            workingPeriods[operation] = (node.Assignment, from, to);
        }

        return slot.IsPaused;
    }

    private void Price(int operation, bool isPaused)
    {
        ref readonly var node = ref nodes[operation];
        ref readonly var timed = ref times[operation];
        var gapFrom = node.Previous < order.Length ? times[node.Previous].End : timed.Begin;
        var scheduled = new ScheduledOperation(
            arcs[operation].Job, node.Machine, node.Level, gapFrom, timed.Begin, timed.Start, timed.End)
        {
            Candidate = tables.Assignments[node.Assignment].Candidate,
            IsPaused = isPaused,
        };
        var now = default(OperationTerms);
        foreach (var (index, function) in energyFunctions)
        {
            now[index] = function.Term(scheduled);
        }

        termsJournal.Note(operation);
        objectives.Replace(ref terms[operation], now);
        const int WorkOfATerm = 3;
        Work += WorkOfATerm * energyFunctions.Length;
    }

    private long OtherJobsDone(int operation)
    {
        var ready = 0L;
        foreach (var predecessor in tables.Operations.Predecessors(operation))
        {
            ready = Math.Max(ready, times[predecessor].End + tables.Shop.Lag(predecessor));
        }

        return ready;
    }

    internal readonly struct Completions(NodeTimes[] times, OperationTable operations) : ICompletions
    {
        public long this[int job] => times[operations.Last(job)].End;
    }
}
