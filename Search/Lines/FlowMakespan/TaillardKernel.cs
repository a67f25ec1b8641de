using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Finds the best place of many jobs at once for a flow shop's makespan, by Taillard's heads and tails with one lane for
/// each <em>job</em>. A lane times the sequence without its own job, and tries that job in every gap. With
/// heads e, tails q and processing times p, job j in gap g ends on machine m at f(m) = max(f(m − 1), e(g, m)) + p(j, m), and
/// the makespan is the greatest f(m) + q(g, m).
/// </summary>
internal abstract class TaillardKernel(int jobs)
{
    public const ShopFeatures Supported = ShopFeatures.FlowLine | ShopFeatures.Setups | ShopFeatures.Speeds;

    /// <summary>
    /// Searches ask for this many jobs at a time, whatever the vector width, so that they decide alike on every machine.
    /// </summary>
    public const int Batch = 32;

    /// <summary>
    /// For each job scanned: the least makespan with it in a gap that is not next to it. Huge if there is no such gap.
    /// </summary>
    public long[] Makespans { get; } = new long[jobs + Batch];

    /// <summary>For each job scanned: that gap, as the position of the job that it would go before.</summary>
    public int[] Gaps { get; } = new int[jobs + Batch];

    /// <summary>Whether the makespan is all that counts, and heads and tails can price it.</summary>
    public static bool Supports(Problem problem)
    {
        // The lanes hold each setup twice more, so a larger table would take too much memory.
        const long MostSetups = 24_000_000;
        var shop = problem.Shop;
        var hasSetups = shop.Machines.Any(machine => machine.HasSetups);
        var setups = (long)shop.SetupRows.Count * shop.JobCount * shop.MachineCount;
        return problem.Instance.Objectives is [Objective.Makespan]
            && shop.HasOnly(Supported) && shop.Has(ShopFeatures.FlowLine)
            && (!hasSetups || (shop.IsAnticipatory && setups <= MostSetups));
    }

    /// <summary>The kernel with the most lanes: most benchmark shops fit 16 bits.</summary>
    public static TaillardKernel For(Problem problem, VectorWidth? width = null)
    {
        var lanes = width ?? VectorWidths.Widest;
        var factory = new Factory(problem);
        var largest = Math.Max(problem.Shop.Horizon, problem.Shop.JobCount + Batch);
        return largest < ushort.MaxValue ? lanes.Create<ushort, TaillardKernel>(factory)
            : largest < int.MaxValue ? lanes.Create<int, TaillardKernel>(factory)
            : lanes.Create<long, TaillardKernel>(factory);
    }

    /// <summary>
    /// Scans the jobs from <paramref name="first"/> to <paramref name="last"/>, in or out of the sequence. Of equal gaps, one
    /// near <paramref name="pivot"/> wins.
    /// </summary>
    public abstract void Scan(ReadOnlySpan<int> sequence, int first, int last, int pivot);

    public abstract long Makespan(ReadOnlySpan<int> sequence);

    private sealed class Factory(Problem problem) : ILanesFactory<TaillardKernel>
    {
        public TaillardKernel Create<T, TLanes>()
            where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
            where TLanes : unmanaged, ILanes<TLanes, T> => new TaillardKernel<T, TLanes>(problem);
    }
}

