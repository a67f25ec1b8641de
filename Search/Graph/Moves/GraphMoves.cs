using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>Draws the moves of the graph engine, in a mix that goes by the shop's features.</summary>
internal sealed class GraphMoves
{
    /// <summary>The share of moves drawn from critical paths. Where setups are an objective, most gains lie off those.</summary>
    private const double CriticalShare = 0.6, CriticalShareWithSetups = 0.1;

    /// <summary>
    /// The shares of moves that change a speed, a wait, or a turn at a resource, where the shop has such a choice.
    /// </summary>
    private const double SpeedShare = 0.15, TimeShare = 0.3, PriorityShare = 0.04;

    /// <summary>
    /// The shares of moves that shift a whole job, and that take its other steps along. Both are dear and seldom pass.
    /// </summary>
    private const double JobShare = 0.03, DragShare = 0.15;

    /// <summary>Of relocations, the shares that go to another machine, and that swap instead of inserting.</summary>
    private const double ReassignShare = 0.5, SwapShare = 0.2;

    /// <summary>With setups, the shares of relocations that take a batch, and that seek another of its family.</summary>
    private const double BatchShare = 0.5, JoinShare = 0.6;

    /// <summary>
    /// The share of batches that are taken from their first operation, and the chance of taking the next family too.
    /// </summary>
    private const double WholeBatchShare = 0.75, NextFamilyShare = 0.1;

    /// <summary>
    /// The mean places along a machine that a move goes further than it must. A far one upsets too much to pass.
    /// </summary>
    private const double CriticalReach = 0.5, PriorityReach = 0.5, Reach = 1.5, BatchReach = 6;

    private readonly ScheduleGraph graph;
    private readonly GraphTables tables;
    private readonly MachineSequences sequences;
    private readonly int[] positions;
    private readonly Rng rng;
    private readonly Relocation relocation;
    private readonly CriticalPathWalk walk;
    private readonly bool hasSetups;
    private readonly double criticalShare, speedShare, priorityShare;

    // An operation that is to take another position in the list, and that position.
    private int moved;
    private int target;

    public GraphMoves(ScheduleGraph graph, Rng rng)
    {
        this.graph = graph;
        this.rng = rng;
        tables = graph.Tables;
        sequences = graph.Sequences;
        positions = graph.List.Positions;
        relocation = new(graph, rng);
        walk = new(graph, rng);
        TimeMoves = graph.Criteria.Problem.WaitingCanHelp ? new(graph, rng) : null;
        hasSetups = tables.MeanSetupSpread > 0;
        criticalShare = hasSetups && graph.SetupObjective >= 0 ? CriticalShareWithSetups : CriticalShare;
        speedShare = tables.Shop.HasSpeedChoice ? SpeedShare : 0;
        priorityShare = tables.Shop.Has(ShopFeatures.Resources) ? PriorityShare : 0;
    }

    /// <summary>Null unless waiting can help.</summary>
    public TimeMoves? TimeMoves { get; }

    /// <summary>Whether the last move was drawn from a critical path, and so may gain in time what it loses in setups.</summary>
    public bool IsCritical { get; private set; }

    /// <inheritdoc cref="CriticalPathWalk.Reset"/>
    public void Reset() => walk.Reset();

    /// <summary>Edits the graph, which must then be settled here or undone. False if the draw gave no move.</summary>
    public bool Draw()
    {
        const int WorkOfADraw = 8;
        graph.Timing.Work += WorkOfADraw;
        moved = -1;
        var blocker = -1;
        var operation = -1;
        IsCritical = rng.Chance(graph.Violation > 0 ? CriticalShare : criticalShare) && walk.TryNext(out operation, out blocker);
        if (!(IsCritical ? DrawCritical(operation, blocker) : DrawAnywhere(tables.Movable[rng.Next(tables.Movable.Length)])))
        {
            return false;
        }

        sequences.Derive();
        return true;
    }

    /// <summary>Times the drawn move. False if it closes a cycle.</summary>
    public bool Settle() => graph.Settle(moved >= 0 ? target > positions[moved] : relocation.Delays, moved, target);

    /// <summary>Reverses a critical arc, or takes one of its ends further away: along its machine, or to another.</summary>
    private bool DrawCritical(int operation, int blocker)
    {
        if (rng.Chance(speedShare))
        {
            return ChangeSpeed(blocker >= 0 && rng.Chance(0.5) ? blocker : operation);
        }

        var movesBlocker = blocker >= 0 && rng.Chance(0.5);
        var mover = movesBlocker ? blocker : operation;
        if (blocker < 0 || (tables.AssignmentsOf(mover).Length > 1 && rng.Chance(ReassignShare)))
        {
            return Relocate(mover, OtherMachine(mover));
        }

        if (sequences[operation].Previous != blocker)
        {
            return Prioritise(mover, positions[movesBlocker ? operation : blocker]);
        }

        var further = relocation.Distance(CriticalReach);
        var after = movesBlocker ? relocation.Walk(operation, further) : relocation.Walk(blocker, -1 - further);
        return rng.Chance(DragShare)
            ? relocation.Drag(mover, movesBlocker ? positions[after] + 1 : positions[sequences[after].Next])
            : relocation.MoveSegment(mover, 1, after);
    }

