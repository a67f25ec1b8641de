using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A topological order of the disjunctive graph. Operations are timed in this order, and it says who gets a resource first. After
/// an edit of the machines' sequences only the stretch between the ends of the new backward arcs is ordered again.
/// </summary>
internal sealed class ActivityList
{
    private readonly GraphTables tables;
    private readonly Node[] nodes;
    private readonly int[] order, positions, machines;

    /// <summary>The order before the edit, within the changed stretch.</summary>
    private readonly int[] saved;

    // The depth-first search: what it reads, its stack, and how far each operation has come.
    private readonly int[] source, stack;
    private readonly Visit[] visits;
    private readonly long[] keys;

    public ActivityList(GraphTables tables, MachineSequences sequences)
    {
        this.tables = tables;
        nodes = sequences.Nodes;
        order = new int[tables.Count];
        positions = new int[tables.Count];
        machines = new int[tables.Count];
        saved = new int[tables.Count];
        source = new int[tables.Count];
        stack = new int[tables.Count];
        visits = new Visit[nodes.Length];
        keys = new long[tables.Count];
    }

    private enum Visit : byte
    {
        /// <summary>Outside the stretch, or placed.</summary>
        Settled,
        Waiting,
        OnStack,
    }

    /// <summary>The operations by position. Read-only to all but this class.</summary>
    public int[] Order => order;

    /// <summary>The positions by operation. Read-only to all but this class.</summary>
    public int[] Positions => positions;

    /// <summary>The first position that the edit has changed; past <see cref="Last"/> if there is none.</summary>
    public int First { get; private set; }

    public int Last { get; private set; } = -1;

    /// <summary>
    /// The last operation on a machine before a position, as of the last kept edit; the machine's node if none is.
    /// </summary>
    public int LastBefore(int machine, int position)
    {
        var found = machines.AsSpan(0, Math.Clamp(position, 0, machines.Length)).LastIndexOf(machine);
        return found < 0 ? tables.Count + machine : order[found];
    }

    /// <summary>Begins with any order of the operations, which <see cref="Sort"/> must then make topological.</summary>
    public void Reset(ReadOnlySpan<int> operations)
    {
        operations.CopyTo(order);
        First = 0;
        Last = order.Length - 1;
        Renumber();
    }

    /// <summary>Orders all operations by rising keys, as far as the arcs allow. False if those form a cycle.</summary>
    public bool Sort<T>(T state, Func<T, int, long> key)
    {
        Open(0, order.Length - 1);
        for (var position = 0; position < order.Length; position++)
        {
            keys[position] = key(state, source[position]);
        }

        keys.AsSpan().Sort(source.AsSpan());
        return Place(isBackward: false);
    }

    /// <summary>Makes the order topological again after an edit. False if the arcs form a cycle.</summary>
    /// <param name="edited">The nodes with new neighbours.</param>
    /// <param name="delays">
    /// Whether the edit puts work later. Its successors then give way, and else its predecessors come forward.
    /// </param>
    /// <param name="moved">An operation to be given another position first; negative for none.</param>
    /// <param name="target">That position.</param>
    public bool Repair(ReadOnlySpan<int> edited, bool delays, int moved = -1, int target = 0)
    {
        var first = moved < 0 ? order.Length : Math.Min(target, positions[moved]);
        var last = moved < 0 ? -1 : Math.Max(target, positions[moved]);
        foreach (var node in edited)
        {
            var next = nodes[node].Next;
            if (node < tables.Count && next < tables.Count && positions[node] > positions[next])
            {
                first = Math.Min(first, positions[next]);
                last = Math.Max(last, positions[node]);
            }
        }

        if (first > last)
        {
            return true;
        }

        Open(first, last);
        if (moved >= 0)
        {
            Segments.Move(source, positions[moved], target);
        }

        return Place(delays);
    }

    public void Keep(ReadOnlySpan<int> edited)
    {
        for (var position = First; position <= Last; position++)
        {
            machines[position] = nodes[order[position]].Machine;
        }

        foreach (var node in edited)
        {
            if (node < tables.Count)
            {
                machines[positions[node]] = nodes[node].Machine;
            }
        }

        Close();
    }

    public void Undo()
    {
        if (First <= Last)
        {
            saved.AsSpan(First..(Last + 1)).CopyTo(order.AsSpan(First));
            Renumber();
        }

        Close();
    }

    private void Open(int first, int last)
    {
        First = first;
        Last = last;
        order.AsSpan(first..(last + 1)).CopyTo(saved.AsSpan(first));
        order.AsSpan(first..(last + 1)).CopyTo(source.AsSpan(first));
    }

    private void Close()
    {
        First = 0;
        Last = -1;
    }

    private void Renumber()
    {
        for (var position = First; position <= Last; position++)
        {
            positions[order[position]] = position;
        }
    }

    /// <summary>
    /// Fills the stretch from the source by depth-first search: an operation is placed once all its predecessors are, or from the
    /// far end once all its successors are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Place(bool isBackward)
    {
        var stretch = source.AsSpan(First..(Last + 1));
        foreach (var operation in stretch)
        {
            visits[operation] = Visit.Waiting;
        }

        var step = isBackward ? -1 : 1;
        var position = isBackward ? Last : First;
        for (var i = 0; i < stretch.Length; i++)
        {
            var operation = stretch[isBackward ? stretch.Length - 1 - i : i];
            for (var depth = 0; visits[operation] != Visit.Settled;)
            {
                var other = isBackward ? UnplacedSuccessor(operation) : UnplacedPredecessor(operation);
                if (other < 0)
                {
                    visits[operation] = Visit.Settled;
                    order[position] = operation;
                    positions[operation] = position;
                    position += step;
                    operation = depth > 0 ? stack[--depth] : operation;
                }
                else if (visits[other] == Visit.OnStack)
                {
                    return Abandon(stretch);
                }
                else
                {
                    visits[operation] = Visit.OnStack;
                    stack[depth++] = operation;
                    operation = other;
                }
            }
        }

        return true;
    }

    private bool Abandon(ReadOnlySpan<int> stretch)
    {
        foreach (var operation in stretch)
        {
            visits[operation] = Visit.Settled;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int UnplacedPredecessor(int operation)
    {
        ref readonly var arc = ref tables.Arcs[operation];
        var onMachine = nodes[operation].Previous;
        return visits[onMachine] != Visit.Settled ? onMachine
            : visits[arc.Predecessor] != Visit.Settled ? arc.Predecessor
            : arc.FollowsJobs ? Unplaced(tables.Operations.Predecessors(operation))
            : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int UnplacedSuccessor(int operation)
    {
        var onMachine = nodes[operation].Next;
        return visits[onMachine] != Visit.Settled ? onMachine
            : tables.Arcs[operation].IsLast ? Unplaced(tables.Operations.Successors(operation))
            : visits[operation + 1] != Visit.Settled ? operation + 1
            : -1;
    }

    private int Unplaced(ReadOnlySpan<int> operations)
    {
        foreach (var operation in operations)
        {
            if (visits[operation] != Visit.Settled)
            {
                return operation;
            }
        }

        return -1;
    }
}
