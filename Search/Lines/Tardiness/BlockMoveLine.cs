using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A sequence on a machine that never idles, priced by weighted tardiness. A move only shifts blocks of jobs in time, so the
/// cost after it is Σ w_j·max(0, L_j + shift_j) over the present latenesses L_j, with one lane for each job.
/// </summary>
internal sealed class BlockMoveLine<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    private readonly MachineTables<T> machine;
    private readonly (int Row, T Duration, T Due, T Weight)[] jobData;
    private readonly bool hasTable;
    private readonly int[] jobs;
    private readonly int[] rows;
    private long costBeforeExchange;

    public BlockMoveLine(Problem problem)
    {
        var shop = problem.LineShop;
        var function = (CompletionObjective)problem.Functions[0];
        machine = ShopTables.Of<T>(problem).Machines[0];
        Count = shop.JobCount;
        hasTable = !machine.Table.IsEmpty;
        jobData = [.. Enumerable.Range(0, Count).Select(job => (
            shop.SetupRow(job),
            T.CreateChecked(shop.Machines[0].Duration(job, shop.Machines[0].FastestLevel)),
            T.CreateChecked(Math.Min(shop.Horizon, function.References[job])),
            T.CreateChecked(function.Weights[job])))];
        jobs = [.. Enumerable.Range(0, Count)];
        rows = new int[Count];
        Clocks = Row();
        Setups = Row();
        Costs = Row();
        LateWeights = Row();
        Lateness = Row();
        Weights = Row();

        T[] Row() => new T[Count + 1 + LineKernel.Slack];
    }

    public int Count { get; }

    /// <summary>The sequence. After changing it, call <see cref="Update"/>.</summary>
    public Span<int> Jobs => jobs;

    /// <summary>Changes with every update.</summary>
    public long Version { get; private set; }

    public long Cost => long.CreateTruncating(Costs[Count]);

    /// <summary>The time before each position.</summary>
    public T[] Clocks { get; }

    /// <summary>The cost of the jobs before each position.</summary>
    public T[] Costs { get; }

    /// <summary>The weight of the late jobs before each position: the slope of their cost in a shift.</summary>
    public T[] LateWeights { get; }

    public T[] Setups { get; }

    public T[] Lateness { get; }

    public T[] Weights { get; }

    /// <summary>Times the jobs again from a position on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(int from)
    {
        var clock = Clocks[from];
        var cost = Costs[from];
        var slope = LateWeights[from];
        for (var k = from; k < jobs.Length; k++)
        {
            var (row, duration, due, weight) = jobData[jobs[k]];
            rows[k] = row;
            var setup = Setup(k - 1, k);
            clock += setup + duration;
            var lateWeight = weight & OneLane<T>.Greater(new(clock), new(due)).Value;
            cost += lateWeight * (clock - due);
            slope += lateWeight;
            Setups[k] = setup;
            Lateness[k] = clock - due;
            Weights[k] = weight;
            Clocks[k + 1] = clock;
            Costs[k + 1] = cost;
            LateWeights[k + 1] = slope;
        }

        Version++;
    }

    /// <summary>What the last exchange added to the cost, which is recomputed from the sequence alone. For assertions.</summary>
    public long RecomputeLastChange()
    {
        var clock = 0L;
        var cost = 0L;
        var previous = -1;
        foreach (var job in jobs)
        {
            var (row, duration, due, weight) = jobData[job];
            var setup = previous < 0 ? machine.InitialSetups[row] : hasTable ? machine.Setup(previous, row) : T.Zero;
            clock += long.CreateTruncating(setup + duration);
            cost += long.CreateTruncating(weight) * Math.Max(0, clock - long.CreateTruncating(due));
            previous = row;
        }

        return cost - costBeforeExchange;
    }

    /// <summary>
    /// The change in cost if the runs [a, b) and [c, d) trade places, where a &lt; b ≤ c &lt; d; or some value above
    /// <paramref name="limit"/> if the change is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PriceExchange(int a, int b, int c, int d, long limit)
    {
        // How far each run moves in time, in its new order: the second run, the jobs between, the first run, and the rest.
        var clocks = Clocks;
        var setups = Setups;
        var slopes = LateWeights;
        var second = clocks[a] + Setup(a - 1, c) - clocks[c] - setups[c];
        var between = b == c ? T.Zero : clocks[d] + second + Setup(d - 1, b) - clocks[b] - setups[b];
        var first =
            (b == c ? clocks[d] + second + Setup(d - 1, a) : clocks[c] + between + Setup(c - 1, a)) - clocks[a] - setups[a];
        var rest = d == Count ? T.Zero : clocks[b] + first + Setup(b - 1, d) - clocks[d] - setups[d];

        // The cost is convex in each job's time, so its slope bounds the change from below.
        var bound = long.CreateTruncating((first * (slopes[b] - slopes[a])) + (between * (slopes[c] - slopes[b]))
            + (second * (slopes[d] - slopes[c])) + (rest * (slopes[Count] - slopes[d])));
        if (bound > limit)
        {
            return bound;
        }

        var position = TLanes.Indices + All(a);
        var sum = default(TLanes);
        for (var k = a; k < Count; k += TLanes.Count, position += All(TLanes.Count))
        {
            var shift = TLanes.Select(
                TLanes.Greater(All(c), position),
                TLanes.Select(TLanes.Greater(All(b), position), TLanes.All(first), TLanes.All(between)),
                TLanes.Select(TLanes.Greater(All(d), position), TLanes.All(second), TLanes.All(rest)));
            sum += TLanes.Max(TLanes.Load(ref Lateness[k], 0) + shift, default) * TLanes.Load(ref Weights[k], 0);
        }

        return long.CreateTruncating(TLanes.Sum(sum) - Costs[Count] + Costs[a]);
    }

    /// <summary>Makes the move that <see cref="PriceExchange"/> prices.</summary>
    public void Exchange(int a, int b, int c, int d)
    {
        NoteCost();
        Segments.Exchange(jobs, a, b, c, d);
        Update(a);
    }

    /// <summary>The setup between the jobs at two positions; -1 is the start of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Setup(int from, int to) =>
        from < 0 ? machine.InitialSetups[rows[to]] : hasTable ? machine.Setup(rows[from], rows[to]) : T.Zero;

    /// <summary>Writes, by position, the setups from the job at one position to each later one.</summary>
    public void GatherSetupsAfter(int position, ref T row) =>
        Gather(hasTable ? machine.SetupsAfter(rows[position]) : [], position, ref row);

    /// <summary>Writes, by position, the setups to the job at one position from each later one.</summary>
    public void GatherSetupsBefore(int position, ref T row) =>
        Gather(hasTable ? machine.SetupsBefore(rows[position]) : [], position, ref row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes All(int position) => TLanes.All(T.CreateTruncating(position));

    [Conditional("DEBUG")]
    private void NoteCost() => costBeforeExchange = Cost;

    private void Gather(ReadOnlySpan<T> setups, int position, ref T row)
    {
        if (!setups.IsEmpty)
        {
            Rows.Gather(setups, rows.AsSpan(position), ref Unsafe.Add(ref row, position));
        }
    }
}