internal sealed class TaillardKernel<T, TLanes>(Problem problem) : TaillardKernel(problem.Shop.JobCount)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly FlowTables<T, TLanes> tables = Shared<FlowTables<T, TLanes>>.Of(problem, key => new(key.LineShop));
    private readonly int none = problem.Shop.JobCount;
    private readonly int machines = problem.Shop.MachineCount;

    // Row g: when each machine is free before gap g.
    private readonly AlignedBuffer<TLanes> heads = new((problem.Shop.JobCount + 1) * problem.Shop.MachineCount);

    // For each machine: the longest path from the start of the job after the current gap to the end.
    private readonly AlignedBuffer<TLanes> tails = new(problem.Shop.MachineCount);
    private readonly T[] clocks = new T[problem.Shop.MachineCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Makespan(ReadOnlySpan<int> sequence)
    {
        var machineFree = clocks.AsSpan();
        machineFree.Clear();
        var previous = none;
        foreach (var job in sequence)
        {
            var setups = tables.Setups(tables.Rows[previous], tables.Rows[job]);
            var durations = tables.Durations(job);
            var end = T.Zero;
            for (var m = 0; m < machineFree.Length; m++)
            {
                end = OneLane<T>.Max(new(end), new(machineFree[m] + setups[m])).Value + durations[m];
                machineFree[m] = end;
            }

            previous = job;
        }

        return long.CreateTruncating(machineFree[^1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scan(ReadOnlySpan<int> sequence, int first, int last, int pivot)
    {
        Span<TLanes> found = stackalloc TLanes[2];
        for (var group = first / TLanes.Count; group <= last / TLanes.Count; group++)
        {
            var own = TLanes.Indices + TLanes.All(T.CreateTruncating(group * TLanes.Count));
            var best = TLanes.All(T.MaxValue);
            var bestGap = default(TLanes);
            for (var k = 0; k < sequence.Length; k++)
            {
                AdvanceHeads(sequence, k, own);
            }

            tails.Span.Clear();
            for (var gap = sequence.Length; gap >= 0; gap--)
            {
                var before = At(sequence, gap - 1);
                var after = At(sequence, gap);
                if (gap < sequence.Length)
                {
                    RetreatTails(sequence, gap, own);
                }

                var makespan = Insert(group, gap, before, after);
                makespan = TLanes.Select(
                    Is(own, before), TLanes.All(T.MaxValue), TLanes.Select(Is(own, after), TLanes.All(T.MaxValue), makespan));
                var here = TLanes.All(T.CreateTruncating(gap));
                bestGap = gap >= pivot
                    ? TLanes.Select(TLanes.Greater(makespan, best), bestGap, here)
                    : TLanes.Select(TLanes.Greater(best, makespan), here, bestGap);
                best = TLanes.Min(best, makespan);
            }

            found[0] = best;
            found[1] = bestGap;
            var cells = MemoryMarshal.Cast<TLanes, T>(found);
            for (var lane = 0; lane < TLanes.Count; lane++)
            {
                Makespans[(group * TLanes.Count) + lane] = cells[lane] == T.MaxValue
                    ? long.MaxValue
                    : long.CreateTruncating(cells[lane]);
                Gaps[(group * TLanes.Count) + lane] = int.CreateTruncating(cells[TLanes.Count + lane]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Is(TLanes own, int job) => TLanes.Equal(own, TLanes.All(T.CreateTruncating(job)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int At(ReadOnlySpan<int> sequence, int position) =>
        (uint)position < (uint)sequence.Length ? sequence[position] : none;

    /// <summary>
    /// e(k + 1, m) = max(e(k + 1, m − 1), e(k, m) + setup) + p.
    /// The job's own lane keeps its heads; the lane of the job before it takes the setup from the one before that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdvanceHeads(ReadOnlySpan<int> sequence, int k, TLanes own)
    {
        var job = sequence[k];
        var previous = At(sequence, k - 1);
        var rows = tables.Rows;
        var durations = tables.Durations(job);
        var machineFree = heads.Span.Slice(k * machines, durations.Length);
        var next = heads.Span.Slice((k + 1) * machines, durations.Length);
        var skips = Is(own, job);
        var end = default(TLanes);
        if (!tables.HasSetups)
        {
            for (var m = 0; m < durations.Length; m++)
            {
                end = TLanes.Max(end, machineFree[m]) + TLanes.All(durations[m]);
                next[m] = TLanes.Select(skips, machineFree[m], end);
            }

            return;
        }

        var usual = tables.Setups(rows[previous], rows[job])[..durations.Length];
        var bridging = tables.Setups(rows[At(sequence, k - 2)], rows[job])[..durations.Length];
        var bridges = Is(own, previous);
        for (var m = 0; m < durations.Length; m++)
        {
            end = TLanes.Max(end, machineFree[m] + TLanes.Select(bridges, TLanes.All(bridging[m]), TLanes.All(usual[m])))
                + TLanes.All(durations[m]);
            next[m] = TLanes.Select(skips, machineFree[m], end);
        }
    }

    /// <summary>The mirror image of <see cref="AdvanceHeads"/>, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RetreatTails(ReadOnlySpan<int> sequence, int k, TLanes own)
    {
        var job = sequence[k];
        var following = At(sequence, k + 1);
        var rows = tables.Rows;
        var durations = tables.Durations(job);
        var rest = tails.Span[..durations.Length];
        var skips = Is(own, job);
        var tail = default(TLanes);
        if (!tables.HasSetups)
        {
            for (var m = durations.Length - 1; m >= 0; m--)
            {
                tail = TLanes.Max(tail, rest[m]) + TLanes.All(durations[m]);
                rest[m] = TLanes.Select(skips, rest[m], tail);
            }

            return;
        }

        var usual = tables.Setups(rows[job], rows[following])[..durations.Length];
        var bridging = tables.Setups(rows[job], rows[At(sequence, k + 2)])[..durations.Length];
        var bridges = Is(own, following);
        for (var m = durations.Length - 1; m >= 0; m--)
        {
            tail = TLanes.Max(tail, rest[m] + TLanes.Select(bridges, TLanes.All(bridging[m]), TLanes.All(usual[m])))
                + TLanes.All(durations[m]);
            rest[m] = TLanes.Select(skips, rest[m], tail);
        }
    }

    /// <summary>The makespan with each lane's job in a gap: the longest of head, job and tail over the machines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLanes Insert(int group, int gap, int before, int after)
    {
        var durations = tables.LaneDurations(group);
        var machineFree = heads.Span.Slice(gap * machines, durations.Length);
        var rest = tails.Span[..durations.Length];
        TLanes end = default, makespan = default;
        if (!tables.HasSetups)
        {
            for (var m = 0; m < durations.Length; m++)
            {
                end = TLanes.Max(end, machineFree[m]) + durations[m];
                makespan = TLanes.Max(makespan, end + rest[m]);
            }

            return makespan;
        }

        var into = tables.SetupsIn(group, tables.Rows[before])[..durations.Length];
        var outOf = tables.SetupsOut(group, tables.Rows[after])[..durations.Length];
        for (var m = 0; m < durations.Length; m++)
        {
            end = TLanes.Max(end, machineFree[m] + into[m]) + durations[m];
            makespan = TLanes.Max(makespan, end + outOf[m] + rest[m]);
        }

        return makespan;
    }
}
