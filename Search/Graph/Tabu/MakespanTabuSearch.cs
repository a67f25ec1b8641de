using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using static OrleansSched.Search.Graph.HeadsAndTails;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The moves for the makespan, on one random critical path. Within a critical block they are the neighbourhood N7 (Zhang et al.)
/// with the estimates of Balas and Vazacopoulos; a critical operation may also go to its best place on another machine
/// (Mastrolilli and Gambardella).
/// </summary>
internal sealed class MakespanTabuSearch(GraphTables tables, Rng rng) : TabuSearch(tables, rng)
{
    /// <summary>
    /// An estimate takes a step for each operation passed, so a longer block offers only a sample of its moves.
    /// </summary>
    private const int LongestFullBlock = 24;

    /// <summary>Likewise only about so many of a path's operations are tried on other machines.</summary>
    private const int MostReassigned = 24;

    private readonly int[] path = new int[tables.Count];

    public override int Cost => Graph.Makespan;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EstimateMoves()
    {
        var critical = CriticalPath();
        for (int first = 0, last = 0; first < critical.Length; first = last + 1, last = first)
        {
            while (last + 1 < critical.Length && Vertices[critical[last]].Next == critical[last + 1])
            {
                last++;
            }

            // Nothing can shorten a path by the order at its very beginning, or at its very end.
            var mayGainAtFront = Vertices[critical[first]].Start > 0;
            EstimateBlock(critical[first..(last + 1)], mayGainAtFront, mayGainAtRear: last + 1 < critical.Length);
        }

        for (var i = 0; Tables.HasMachineChoice && i < critical.Length; i++)
        {
            if (critical.Length <= MostReassigned || Rng.Next(critical.Length) < MostReassigned)
            {
                EstimateOtherMachines(critical[i]);
            }
        }

        Work += WorkOfAPathStep * critical.Length;
    }

    /// <summary>A random longest path, without its frozen operations.</summary>
    private ReadOnlySpan<int> CriticalPath()
    {
        var operation = None;
        for (int m = 0, found = 0; m < Tables.Machines.Length; m++)
        {
            if (Vertices[Graph.LastOn(m)].End == Graph.Makespan && Graph.LastOn(m) != None)
            {
                found++;
                operation = found == 1 || Rng.Next(found) == 0 ? Graph.LastOn(m) : operation;
            }
        }

        var first = path.Length;
        while (operation != None && !Tables.IsFrozen[operation])
        {
            path[--first] = operation;
            operation = CriticalPredecessor(Vertices[operation]);
        }

        return path.AsSpan(first);
    }

    private void EstimateBlock(ReadOnlySpan<int> block, bool mayGainAtFront, bool mayGainAtRear)
    {
        var last = block.Length - 1;
        for (var i = 1; i <= last; i++)
        {
            if (block.Length > LongestFullBlock && Rng.Next(i) >= LongestFullBlock / 2)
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

    /// <summary>The first of some consecutive operations goes behind the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateForward(ReadOnlySpan<int> run)
    {
        var operation = run[0];
        ref readonly var moved = ref Vertices[operation];
        if (!HasNoPath(moved.JobNext, run[^1]))
        {
            return;
        }

        var end = Vertices[moved.Previous].End;
        var longest = 0;
        var isTabu = false;
        foreach (var other in run[1..])
        {
            ref readonly var passed = ref Vertices[other];
            end = Max(end, HeadByJob(passed)) + passed.Duration;
            longest = Max(longest, end + TailByJob(passed));
            isTabu |= Tabu.Holds(other, operation);
        }

        end = Max(end, HeadByJob(moved)) + moved.Duration;
        longest = Max(longest, end + Max(TailByJob(moved), Vertices[Vertices[run[^1]].Next].Tail));
        Work += 2 * run.Length;
        Consider(new(operation, moved.Assignment, run[^1], longest), isTabu);
    }

    /// <summary>The last of three or more consecutive operations goes before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateBackward(ReadOnlySpan<int> run)
    {
        var operation = run[^1];
        ref readonly var moved = ref Vertices[operation];
        if (run.Length == 2 || !HasNoPath(run[0], moved.JobPrevious))
        {
            return;
        }

        var after = Vertices[run[0]].Previous;
        var end = Max(Vertices[after].End, HeadByJob(moved)) + moved.Duration;
        var longest = end + TailByJob(moved);
        var isTabu = false;
        foreach (var other in run[..^1])
        {
            ref readonly var passed = ref Vertices[other];
            end = Max(end, HeadByJob(passed)) + passed.Duration;
            longest = Max(longest, end + TailByJob(passed));
            isTabu |= Tabu.Holds(operation, other);
        }

        Work += 2 * run.Length;
        Consider(new(operation, moved.Assignment, after, Max(longest, end + Vertices[moved.Next].Tail)), isTabu);
    }

    /// <summary>
    /// The longest path through an operation at its best place on each other machine, or through the gap that it leaves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateOtherMachines(int operation)
    {
        ref readonly var moved = ref Vertices[operation];
        var tailByJob = TailByJob(moved);
        var throughGap = Vertices[moved.Previous].End + Vertices[moved.Next].Tail;
        for (var a = Tables.FirstAssignment[operation]; a < Tables.FirstAssignment[operation + 1]; a++)
        {
            var head = Max(Vertices[moved.JobPrevious].End + moved.LagBefore, Graph.Releases[a]);
            var duration = Graph.Durations[a];
            if (a == moved.Assignment || head + duration + tailByJob > BestEstimate)
            {
                continue;
            }

            var machine = Tables.Assignments[a].Machine;
            var after = LastDoneBy(machine, head);
            var next = after == None ? Graph.FirstOn(machine) : Vertices[after].Next;
            var best = new Move(None, a, None, int.MaxValue);
            for (; HasNoPath(moved.JobNext, after); Work += WorkOfAPlace)
            {
                var estimate = Max(head, Vertices[after].End) + duration + Max(tailByJob, Vertices[next].Tail);
                best = estimate < best.Estimate && HasNoPath(next, moved.JobPrevious) ? new(operation, a, after, estimate) : best;
                if (Vertices[next].Tail <= tailByJob)
                {
                    break;
                }

                after = next;
                next = Vertices[next].Next;
            }

            if (best.Operation != None)
            {
                var isTabu = Tabu.Holds(operation, None + machine);
                Consider(best with { Estimate = Max(best.Estimate, throughGap) }, isTabu, mayAspire: false);
            }
        }
    }
}
