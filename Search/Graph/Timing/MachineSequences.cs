using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The disjunctive arcs: each machine's operations as a doubly linked ring, with their speeds and holds. Edits are journalled,
/// and kept or undone together. What they do to setups is known at once, before anything is timed.
/// </summary>
internal sealed class MachineSequences
{
    private readonly GraphTables tables;
    private readonly Node[] nodes;
    private readonly Journal<Node> journal;
    private readonly bool[] isEdited;
    private Sums kept;
    private Sums sums;

    public MachineSequences(GraphTables tables)
    {
        this.tables = tables;
        nodes = new Node[tables.Count + tables.Machines.Length];
        isEdited = new bool[nodes.Length];
        journal = new(nodes);
    }

    /// <summary>Read-only to all but this class.</summary>
    public Node[] Nodes => nodes;

    /// <summary>The nodes that were edited, machines' included.</summary>
    public ReadOnlySpan<int> Edited => journal.Indices;

    /// <summary>The sums as of the last <see cref="Derive"/>.</summary>
    public Sums Totals => sums;

    /// <summary>The sums before the edits.</summary>
    public Sums Kept => kept;

    public ref readonly Node this[int node] => ref nodes[node];

    public bool IsOperation(int node) => node < tables.Count;

    /// <summary>The node before a machine's first operation, and after its last.</summary>
    public int HeadOf(int machine) => tables.Count + machine;

    /// <summary>A node's row in the setup tables; negative for a machine's.</summary>
    public int FamilyOf(int node) => IsOperation(node) ? tables.Assignments[nodes[node].Assignment].Family : -1;

    /// <summary>Empties every machine.</summary>
    public void Clear()
    {
        Keep();
        Array.Clear(nodes);
        sums = default;
        kept = default;
        for (var m = 0; m < tables.Machines.Length; m++)
        {
            nodes[HeadOf(m)] = new() { Machine = m, Previous = HeadOf(m), Next = HeadOf(m) };
        }
    }

    /// <summary>Takes an operation off its machine. It must be inserted again before anything is derived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation)
    {
        ref var node = ref nodes[operation];
        Edit(node.Previous).Next = node.Next;
        Edit(node.Next).Previous = node.Previous;
    }

    /// <summary>
    /// Puts an operation directly after a node of the assignment's machine. It keeps its speed level if that has it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int operation, int assignment, int after)
    {
        ref var node = ref Edit(operation);
        node.Assignment = assignment;
        node.Machine = tables.Assignments[assignment].Machine;
        node.Level = Math.Min(node.Level, tables.Machines[node.Machine].LevelCount - 1);
        node.Previous = after;
        node.Next = nodes[after].Next;
        Edit(node.Next).Previous = operation;
        Edit(after).Next = operation;
    }

    public void SetLevel(int operation, int level) => Edit(operation).Level = level;

    public void SetHold(int operation, long hold) => Edit(operation).Hold = hold;

    /// <summary>Looks up the setup and all else that the edits decide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Derive()
    {
        foreach (var operation in journal.Indices)
        {
            if (!IsOperation(operation))
            {
                continue;
            }

            ref var node = ref nodes[operation];
            var (m, candidate, _, demandSet) = tables.Assignments[node.Assignment];
            var machine = tables.Machines[m];
            var previous = IsOperation(node.Previous)
                ? tables.Assignments[nodes[node.Previous].Assignment].Candidate
                : ScaledMachine.NoJob;
            sums.Add(node, -1);
            node.Setup = machine.Setup(previous, candidate);
            node.Duration = machine.Duration(candidate, node.Level);
            node.IsForbidden = machine.IsForbidden(previous, candidate);
            node.IsPlain = machine.PinnedStart(candidate) == ScaledMachine.Unpinned
                && !machine.IsOverlong(candidate, node.Setup + node.Duration);
            node.CanPause = machine.CanPause(candidate);
            node.NotBefore = Math.Max(node.Hold, machine.NotBefore(candidate));
            node.DemandSet = demandSet != 0 && HoldsAnything(tables.DemandSets[demandSet], node) ? demandSet : 0;
            sums.Add(node, 1);
        }
    }

    public void Keep()
    {
        ForgetEdits();
        journal.Keep();
        kept = sums;
    }

    public void Undo()
    {
        ForgetEdits();
        journal.Undo();
        sums = kept;
    }

    private static bool HoldsAnything(Demand[] demands, in Node node)
    {
        foreach (var demand in demands)
        {
            if (demand.Units(node.Setup, node.Duration) > 0)
            {
                return true;
            }
        }

        return false;
    }

    private void ForgetEdits()
    {
        foreach (var node in journal.Indices)
        {
            isEdited[node] = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Node Edit(int node)
    {
        if (!isEdited[node])
        {
            isEdited[node] = true;
            journal.Note(node);
        }

        return ref nodes[node];
    }

    /// <summary>Over all operations: their setups, their processing, and how many follow one that they may not.</summary>
    internal struct Sums
    {
        public long Setup, Processing, Forbidden;

        public void Add(in Node node, int sign)
        {
            Setup += sign * node.Setup;
            Processing += sign * node.Duration;
            Forbidden += node.IsForbidden ? sign : 0;
        }
    }
}
