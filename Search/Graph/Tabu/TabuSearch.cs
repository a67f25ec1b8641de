using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using static OrleansSched.Search.Graph.HeadsAndTails;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Tabu search for the makespan on one random critical path. Within a critical block it has the neighbourhood N7 (Zhang et al.)
/// with the estimates of Balas and Vazacopoulos; a critical operation may also go to its best place on another machine
/// (Mastrolilli and Gambardella). A reversed pair may not be reversed again for a while, nor a machine that was left be taken.
/// </summary>
internal sealed class TabuSearch(GraphTables tables, HeadsAndTails graph, Rng rng)
{
    private static readonly int LeastTenure = (int)Tune.Of("tmin", 3), TenureSpread = (int)Tune.Of("tspread", 6), MachineTenure = (int)Tune.Of("tmach", 10);

    /// <summary>An estimate takes a step for each operation passed, so a longer block offers only a sample of its moves.</summary>
    private const int LongestFullBlock = 24;

    /// <summary>Likewise only about so many of a path's operations are tried on other machines.</summary>
    private static readonly int MostReassigned = (int)Tune.Of("mostre", 24);

    private readonly Vertex[] vertices = graph.Vertices;
    private readonly int none = graph.None;
    private readonly TabuList tabu = new();
    private readonly int[] path = new int[tables.Count];

    // The best move that is allowed and a random one that is not, with the number that each was drawn from.
    private Move chosen, fallback;
    private int ties, tabuMoves;
    private int aspiration;

    /// <summary>The operations that estimates and updates have passed. Whoever charges for them resets it.</summary>
    public long Work { get; set; }

    public void Forget() => tabu.Clear();

    public void Persist(StateSerializer serializer) => tabu.Persist(serializer);

    /// <summary>Makes the best move that is not tabu, or whose estimate is below a makespan. False if there is no move at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Iterate(int best)
    {
        aspiration = best;
        chosen = new(none, 0, 0, int.MaxValue);
        fallback = chosen;
        ties = 0;
        tabuMoves = 0;
        var critical = CriticalPath();
        for (int first = 0, last = 0; first < critical.Length; first = last + 1, last = first)
        {
            while (last + 1 < critical.Length && vertices[critical[last]].Next == critical[last + 1])
            {
                last++;
            }

            // Nothing can shorten a path by the order at its very beginning, or at its very end.
            var mayGainAtFront = vertices[critical[first]].Start > 0;
            EstimateBlock(critical[first..(last + 1)], mayGainAtFront, mayGainAtRear: last + 1 < critical.Length);
        }

        for (var i = 0; tables.HasMachineChoice && i < critical.Length; i++)
        {
            if (critical.Length <= MostReassigned || rng.Next(critical.Length) < MostReassigned)
            {
                EstimateOtherMachines(critical[i]);
            }
        }

        var move = chosen.Operation != none ? chosen : fallback;
        Work += tables.Count + (4 * critical.Length);
        if (move.Operation != none)
        {
            Make(move);
        }

        return move.Operation != none;
    }

    /// <summary>A random longest path, without its frozen operations.</summary>
    private ReadOnlySpan<int> CriticalPath()
    {
        var operation = none;
        for (int m = 0, found = 0; m < tables.Machines.Length; m++)
        {
            if (vertices[graph.LastOn(m)].End == graph.Makespan && graph.LastOn(m) != none)
            {
                found++;
                operation = found == 1 || rng.Next(found) == 0 ? graph.LastOn(m) : operation;
            }
        }

        var first = path.Length;
        while (operation != none && !tables.IsFrozen[operation])
        {
            path[--first] = operation;
            ref readonly var vertex = ref vertices[operation];
            var isByJob = vertices[vertex.JobPrevious].End + vertex.LagBefore == vertex.Start;
            var isByMachine = vertices[vertex.Previous].End == vertex.Start;
            operation = isByJob && (!isByMachine || rng.Chance(0.5)) ? vertex.JobPrevious : isByMachine ? vertex.Previous : none;
        }

        return path.AsSpan(first);
    }

