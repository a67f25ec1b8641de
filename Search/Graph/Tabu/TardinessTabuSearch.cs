using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using static OrleansSched.Search.Graph.HeadsAndTails;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The moves for a weighted sum of lateness, on the critical path of one random late job (Mati, Dauzère-Pérès and Lahlou).
/// With the paths of all of them, the search would spend its iterations on harmless moves among the latest jobs. Each operation
/// has a tail to every job's completion, one job to a lane. A move's estimate for a job is its longest path through the moved
/// operations; if its critical path avoids those, no less than its present completion.
/// </summary>
internal sealed class TardinessTabuSearch : TabuSearch
{
    /// <summary>The tail to a job that no path leads to. Adding a whole horizon leaves it negative.</summary>
    public const int NoPath = int.MinValue / 2;

    /// <summary>The places that are tried on another machine.</summary>
    private const int Places = 3;

    /// <summary>Work is counted as if a vector held so many jobs, so that a run repeats on any processor.</summary>
    private const int JobsPerUnitOfWork = 16;

    /// <summary>The vectors in a row of lanes.</summary>
    private readonly int width;

    /// <summary>A row for each operation, one for none, and one for each job's completion.</summary>
    private readonly Vector<int>[] tails;
    private readonly Vector<int>[] references, weights, completions;
    private readonly int[] lastOperations, jobEnds, lateJobs;

    /// <summary>By operation: the row that follows it in its job.</summary>
    private readonly int[] jobRows;

    // The longest paths through a move's operations, each as an end and a row of tails: before the move, and after.
    private readonly (int End, int Row)[] before, after;
    private int cost;

    public TardinessTabuSearch(GraphTables tables, CompletionObjective function, Rng rng)
        : base(tables, rng)
    {
        var jobs = tables.Shop.JobCount;
        width = (jobs + Vector<int>.Count - 1) / Vector<int>.Count;
        lastOperations = [.. Enumerable.Range(0, jobs).Select(tables.Operations.Last)];
        jobEnds = new int[width * Vector<int>.Count];
        jobRows = [.. tables.Arcs.Select((arc, operation) => width * (arc.IsLast ? None + 1 + arc.Job : operation + 1))];
        var horizon = tables.Shop.Horizon;
        references = Row(job => (int)Math.Min(function.References[job], horizon), padding: 0);
        weights = Row(job => (int)function.Weights[job], padding: 0);
        completions = new Vector<int>[width];
        tails =
        [
            .. Enumerable.Range(-(None + 1), None + 1 + jobs).SelectMany(own => Row(job => job == own ? 0 : NoPath, NoPath)),
        ];
        lateJobs = new int[jobs];
        before = new (int, int)[3];
        after = new (int, int)[3];

        Vector<int>[] Row(Func<int, int> value, int padding) =>
        [
            .. Enumerable.Range(0, jobEnds.Length).Select(job => job < jobs ? value(job) : padding)
                .Chunk(Vector<int>.Count).Select(lanes => new Vector<int>(lanes)),
        ];
    }

    private int WorkOfARow => 1 + (lastOperations.Length / JobsPerUnitOfWork);

    public override int Cost => cost;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Refresh()
    {
        var order = Graph.Order;
        for (var position = Graph.LastChanged; position >= 0; position--)
        {
            var operation = order[position];
            ref readonly var vertex = ref Vertices[operation];
            var lag = new Vector<int>(vertex.LagAfter);
            var duration = new Vector<int>(vertex.Duration);
            var own = tails.AsSpan(operation * width, width);
            var byJob = tails.AsSpan(jobRows[operation], own.Length);
            var byMachine = tails.AsSpan(vertex.Next * width, own.Length);
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = Vector.Max(byJob[i] + lag, byMachine[i]) + duration;
            }
        }

        for (var job = 0; job < lastOperations.Length; job++)
        {
            jobEnds[job] = Vertices[lastOperations[job]].End;
        }

        var sum = Vector<int>.Zero;
        for (var i = 0; i < width; i++)
        {
            completions[i] = new(jobEnds, i * Vector<int>.Count);
            sum += Vector.Max(completions[i] - references[i], Vector<int>.Zero) * weights[i];
        }