    private bool DrawAnywhere(int operation)
    {
        if (TimeMoves is not null && rng.Chance(TimeShare))
        {
            TimeMoves.Propose(operation);
            return true;
        }

        if (rng.Chance(speedShare))
        {
            return ChangeSpeed(operation);
        }

        if (sequences[operation].DemandSet != 0 && rng.Chance(priorityShare))
        {
            return Prioritise(operation, positions[operation] + ListDistance(PriorityReach));
        }

        if (rng.Chance(JobShare))
        {
            return relocation.ShiftJob(tables.Arcs[operation].Job, ListDistance(Reach));
        }

        return Relocate(operation, rng.Chance(ReassignShare) ? OtherMachine(operation) : sequences[operation].Machine);
    }

    /// <summary>
    /// Takes an operation or a part of its batch to a place near in time on a machine, or trades it for what is there.
    /// </summary>
    private bool Relocate(int operation, int machine)
    {
        var first = operation;
        var length = hasSetups && rng.Chance(BatchShare) ? Batch(ref first) : 1;
        var after = machine == sequences[first].Machine
            ? sequences[first].Previous
            : graph.List.LastBefore(machine, positions[first]);
        var direction = rng.Chance(0.5) ? 1 : -1;
        if (hasSetups && rng.Chance(JoinShare))
        {
            return Join(first, length, after, direction);
        }

        var places = relocation.Distance(Reach);
        var placesOnItsMachine = direction > 0 ? length + 1 + places : -1 - places;
        after = relocation.Walk(after, machine != sequences[first].Machine ? direction * places : placesOnItsMachine);
        if (!sequences.IsOperation(after) || !rng.Chance(SwapShare))
        {
            return relocation.MoveSegment(first, length, after);
        }

        var otherLength = length > 1 ? Batch(ref after) : 1;
        return relocation.SwapSegments(first, length, after, otherLength);
    }

    /// <summary>Puts a segment beside the next operation of its family in one direction, which merges two batches.</summary>
    private bool Join(int first, int length, int node, int direction)
    {
        var family = sequences.FamilyOf(first);
        node = node == sequences[first].Previous && direction > 0 ? relocation.Walk(node, length) : node;
        node = direction > 0 ? sequences[node].Next : node;
        for (var left = 1 + relocation.Distance(BatchReach); left > 0 && sequences.IsOperation(node); left--)
        {
            if (sequences.FamilyOf(node) == family)
            {
                return relocation.MoveSegment(first, length, rng.Chance(0.5) ? node : sequences[node].Previous);
            }

            node = direction > 0 ? sequences[node].Next : sequences[node].Previous;
        }

        return false;
    }

    /// <summary>
    /// Widens an operation to its batch, the consecutive operations of its family, or to the part from it on. Without one, it
    /// takes a few that follow.
    /// </summary>
    private int Batch(ref int first)
    {
        var family = sequences.FamilyOf(first);
        var isWhole = rng.Chance(WholeBatchShare);
        while (isWhole && sequences.FamilyOf(sequences[first].Previous) == family && !tables.IsFrozen[sequences[first].Previous])
        {
            first = sequences[first].Previous;
        }

        var length = 1;
        for (var next = sequences[first].Next;
            sequences.IsOperation(next) && length < Relocation.LongestSegment;
            next = sequences[next].Next)
        {
            if (sequences.FamilyOf(next) != family && !rng.Chance(NextFamilyShare))
            {
                break;
            }

            family = sequences.FamilyOf(next);
            length++;
        }

        return length;
    }

    /// <summary>Gives an operation another position in the list, and so another turn at its resources.</summary>
    private bool Prioritise(int operation, int position)
    {
        moved = operation;
        target = Math.Clamp(position, 0, tables.Count - 1);
        return target != positions[operation];
    }

    private bool ChangeSpeed(int operation)
    {
        var levels = tables.Machines[sequences[operation].Machine].LevelCount;
        sequences.SetLevel(operation, (sequences[operation].Level + rng.Between(1, Math.Max(1, levels - 1))) % levels);
        return levels > 1;
    }

    /// <summary>A signed number of positions in the list, in which each machine runs about so many operations.</summary>
    private int ListDistance(double places) =>
        (rng.Chance(0.5) ? 1 : -1) * (1 + relocation.Distance(places * tables.Machines.Length));

    /// <summary>Another of an operation's machines, if it has one: the quicker of two draws.</summary>
    private int OtherMachine(int operation)
    {
        var choices = tables.AssignmentsOf(operation);
        if (choices.Length == 1)
        {
            return choices[0].Machine;
        }

        var own = sequences[operation].Assignment - tables.FirstAssignment[operation];
        var one = choices[(own + rng.Between(1, choices.Length - 1)) % choices.Length];
        var other = choices[(own + rng.Between(1, choices.Length - 1)) % choices.Length];
        return Duration(one) <= Duration(other) ? one.Machine : other.Machine;

        long Duration(Assignment each) => tables.Machines[each.Machine].Duration(each.Candidate, 0);
    }
}
