using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using static OrleansSched.Search.Graph.HeadsAndTails;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Tabu search on heads and tails. Each iteration makes the move with the best estimate that is not tabu: a reversed pair may not
/// be reversed again for a while (Dell'Amico and Trubian), nor a machine that was left be taken.
/// </summary>
internal abstract class TabuSearch
{
    /// <summary>What a step along a critical path, and a place tried on a machine, cost in updates of one head.</summary>
    protected const int WorkOfAPathStep = 4, WorkOfAPlace = 3;

    /// <summary>
    /// A pair stays tabu for a random number of iterations in this range. Shorter lets the search cycle; longer blocks it.
    /// </summary>
    private const int LeastTenure = 3, MostTenure = 9;

    /// <summary>A machine that was left stays tabu for between this many iterations and twice as many.</summary>
    private const int MachineTenure = 6;

    /// <summary>
    /// Beyond so many operations a critical path offers more moves to cycle among, and the tenure grows by this power.
    /// </summary>
    private const double OperationsOfLeastTenure = 400, TenureGrowth = 0.6;

    private readonly double tenureScale;

    // The best move that is allowed and a random one that is not, with the number that each was drawn from.
    private Move chosen, fallback;
    private int ties, tabuMoves;
    private int aspiration;

    protected TabuSearch(GraphTables tables, Rng rng)
    {
        Tables = tables;
        Rng = rng;
        Graph = new(tables);
        Vertices = Graph.Vertices;
        None = Graph.None;
        tenureScale = Math.Max(1, PortableMath.Pow(tables.Count / OperationsOfLeastTenure, TenureGrowth));
    }

    public HeadsAndTails Graph { get; }

    /// <summary>The objective of the present schedule.</summary>
    public abstract int Cost { get; }

    /// <summary>The operations that estimates and updates have passed. Whoever charges for them resets it.</summary>
    public long Work { get; set; }

    public TabuList Tabu { get; } = new();

    protected GraphTables Tables { get; }

    protected Rng Rng { get; }

    protected Vertex[] Vertices { get; }

    protected int None { get; }

    /// <summary>The estimate of the best allowed move so far in this iteration.</summary>
    protected int BestEstimate => chosen.Estimate;

    /// <inheritdoc cref="HeadsAndTails.Load"/>
    public void Load(ReadOnlySpan<int> order, ReadOnlySpan<int> assignments)
    {
        Graph.Load(order, assignments);
        Refresh();
    }

    /// <summary>Makes the best move that is not tabu, or whose estimate is below a cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate(int best)
    {
        aspiration = best;
        chosen = new(None, 0, 0, int.MaxValue);
        fallback = chosen;
        ties = 0;
        tabuMoves = 0;
        EstimateMoves();
        var move = chosen.Operation != None ? chosen : fallback;
        Work += Tables.Count;
        if (move.Operation != None)
        {
            Make(move);
        }
    }

    /// <summary>Passes each move of the neighbourhood to <see cref="Consider"/>.</summary>
    protected abstract void EstimateMoves();

    /// <summary>Brings what it keeps besides the graph up to date.</summary>
    protected virtual void Refresh()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int HeadByJob(in Vertex vertex) => Max(Vertices[vertex.JobPrevious].End + vertex.LagBefore, vertex.Release);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int TailByJob(in Vertex vertex) => Vertices[vertex.JobNext].Tail + vertex.LagAfter;

    /// <summary>A predecessor that an operation starts directly after, a random one if both are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int CriticalPredecessor(in Vertex vertex)
    {
        var isByJob = Vertices[vertex.JobPrevious].End + vertex.LagBefore == vertex.Start;
        var isByMachine = Vertices[vertex.Previous].End == vertex.Start;
        return isByJob && (!isByMachine || Rng.Chance(0.5)) ? vertex.JobPrevious : isByMachine ? vertex.Previous : None;
    }

    /// <summary>A machine's last operation that is frozen or ends by a time, and so costs nothing to follow.</summary>
    protected int LastDoneBy(int machine, int time)
    {
        var last = None;
        for (var next = Graph.FirstOn(machine); next != None && (Vertices[next].End <= time || Tables.IsFrozen[next]); Work++)
        {
            last = next;
            next = Vertices[next].Next;
        }

        return last;
    }

    /// <summary>Whether heads and tails show that no path leads from one operation to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool HasNoPath(int from, int to) => from == None || to == None || (from != to
        && (Vertices[from].End > Vertices[to].Start || Vertices[from].Tail - Vertices[from].Duration < Vertices[to].Tail
            || Vertices[from].Position > Vertices[to].Position));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Consider(in Move move, bool isTabu, bool mayAspire = true)
    {
        if (isTabu && !(mayAspire && move.Estimate < aspiration))
        {
            tabuMoves++;
            fallback = chosen.Operation == None && Rng.Next(tabuMoves) == 0 ? move : fallback;
        }
        else if (move.Estimate <= chosen.Estimate)
        {
            ties = move.Estimate < chosen.Estimate ? 1 : ties + 1;
            chosen = ties == 1 || Rng.Next(ties) == 0 ? move : chosen;
        }
    }

    private void Make(in Move move)
    {
        var operation = move.Operation;
        ref readonly var moved = ref Vertices[operation];
        var tenure = (int)(tenureScale * Rng.Between(LeastTenure, MostTenure));
        Tabu.Advance();
        if (move.Assignment != moved.Assignment)
        {
            Tabu.Add(operation, None + Graph.MachineOf(operation), Rng.Between(MachineTenure, 2 * MachineTenure));
        }
        else if (move.After != None && Vertices[move.After].Position > moved.Position)
        {
            for (var passed = move.After; passed != operation; passed = Vertices[passed].Previous)
            {
                Tabu.Add(operation, passed, tenure);
            }
        }
        else
        {
            for (var passed = moved.Previous; passed != move.After; passed = Vertices[passed].Previous)
            {
                Tabu.Add(passed, operation, tenure);
            }
        }

        Graph.Move(operation, move.Assignment, move.After);
        Refresh();
    }

    protected readonly record struct Move(int Operation, int Assignment, int After, int Estimate);
}
