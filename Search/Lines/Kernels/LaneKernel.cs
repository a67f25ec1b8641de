using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Prices insertions with one lane for each position. First a <em>walk</em> times the unchanged sequence. Each lane then starts
/// from the clocks that its prefix leaves, and runs the segment. From there on all lanes run the same job at the same step, so
/// its times are a broadcast: only in the first steps, the <em>diagonal</em>, do some lanes still wait for their turn.
/// </summary>
internal abstract class LaneKernel<T, TLanes> : LineKernel
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly JobTerms<T>?[] terms;
    private readonly int rowCount;

    // By position: each job's row in the setup tables, its setup's index in them, and its index in a machine's durations.
    private readonly int[] rows;
    private readonly int[] cells;
    private readonly int[] operations;

    protected LaneKernel(Criteria criteria)
        : base(criteria)
    {
        var scaled = criteria.Problem.LineShop;
        var jobs = scaled.JobCount;
        Shop = ShopTables.Of<T>(criteria.Problem);
        Stages = scaled.StageCount;
        rowCount = scaled.RowCount;
        terms =
        [
            .. criteria.All.Select(
                c => c.Function is CompletionObjective function ? new JobTerms<T>(function, c.IsMaximum, scaled.Horizon) : null),
        ];
        rows = new int[jobs];
        cells = new int[jobs];
        operations = new int[jobs];
        Clocks = new(Stages + 1, jobs);
        Setups = new(Stages, jobs);
        SetupsIn = new(Stages, jobs);
        SetupsOut = new(Stages, jobs);
        SegmentTimes = new(LongestSegment);
        SuffixTimes = new(jobs);
    }

    protected ShopTables<T> Shop { get; }

    protected int Stages { get; }

    /// <summary>
    /// Row <c>s + 1</c>: when stage <c>s</c> is free before each position. So from index 1 on, row <c>s</c> says when each job
    /// arrives there.
    /// </summary>
    protected Rows<T> Clocks { get; }

    /// <summary>The setup of the job at each position.</summary>
    protected Rows<T> Setups { get; }

    /// <summary>The segment's first setup, if it is inserted at each position.</summary>
    protected Rows<T> SetupsIn { get; }

    /// <summary>The setup of the job at each position, if it follows the segment.</summary>
    protected Rows<T> SetupsOut { get; }

    /// <summary>When the segment's jobs arrive at a stage; after it has run, their ends.</summary>
    protected AlignedBuffer<TLanes> SegmentTimes { get; }

    /// <summary>The same for the jobs from the first lane's position on.</summary>
    protected AlignedBuffer<TLanes> SuffixTimes { get; }

    private ReadOnlySpan<OneLane<T>> Completions => MemoryMarshal.Cast<T, OneLane<T>>(Clocks[Stages][1..]);

    public sealed override void SetTarget(int criterion, long target) => terms[criterion]!.SetTarget(target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Evaluate(int line, ReadOnlySpan<int> jobs, int[] levels, Span<long> values)
    {
        Prepare(jobs);
        Walk(line, jobs, levels);
        for (var c = 0; c < terms.Length; c++)
        {
            values[c] = terms[c] is { } term
                ? long.CreateTruncating(term.Add(default, jobs, Completions).Value)
                : OperationSum(c, jobs.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void PriceInsertions(
        int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)first + (ulong)(uint)count, (ulong)jobs.Length + 1);
        Prepare(jobs);
        Walk(line, jobs, levels);
        var lanes = (count + TLanes.Count - 1) / TLanes.Count * TLanes.Count;
        for (var stage = 0; stage < Stages; stage++)
        {
            GatherSegmentSetups(Shop.Machines[line + stage], stage, jobs.Length, segment, first, first + lanes);
        }

        Span<OneLane<T>> prefixes = stackalloc OneLane<T>[terms.Length];
        for (int from = first, summed = 0; from < first + count; summed = from, from += TLanes.Count)
        {
            RunLanes(line, jobs, segment, levels, from);
            for (var c = 0; c < terms.Length; c++)
            {
                if (terms[c] is { } term)
                {
                    prefixes[c] = term.Add(prefixes[c], jobs[summed..from], Completions[summed..]);
                    var value = term.Add<TLanes>(TLanes.All(prefixes[c].Value), segment, SegmentTimes.Span);
                    TLanes.StoreWide(term.Add<TLanes>(value, jobs[from..], SuffixTimes.Span), Prices(c)[(from - first)..]);
                }
                else
                {
                    TLanes.StoreWide(LaneSums(c, from), Prices(c)[(from - first)..]);
                }
            }
        }
    }

    /// <summary>Fills <see cref="Setups"/>, and <see cref="Clocks"/> from row 1 on.</summary>
    protected abstract void Walk(int line, ReadOnlySpan<int> jobs, int[] levels);

    /// <summary>
    /// Turns the time buffers from releases into completions, for the lanes from a position on. A lane before its turn may hold
    /// anything.
    /// </summary>
    protected abstract void RunStages(int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int from);

    /// <summary>A criterion that sums over operations, for the walk's jobs before a position.</summary>
    protected virtual long OperationSum(int criterion, int position) => throw new NotSupportedException();

    /// <summary>A criterion that sums over operations, for the lanes that were last run.</summary>
    protected virtual TLanes LaneSums(int criterion, int from) => throw new NotSupportedException();

    /// <summary>
    /// Fills a stage's row of <see cref="Setups"/> from a position on, and returns the jobs' indices in its machine's durations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ReadOnlySpan<int> GatherSetups(MachineTables<T> machine, int stage, ReadOnlySpan<int> jobs, int[] levels, int from)
    {
        if (machine.Table.IsEmpty)
        {
            Setups[stage][from..jobs.Length].Clear();
        }
        else
        {
            Rows.Gather(machine.Table, cells.AsSpan(from..jobs.Length), ref Setups.At(stage, from));
        }

        Setups.At(stage, 0) = jobs.IsEmpty ? T.Zero : machine.InitialSetups[rows[0]];
        for (var k = from; machine.Levels > 1 && k < jobs.Length; k++)
        {
            operations[k] = Operation(machine, stage, jobs[k], levels);
        }

        return machine.Levels > 1 ? operations.AsSpan(0, jobs.Length) : jobs;
    }

    /// <summary>An index in a machine's durations. The level is capped, so that no unchecked loop can leave the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Operation(MachineTables<T> machine, int stage, int job, int[] levels) =>
        machine.Levels == 1
            ? job
            : (job * machine.Levels) + (int)Math.Min((uint)machine.Levels - 1, (uint)levels[(job * Stages) + stage]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected TLanes SegmentSetup(MachineTables<T> machine, int stage, ReadOnlySpan<int> segment, int index, int from) =>
        index == 0
        ? TLanes.Load(ref SetupsIn.At(stage, from), 0)
        : TLanes.All(machine.Setup(Shop.Rows[segment[index - 1]], Shop.Rows[segment[index]]));

    /// <summary>Looks every job up once with checked bounds, which is what makes the unchecked loops safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(ReadOnlySpan<int> jobs)
    {
        var rowOf = Shop.Rows;
        var rowAt = rows.AsSpan(0, jobs.Length);
        var cellAt = cells.AsSpan(0, jobs.Length);
        for (int k = 0, previous = 0, size = rowCount; k < jobs.Length; k++)
        {
            var row = rowOf[jobs[k]];
            rowAt[k] = row;
            cellAt[k] = (previous * size) + row;
            previous = row;
        }

        if (Shop.HasReleases)
        {
            Rows.Gather<T>(Shop.Releases, jobs, ref Clocks.At(0, 1));
        }
    }

    /// <summary>Lanes past the last position repeat it, so that they hold times that the shop can have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherSegmentSetups(MachineTables<T> machine, int stage, int length, ReadOnlySpan<int> segment, int from, int to)
    {
        var firstRow = Shop.Rows[segment[0]];
        var start = Math.Max(0, from - 1);
        var neighbours = rows.AsSpan(start..Math.Min(to, length));
        SetupsIn.At(stage, 0) = machine.InitialSetups[firstRow];
        Rows.Gather(machine.SetupsBefore(firstRow), neighbours, ref SetupsIn.At(stage, start + 1));
        Rows.Gather(machine.SetupsAfter(Shop.Rows[segment[^1]]), neighbours, ref SetupsOut.At(stage, start));
        TLanes.Store(TLanes.All(SetupsIn.At(stage, length)), ref SetupsIn.At(stage, length), 0);
        TLanes.Store(TLanes.All(Clocks.At(stage + 1, length)), ref Clocks.At(stage + 1, length), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunLanes(int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int from)
    {
        var suffix = SuffixTimes.Span[..(jobs.Length - from)];
        ref var releases = ref Clocks.At(0, from + 1);
        for (var k = 0; k < suffix.Length; k++)
        {
            suffix[k] = TLanes.All(Unsafe.Add(ref releases, k));
        }

        for (var i = 0; i < segment.Length; i++)
        {
            SegmentTimes.Span[i] = TLanes.All(Shop.Releases[segment[i]]);
        }

        RunStages(line, jobs, segment, levels, from);

        // In a lane that inserts later, a job of the diagonal ends as it did.
        var diagonal = suffix[..Math.Min(TLanes.Count, suffix.Length)];
        ref var unchanged = ref Clocks.At(Stages, from + 1);
        var turn = TLanes.Indices;
        for (var k = 0; k < diagonal.Length; k++, turn -= TLanes.All(T.One))
        {
            diagonal[k] = TLanes.Select(TLanes.Greater(turn, default), TLanes.All(Unsafe.Add(ref unchanged, k)), diagonal[k]);
        }
    }
}
