using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Graph;

/// <summary>One operation of <see cref="HeadsAndTails"/>. A missing neighbour is the node after the last operation.</summary>
internal struct Vertex
{
    /// <summary>
    /// Its head plus its duration: <c>max(end of job predecessor + lag, end of machine predecessor, release) + p</c>.
    /// </summary>
    public int End;

    /// <summary>
    /// The longest path from its start on: <c>max(lag + tail of job successor, tail of machine successor) + p</c>.
    /// </summary>
    public int Tail;
    public int Duration;

    /// <summary>It starts no sooner: its job's release, its machine's frozen time, or its pin.</summary>
    public int Release;
    public int JobPrevious, JobNext, Previous, Next;

    /// <summary>The lags of the arcs from its job predecessor and to its job successor.</summary>
    public int LagBefore, LagAfter;
    public int Assignment;
    public int Position;

    public readonly int Start => End - Duration;
}

/// <summary>
/// The disjunctive graph of a shop without calendars, setups and resources, where the makespan is its longest path. It keeps a
/// topological order, so after a move heads are computed only from the first changed position on, and tails back from the last.
/// </summary>
internal sealed class HeadsAndTails
{
    private readonly GraphTables tables;
    private readonly Vertex[] vertices;
    private readonly int[] order, buffer;
    private readonly bool[] isMarked;

    /// <summary>By machine: its first and its last operation.</summary>
    private readonly int[] firsts, lasts;

    public HeadsAndTails(GraphTables tables)
    {
        this.tables = tables;
        None = tables.Count;
        vertices = new Vertex[None + 1];
        order = new int[None];
        buffer = new int[None];
        isMarked = new bool[None + 1];
        firsts = new int[tables.Machines.Length];
        lasts = new int[tables.Machines.Length];
        Durations = Array.ConvertAll(
            tables.Assignments,
            each => (int)tables.Machines[each.Machine].Duration(each.Candidate, tables.Machines[each.Machine].FastestLevel));
        Releases = new int[Durations.Length];
        for (var operation = 0; operation < None; operation++)
        {
            var arc = tables.Arcs[operation];
            ref var vertex = ref vertices[operation];
            vertex.JobPrevious = arc.Predecessor;
            vertex.JobNext = arc.IsLast ? None : operation + 1;
            vertex.LagBefore = (int)arc.Gap;
            vertex.LagAfter = arc.IsLast ? 0 : (int)tables.Shop.Lag(operation);
            for (var a = tables.FirstAssignment[operation]; a < tables.FirstAssignment[operation + 1]; a++)
            {
                var (m, candidate, _, _) = tables.Assignments[a];
                Releases[a] = (int)Math.Max(tables.Machines[m].NotBefore(candidate), tables.Machines[m].PinnedStart(candidate));
            }
        }
    }

    /// <summary>The node that stands for no operation. Its end and its tail are 0.</summary>
    public int None { get; }

    /// <summary>Read-only to all but this class.</summary>
    public Vertex[] Vertices => vertices;

    public ReadOnlySpan<int> Order => order;

    /// <summary>By assignment.</summary>
    public int[] Durations { get; }

    /// <summary>By assignment.</summary>
    public int[] Releases { get; }

    public int Makespan { get; private set; }

    /// <summary>After this position, the last move has changed no tail.</summary>
    public int LastChanged { get; private set; }

    /// <summary>Without a branch, which in these loops would be mispredicted half of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Max(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    public int FirstOn(int machine) => firsts[machine];

    public int LastOn(int machine) => lasts[machine];

    public int MachineOf(int operation) => tables.Assignments[vertices[operation].Assignment].Machine;

    /// <summary>Puts the operations on their machines in an order that respects the routes.</summary>
    public void Load(ReadOnlySpan<int> operations, ReadOnlySpan<int> assignments)
    {
        operations.CopyTo(order);
        Array.Fill(firsts, None);
        Array.Fill(lasts, None);
        for (var position = 0; position < order.Length; position++)
        {
            var operation = order[position];
            vertices[operation].Position = position;
            Link(operation, assignments[operation], lasts[tables.Assignments[assignments[operation]].Machine]);
        }

        Update(0, order.Length - 1);
    }

