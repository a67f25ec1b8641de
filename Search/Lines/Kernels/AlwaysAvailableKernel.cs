using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// The lanes for machines that are always available, when only completions count. A machine's clock is then its <em>load</em>,
/// its setups and processing so far, plus its idle time; and that is the most idle time that any of its jobs has forced. So
/// C_k = max(C_(k−1), r_k) + s_k + p_k becomes a prefix sum and a prefix maximum:
/// C_k = load_k + max over i ≤ k of (r_i − load_(i−1)).
/// </summary>
internal sealed class AlwaysAvailableKernel<T, TLanes> : LaneKernel<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>The load before each position.</summary>
    private readonly Rows<T> loads;

    /// <summary>What to add to a job's arrival, to get the idle time that it forces.</summary>
    private readonly Rows<T> lifts;

    /// <summary>For each step of the diagonal, two masks: the lane whose turn it is, and those that still wait.</summary>
    private readonly AlignedBuffer<TLanes> turns = new(2 * TLanes.Count);

    public AlwaysAvailableKernel(Criteria criteria)
        : base(criteria)
    {
        loads = new(Stages, Shop.Releases.Length);
        lifts = new(Stages, Shop.Releases.Length);
        for (var k = 0; k < TLanes.Count; k++)
        {
            turns.Span[2 * k] = TLanes.Equal(TLanes.Indices, TLanes.All(T.CreateTruncating(k)));
            turns.Span[(2 * k) + 1] = TLanes.Greater(TLanes.Indices, TLanes.All(T.CreateTruncating(k)));
        }
    }

    /// <summary>All bits set if a setup waits for its job.</summary>
    private TLanes Waits => TLanes.All(Shop.IsAnticipatory ? T.Zero : T.AllBitsSet);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Walk(int line, ReadOnlySpan<int> jobs, int[] levels)
    {
        for (var stage = 0; stage < Stages; stage++)
        {
            var machine = Shop.Machines[line + stage];
            Rows.Gather<T>(machine.Durations, GatherSetups(machine, stage, jobs, levels, 0), ref lifts.At(stage, 0));
            WalkStage(stage, jobs.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void RunStages(int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int from)
    {
        var waits = Waits;
        var times = SegmentTimes.Span[..segment.Length];
        for (var stage = 0; stage < Stages; stage++)
        {
            var machine = Shop.Machines[line + stage];
            var machineFree = TLanes.Load(ref Clocks.At(stage + 1, from), 0);
            for (var i = 0; i < times.Length; i++)
            {
                var setup = SegmentSetup(machine, stage, segment, i, from);
                var duration = TLanes.All(machine.Durations[Operation(machine, stage, segment[i], levels)]);
                machineFree = TLanes.Max(machineFree + setup, times[i] + (setup & waits)) + duration;
                times[i] = machineFree;
            }

            var longerSetup = TLanes.Load(ref SetupsOut.At(stage, from), 0) - TLanes.Load(ref Setups.At(stage, from), 0);
            var idle = machineFree + longerSetup - TLanes.Load(ref loads.At(stage, from), 0);
            RunSuffix(stage, from, jobs.Length - from, idle, laterStart: longerSetup & waits);
        }
    }

    /// <summary>Each lane with the one some places below it; the lowest lanes, which have none, with the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Below(TLanes a, int places) =>
        TLanes.Pick(a, TLanes.Max(TLanes.Indices - TLanes.All(T.CreateTruncating(places)), default));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes AddBelow(TLanes a, int places) =>
        places < TLanes.Count
            ? a + (Below(a, places) & TLanes.Greater(TLanes.Indices, TLanes.All(T.CreateTruncating(places - 1))))
            : a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes MaxBelow(TLanes a, int places) => places < TLanes.Count ? TLanes.Max(a, Below(a, places)) : a;

    /// <summary>
    /// Here lanes are consecutive positions, and the prefix sum and maximum take four doubling steps each (Hillis and Steele).
    /// The lifts come in as durations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkStage(int stage, nint length)
    {
        ref var setups = ref Setups.At(stage, 0);
        ref var liftRow = ref lifts.At(stage, 0);
        ref var loadRow = ref loads.At(stage, 1);
        ref var jobReady = ref Clocks.At(stage, 1);
        ref var ends = ref Clocks.At(stage + 1, 1);
        var waits = Waits;
        var last = TLanes.All(T.CreateTruncating(TLanes.Count - 1));
        TLanes load = default, idle = default;
        for (nint k = 0; k < length; k += TLanes.Count)
        {
            var setup = TLanes.Load(ref setups, k);
            var duration = TLanes.Load(ref liftRow, k);
            load = TLanes.Pick(load, last) + AddBelow(AddBelow(AddBelow(AddBelow(setup + duration, 1), 2), 4), 8);
            var lift = duration + (setup & waits) - load;
            idle = TLanes.Max(
                TLanes.Pick(idle, last), MaxBelow(MaxBelow(MaxBelow(MaxBelow(TLanes.Load(ref jobReady, k) + lift, 1), 2), 4), 8));
            TLanes.Store(lift, ref liftRow, k);
            TLanes.Store(load, ref loadRow, k);
            TLanes.Store(idle + load, ref ends, k);
        }
    }

    /// <summary>
    /// Runs the jobs after the segment. A lane's idle time is its clock less the walk's load; <paramref name="laterStart"/>
    /// delays its first job.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunSuffix(int stage, int from, nint length, TLanes idle, TLanes laterStart)
    {
        ref var time = ref MemoryMarshal.GetReference(SuffixTimes.Span);
        ref var turn = ref MemoryMarshal.GetReference(turns.Span);
        ref var lift = ref lifts.At(stage, from);
        ref var load = ref loads.At(stage, from + 1);
        nint k = 0;
        for (var diagonal = Math.Min(TLanes.Count, length); k < diagonal;
            k++, time = ref Unsafe.Add(ref time, 1), turn = ref Unsafe.Add(ref turn, 2))
        {
            var forced = time + TLanes.All(Unsafe.Add(ref lift, k)) + (turn & laterStart);
            idle = TLanes.Max(idle, TLanes.Select(Unsafe.Add(ref turn, 1), TLanes.All(T.MinValue), forced));
            time = idle + TLanes.All(Unsafe.Add(ref load, k));
        }

        for (; k < length; k++, time = ref Unsafe.Add(ref time, 1))
        {
            idle = TLanes.Max(idle, time + TLanes.All(Unsafe.Add(ref lift, k)));
            time = idle + TLanes.All(Unsafe.Add(ref load, k));
        }
    }
}