        cost = Vector.Sum(sum);
        Work += (long)Graph.LastChanged * WorkOfARow;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void EstimateMoves()
    {
        var late = 0;
        for (var job = 0; job < lastOperations.Length; job++)
        {
            var (i, lane) = Math.DivRem(job, Vector<int>.Count);
            lateJobs[late] = job;
            late += jobEnds[job] > references[i][lane] && weights[i][lane] > 0 ? 1 : 0;
        }

        var operation = late > 0 ? lastOperations[lateJobs[Rng.Next(late)]] : None;
        while (operation != None && !Tables.IsFrozen[operation])
        {
            ref readonly var vertex = ref Vertices[operation];
            var isByMachine = WaitsForMachine(vertex);
            if (isByMachine)
            {
                EstimateSwap(vertex.Previous, operation);
            }

            if (Tables.HasMachineChoice)
            {
                EstimateOtherMachines(operation);
            }

            operation = CriticalPredecessor(vertex);
            Work += WorkOfAPathStep;
        }
    }

    private bool WaitsForMachine(in Vertex vertex) =>
        vertex.Previous != None && Vertices[vertex.Previous].End == vertex.Start && !Tables.IsFrozen[vertex.Previous];

    /// <summary>Reverses a critical arc: the neighbourhood N1 (van Laarhoven, Aarts and Lenstra).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateSwap(int first, int second)
    {
        ref readonly var one = ref Vertices[first];
        ref readonly var two = ref Vertices[second];
        if (!HasNoPath(first, two.JobPrevious))
        {
            return;
        }

        before[0] = Exit(first, one.End);
        before[1] = Exit(second, two.End);
        before[2] = (two.End, two.Next * width);
        var end = Append(0, second, Vertices[one.Previous].End);
        after[2] = (Append(1, first, end), two.Next * width);
        Consider(new(second, two.Assignment, one.Previous, Estimate(before.Length)), Tabu.Holds(second, first));
    }

    /// <summary>An operation goes to another machine, at the first few places from when its job is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateOtherMachines(int operation)
    {
        ref readonly var moved = ref Vertices[operation];
        before[0] = (moved.Start, operation * width);
        var nextHead = moved.Next == None ? 0 : Max(Vertices[moved.Previous].End, HeadByJob(Vertices[moved.Next]));
        after[2] = (nextHead, moved.Next * width);
        for (var a = Tables.FirstAssignment[operation]; a < Tables.FirstAssignment[operation + 1]; a++)
        {
            if (a == moved.Assignment)
            {
                continue;
            }

            var machine = Tables.Assignments[a].Machine;
            var head = Max(Vertices[moved.JobPrevious].End + moved.LagBefore, Graph.Releases[a]);
            var previous = LastDoneBy(machine, head);
            for (var place = 0; place < Places && HasNoPath(moved.JobNext, previous); place++)
            {
                var next = previous == None ? Graph.FirstOn(machine) : Vertices[previous].Next;
                var end = Max(head, Vertices[previous].End) + Graph.Durations[a];
                after[0] = Exit(operation, end);
                after[1] = (end, next * width);
                if (HasNoPath(next, moved.JobPrevious))
                {
                    var isTabu = Tabu.Holds(operation, None + machine);
                    Consider(new(operation, a, previous, Estimate(pathsBefore: 1)), isTabu, mayAspire: false);
                }

                if (next == None)
                {
                    break;
                }

                previous = next;
            }
        }
    }

    /// <summary>The paths that leave an operation along its job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int, int) Exit(int operation, int end) => (end + Vertices[operation].LagAfter, jobRows[operation]);

    /// <summary>Times the next operation of the new order, and returns its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(int index, int operation, int machineFree)
    {
        var end = Max(machineFree, HeadByJob(Vertices[operation])) + Vertices[operation].Duration;
        after[index] = Exit(operation, end);
        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Estimate(int pathsBefore)
    {
        var sum = Vector<int>.Zero;
        for (var i = 0; i < width; i++)
        {
            var estimate = Longest(after, i);
            var isCritical = Vector.Equals(Longest(before.AsSpan(0, pathsBefore), i), completions[i]);
            estimate = Vector.ConditionalSelect(isCritical, estimate, Vector.Max(estimate, completions[i]));
            sum += Vector.Max(estimate - references[i], Vector<int>.Zero) * weights[i];
        }

        Work += (pathsBefore + after.Length) * WorkOfARow;
        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Longest(ReadOnlySpan<(int End, int Row)> paths, int i)
    {
        var longest = Vector<int>.Zero;
        foreach (var (end, row) in paths)
        {
            longest = Vector.Max(longest, tails[row + i] + new Vector<int>(end));
        }

        return longest;
    }
}