    /// <summary>Moves an operation so that it directly follows another, or comes first. That must not close a cycle.</summary>
    public void Move(int operation, int assignment, int after)
    {
        ref var vertex = ref vertices[operation];
        var machine = MachineOf(operation);
        (vertex.Previous == None ? ref firsts[machine] : ref vertices[vertex.Previous].Next) = vertex.Next;
        (vertex.Next == None ? ref lasts[machine] : ref vertices[vertex.Next].Previous) = vertex.Previous;
        Link(operation, assignment, after);
        var first = vertex.Position;
        var last = vertex.Position;
        if (after != None && vertices[after].Position > last)
        {
            last = vertices[after].Position;
            Reorder(operation, last, step: 1);
        }
        else if (vertex.Next != None && vertices[vertex.Next].Position < first)
        {
            first = vertices[vertex.Next].Position;
            Reorder(operation, first, step: -1);
        }

        Update(first, last);
    }

    /// <summary>What <see cref="Load"/> needs to give this graph again.</summary>
    public (int[] Order, int[] Assignments) Snapshot() =>
        ([.. order], [.. vertices.Take(None).Select(vertex => vertex.Assignment)]);

    public Schedule ToSchedule()
    {
        List<ScheduledOperation>[] rows = [.. tables.Machines.Select(_ => new List<ScheduledOperation>())];
        foreach (var operation in order)
        {
            var vertex = vertices[operation];
            var (m, candidate, _, _) = tables.Assignments[vertex.Assignment];
            var level = tables.Machines[m].FastestLevel;
            rows[m].Add(new(tables.Arcs[operation].Job, m, level, vertex.Start, vertex.Start, vertex.Start, vertex.End)
            {
                Candidate = candidate,
            });
        }

        return SerialScheduler.ToSchedule(tables.Shop, rows, waits: false);
    }

    private void Link(int operation, int assignment, int after)
    {
        var machine = tables.Assignments[assignment].Machine;
        ref var vertex = ref vertices[operation];
        ref var following = ref after == None ? ref firsts[machine] : ref vertices[after].Next;
        vertex.Assignment = assignment;
        vertex.Duration = Durations[assignment];
        vertex.Release = Releases[assignment];
        vertex.Previous = after;
        vertex.Next = following;
        following = operation;
        (vertex.Next == None ? ref lasts[machine] : ref vertices[vertex.Next].Previous) = operation;
    }

    /// <summary>
    /// Takes an operation to a position, with its descendants (or, backwards, its ancestors) that lie on the way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reorder(int moved, int target, int step)
    {
        var carried = 0;
        var free = vertices[moved].Position;
        for (var position = free; position != target + step; position += step)
        {
            var operation = order[position];
            ref var vertex = ref vertices[operation];
            var isCarried = step > 0
                ? isMarked[vertex.JobPrevious] | isMarked[vertex.Previous]
                : isMarked[vertex.JobNext] | isMarked[vertex.Next];
            if (isCarried || operation == moved)
            {
                isMarked[operation] = true;
                buffer[carried++] = operation;
                continue;
            }

            order[free] = operation;
            vertex.Position = free;
            free += step;
        }

        foreach (var operation in buffer.AsSpan(0, carried))
        {
            isMarked[operation] = false;
            order[free] = operation;
            vertices[operation].Position = free;
            free += step;
        }
    }

    /// <summary>Every link is an operation or <see cref="None"/>, so no index needs a check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int first, int last)
    {
        ref var all = ref MemoryMarshal.GetArrayDataReference(vertices);
        foreach (var operation in order.AsSpan(first))
        {
            ref var vertex = ref Unsafe.Add(ref all, (uint)operation);
            var byJob = Max(Unsafe.Add(ref all, (uint)vertex.JobPrevious).End + vertex.LagBefore, vertex.Release);
            vertex.End = Max(byJob, Unsafe.Add(ref all, (uint)vertex.Previous).End) + vertex.Duration;
        }

        var earlier = order.AsSpan(0, last + 1);
        for (var position = earlier.Length - 1; position >= 0; position--)
        {
            ref var vertex = ref Unsafe.Add(ref all, (uint)earlier[position]);
            var byJob = Unsafe.Add(ref all, (uint)vertex.JobNext).Tail + vertex.LagAfter;
            vertex.Tail = Max(byJob, Unsafe.Add(ref all, (uint)vertex.Next).Tail) + vertex.Duration;
        }

        var makespan = 0;
        foreach (var operation in lasts)
        {
            makespan = Max(makespan, vertices[operation].End);
        }

        Makespan = makespan;
        LastChanged = last;
    }
}
