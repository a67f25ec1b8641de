using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Finds the best way for two neighbouring runs [a, b) and [b, c) to trade places, with one lane for each c. A lower bound
/// on the change rules out nearly all of them; the few that it leaves are priced exactly.
/// </summary>
internal sealed class BlockMoveDescent<T, TLanes>(BlockMoveLine<T, TLanes> line)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>One of the two runs is at most this long, which makes the neighbourhood O(n²) and not O(n³).</summary>
    private const int ShortRun = 16;

    // Row p: the setups from the job at p to the job at each position, gathered when first needed after a change.
    private readonly Rows<T> setupsAfter = new(line.Count, line.Count);
    private readonly long[] gatheredAt = new long[line.Count];
    private readonly Rows<T> setupsBefore = new(1, line.Count + 1);

    /// <summary>Moves that add more setup time than this are passed over: they seldom gain (Subramanian and Farias).</summary>
    public T MostAddedSetup { get; set; } = T.MaxValue >> 2;

    /// <summary>
    /// Makes the best improving exchange that begins at a position, if there is one. Adds the candidates to
    /// <paramref name="priced"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ImproveByRuns(int a, ref long priced)
    {
        var count = line.Count;
        line.GatherSetupsBefore(a, ref setupsBefore.At(0, 1));
        ref var clocks = ref MemoryMarshal.GetReference(line.Clocks);
        ref var costs = ref MemoryMarshal.GetReference(line.Costs);
        ref var slopes = ref MemoryMarshal.GetReference(line.LateWeights);
        ref var setups = ref MemoryMarshal.GetReference(line.Setups);
        var start = line.Clocks[a] + line.Setups[a];
        var totalCost = TLanes.All(line.Costs[count]);
        var totalSlope = TLanes.All(line.LateWeights[count]);
        var best = 0L;
        var bestB = 0;
        var bestC = 0;

        // Of the first run's jobs that are on time, the one with the least slack.
        var lateness = -(T.MaxValue >> 1);
        var weight = T.Zero;
        for (var b = a + 1; b < count; b++)
        {
            var late = line.Lateness[b - 1];
            if (late <= T.Zero && late > lateness && line.Weights[b - 1] > T.Zero)
            {
                lateness = late;
                weight = line.Weights[b - 1];
            }

            var joining = line.Setup(a - 1, b);
            if (joining - line.Setups[a] - line.Setups[b] > MostAddedSetup)
            {
                continue;
            }

            var after = SetupsAfter(b - 1);
            var second = TLanes.All(line.Clocks[a] + joining - line.Clocks[b] - line.Setups[b]);
            var costAtB = TLanes.All(line.Costs[b]);
            var slopeAtB = TLanes.All(line.LateWeights[b]);
            var last = b - a <= ShortRun ? count : Math.Min(count, b + ShortRun);
            priced += last - b;
            for (var c = b + 1; c <= last; c += TLanes.Count)
            {
                var clock = TLanes.Load(ref clocks, c);
                var cost = TLanes.Load(ref costs, c);
                var slope = TLanes.Load(ref slopes, c);
                var first = clock + second + TLanes.Load(ref setupsBefore.At(0, 0), c) - TLanes.All(start);
                var rest = TLanes.All(line.Clocks[b]) + first
                    + TLanes.Load(ref MemoryMarshal.GetReference(after), c) - clock - TLanes.Load(ref setups, c);

                // Each run's cost is convex in its shift, and cannot fall below 0.
                var bound = (first * (slopeAtB - TLanes.All(line.LateWeights[a])))
                    + (TLanes.Max(first + TLanes.All(lateness), default) * TLanes.All(weight))
                    + TLanes.Max(second * (slope - slopeAtB), costAtB - cost)
                    + TLanes.Max(rest * (totalSlope - slope), cost - totalCost);
                bound = TLanes.Select(TLanes.Greater(TLanes.Indices, TLanes.All(T.CreateTruncating(last - c))), default, bound);
                bound = TLanes.Select(TLanes.Greater(rest, TLanes.All(MostAddedSetup)), default, bound);
                var promising = TLanes.Greater(TLanes.All(T.CreateTruncating(best)), bound);
                for (var lanes = TLanes.Bits(promising); lanes != 0; lanes &= lanes - 1)
                {
                    var cut = c + BitOperations.TrailingZeroCount(lanes);
                    var change = Price(a, b, b, cut, best);
                    if (change < best)
                    {
                        best = change;
                        bestB = b;
                        bestC = cut;
                    }
                }
            }
        }

        return Apply(best, a, bestB, bestB, bestC);
    }

    /// <summary>Makes the best improving swap of the job at a position with a later one, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ImproveBySwap(int a, ref long priced)
    {
        var best = 0L;
        var partner = 0;
        for (var c = a + 2; c < line.Count; c++)
        {
            priced++;
            var change = line.PriceExchange(a, a + 1, c, c + 1, best - 1);
            if (change < best)
            {
                best = change;
                partner = c;
            }
        }

        return Apply(best, a, a + 1, partner, partner + 1);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private long Price(int a, int b, int c, int d, long best) => line.PriceExchange(a, b, c, d, best - 1);

    private bool Apply(long change, int a, int b, int c, int d)
    {
        if (change < 0)
        {
            line.Exchange(a, b, c, d);
            Debug.Assert(line.RecomputeLastChange() == change, "A block move did not change the cost as predicted.");
        }

        return change < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> SetupsAfter(int position)
    {
        if (gatheredAt[position] != line.Version)
        {
            gatheredAt[position] = line.Version;
            line.GatherSetupsAfter(position, ref setupsAfter.At(position, 0));
        }

        return setupsAfter[position];
    }
}
