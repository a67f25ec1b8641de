using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The edits that all moves of operations are made of. In a flow shop each is made on every machine, so that one job order holds.
/// They return false if there is nothing to try.
/// </summary>
internal sealed class Relocation(ScheduleGraph graph, Rng rng)
{
    public const int LongestSegment = 16;

    private readonly GraphTables tables = graph.Tables;
    private readonly MachineSequences sequences = graph.Sequences;
    private readonly int[] positions = graph.List.Positions;
    private readonly int[] segment = new int[LongestSegment];
    private readonly bool isPermutation = graph.Tables.Shop.IsPermutation;

    /// <summary>Whether the last edit puts work later.</summary>
    public bool Delays { get; private set; }

    /// <summary>Moves some consecutive operations of a machine, so that they directly follow a node of any machine.</summary>
    public bool MoveSegment(int first, int length, int after)
    {
        var machine = sequences[after].Machine;
        var following = sequences[after].Next;
        if (following == first || (sequences.IsOperation(following) && tables.IsFrozen[following]))
        {
            return false;
        }

        var operation = first;
        for (var i = 0; i < length; i++)
        {
            if (operation == after || tables.IsFrozen[operation] || tables.AssignmentOn(operation, machine) < 0)
            {
                return false;
            }

            segment[i] = operation;
            operation = sequences[operation].Next;
        }

        Delays = sequences.IsOperation(after) && positions[after] > positions[first];
        if (!isPermutation)
        {
            Relink(length, after, shift: 0);
            return true;
        }

        // A job's operations, like the machines' nodes, are numbered stage by stage.
        for (var stage = 0; stage < tables.Machines.Length; stage++)
        {
            Relink(length, after, shift: stage - machine);
        }

        return true;
    }

    /// <summary>Lets two segments take each other's place. They may not touch.</summary>
    public bool SwapSegments(int one, int oneLength, int other, int otherLength)
    {
        var beforeOne = sequences[one].Previous;
        var beforeOther = sequences[other].Previous;
        return !Touches(one, oneLength, other) && !Touches(other, otherLength, one)
            && MoveSegment(one, oneLength, beforeOther) && MoveSegment(other, otherLength, beforeOne);
    }

    /// <summary>
    /// Moves an operation past a position of the list, with as many of its job's earlier or later steps as would else stop it.
    /// Each takes the place on its machine that the list gives it, so no cycle arises within routes.
    /// </summary>
    public bool Drag(int operation, int position)
    {
        var delays = position > positions[operation];
        var job = tables.Arcs[operation].Job;
        var end = delays ? tables.Operations.Last(job) + 1 : tables.Operations.First(job) - 1;
        var hasMoved = false;
        for (; operation != end && position > positions[operation] == delays; operation += delays ? 1 : -1)
        {
            var after = graph.List.LastBefore(sequences[operation].Machine, position);
            hasMoved |= MoveSegment(operation, 1, delays ? Behind(after, operation) : after);
            if (isPermutation)
            {
                break;
            }
        }

        Delays = delays;
        return hasMoved;
    }

    /// <summary>Shifts each step of a job by the same number of positions in the list.</summary>
    public bool ShiftJob(int job, int by)
    {
        var first = tables.Operations.First(job);
        var last = isPermutation ? first : tables.Operations.Last(job);
        var hasMoved = false;
        for (var i = 0; i <= last - first; i++)
        {
            var operation = by < 0 ? first + i : last - i;
            hasMoved |= MoveSegment(operation, 1, graph.List.LastBefore(sequences[operation].Machine, positions[operation] + by));
        }

        Delays = by > 0;
        return hasMoved;
    }

    /// <summary>The node some places further along a machine, or before if negative; no further than its ends.</summary>
    public int Walk(int node, int places)
    {
        for (; places > 0 && sequences.IsOperation(sequences[node].Next); places--)
        {
            node = sequences[node].Next;
        }

        for (; places < 0 && sequences.IsOperation(node); places++)
        {
            node = sequences[node].Previous;
        }

        return node;
    }

    /// <summary>0, 1, 2, … with a geometric distribution of about this mean.</summary>
    public int Distance(double mean) => (int)(rng.Exponential() * (mean + 0.5));

    /// <summary>A revisiting job's step may already have gone behind the node.</summary>
    private int Behind(int node, int operation) => sequences[node].Next == operation - 1 ? operation - 1 : node;

    private bool Touches(int first, int length, int other)
    {
        for (var i = 0; i < length && first != other; i++)
        {
            first = sequences[first].Next;
        }

        return first == other;
    }

    private void Relink(int length, int after, int shift)
    {
        after += shift;
        var machine = sequences[after].Machine;
        for (var i = 0; i < length; i++)
        {
            var operation = segment[i] + shift;
            var assignment = sequences[operation].Machine == machine
                ? sequences[operation].Assignment
                : tables.AssignmentOn(operation, machine);
            sequences.Remove(operation);
            sequences.Insert(operation, assignment, after);
            after = operation;
        }
    }
}