    private void EstimateBlock(ReadOnlySpan<int> block, bool mayGainAtFront, bool mayGainAtRear)
    {
        var last = block.Length - 1;
        for (var i = 1; i <= last; i++)
        {
            if (block.Length > LongestFullBlock && rng.Next(i) >= LongestFullBlock / 2)
            {
                continue;
            }

            if (mayGainAtFront || i == last)
            {
                EstimateForward(block[..(i + 1)]);
                EstimateBackward(block[..(i + 1)]);
            }

            if (mayGainAtRear && i < last)
            {
                EstimateForward(block[(last - i)..]);
                EstimateBackward(block[(last - i)..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HeadByJob(in Vertex vertex) => Max(vertices[vertex.JobPrevious].End + vertex.LagBefore, vertex.Release);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TailByJob(in Vertex vertex) => vertices[vertex.JobNext].Tail + vertex.LagAfter;

    /// <summary>Whether heads and tails show that no path leads from one operation to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasNoPath(int from, int to) => from == none || to == none || (from != to
        && (vertices[from].End > vertices[to].Start || vertices[from].Tail - vertices[from].Duration < vertices[to].Tail
            || vertices[from].Position > vertices[to].Position));

    /// <summary>The first of some consecutive operations goes behind the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateForward(ReadOnlySpan<int> run)
    {
        var operation = run[0];
        ref readonly var moved = ref vertices[operation];
        if (!HasNoPath(moved.JobNext, run[^1]))
        {
            return;
        }

        var end = vertices[moved.Previous].End;
        var longest = 0;
        var isTabu = false;
        foreach (var other in run[1..])
        {
            ref readonly var passed = ref vertices[other];
            end = Max(end, HeadByJob(passed)) + passed.Duration;
            longest = Max(longest, end + TailByJob(passed));
            isTabu |= tabu.Holds(other, operation);
        }

        end = Max(end, HeadByJob(moved)) + moved.Duration;
        longest = Max(longest, end + Max(TailByJob(moved), vertices[vertices[run[^1]].Next].Tail));
        Work += 2 * run.Length;
        Consider(new(operation, moved.Assignment, run[^1], longest), isTabu);
    }

    /// <summary>The last of three or more consecutive operations goes before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateBackward(ReadOnlySpan<int> run)
    {
        var operation = run[^1];
        ref readonly var moved = ref vertices[operation];
        if (run.Length == 2 || !HasNoPath(run[0], moved.JobPrevious))
        {
            return;
        }

        var after = vertices[run[0]].Previous;
        var end = Max(vertices[after].End, HeadByJob(moved)) + moved.Duration;
        var longest = end + TailByJob(moved);
        var isTabu = false;
        foreach (var other in run[..^1])
        {
            ref readonly var passed = ref vertices[other];
            end = Max(end, HeadByJob(passed)) + passed.Duration;
            longest = Max(longest, end + TailByJob(passed));
            isTabu |= tabu.Holds(operation, other);
        }

        Work += 2 * run.Length;
        Consider(new(operation, moved.Assignment, after, Max(longest, end + vertices[moved.Next].Tail)), isTabu);
    }

    /// <summary>The longest path through an operation at its best place on each other machine, or through the gap that it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateOtherMachines(int operation)
    {
        ref readonly var moved = ref vertices[operation];
        var tailByJob = TailByJob(moved);
        var throughGap = vertices[moved.Previous].End + vertices[moved.Next].Tail;
        for (var a = tables.FirstAssignment[operation]; a < tables.FirstAssignment[operation + 1]; a++)
        {
            var head = Max(vertices[moved.JobPrevious].End + moved.LagBefore, graph.Releases[a]);
            var duration = graph.Durations[a];
            if (a == moved.Assignment || head + duration + tailByJob > chosen.Estimate)
            {
                continue;
            }

            var machine = tables.Assignments[a].Machine;
            var after = none;
            var next = graph.FirstOn(machine);

            // Passing an operation that ends before the job is there costs nothing.
            for (; next != none && (vertices[next].End <= head || tables.IsFrozen[next]); Work++)
            {
                after = next;
                next = vertices[next].Next;
            }

            var best = new Move(none, a, none, int.MaxValue);
            for (; HasNoPath(moved.JobNext, after); Work += 3)
            {
                var estimate = Max(head, vertices[after].End) + duration + Max(tailByJob, vertices[next].Tail);
                best = estimate < best.Estimate && HasNoPath(next, moved.JobPrevious) ? new(operation, a, after, estimate) : best;
                if (vertices[next].Tail <= tailByJob)
                {
                    break;
                }

                after = next;
                next = vertices[next].Next;
            }

            if (best.Operation != none)
            {
                Consider(best with { Estimate = Max(best.Estimate, throughGap) }, tabu.Holds(operation, none + machine), mayAspire: false);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(in Move move, bool isTabu, bool mayAspire = true)
    {
        if (isTabu && !(mayAspire && move.Estimate < aspiration))
        {
            tabuMoves++;
            fallback = chosen.Operation == none && rng.Next(tabuMoves) == 0 ? move : fallback;
        }
        else if (move.Estimate <= chosen.Estimate)
        {
            ties = move.Estimate < chosen.Estimate ? 1 : ties + 1;
            chosen = ties == 1 || rng.Next(ties) == 0 ? move : chosen;
        }
    }

    private void Make(in Move move)
    {
        var operation = move.Operation;
        ref readonly var moved = ref vertices[operation];
        var tenure = LeastTenure + rng.Next(TenureSpread + 1);
        tabu.Advance();
        if (move.Assignment != moved.Assignment)
        {
            tabu.Add(operation, none + graph.MachineOf(operation), MachineTenure + rng.Next(MachineTenure + 1));
        }
        else if (move.After != none && vertices[move.After].Position > moved.Position)
        {
            for (var passed = move.After; passed != operation; passed = vertices[passed].Previous)
            {
                tabu.Add(operation, passed, tenure);
            }
        }
        else
        {
            for (var passed = moved.Previous; passed != move.After; passed = vertices[passed].Previous)
            {
                tabu.Add(passed, operation, tenure);
            }
        }

        graph.Move(operation, move.Assignment, move.After);
    }

    private readonly record struct Move(int Operation, int Assignment, int After, int Estimate);
}
