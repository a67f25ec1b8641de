using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>
/// The jobs that are meant to be on time, in order, on a machine that never idles. The others wait behind them at their
/// cheapest speed. A move shifts runs of jobs in time, so the worst lateness after it follows from the worst of each run.
/// </summary>
internal sealed class OnTimeLine
{
    /// <summary>The lateness of no job: far below any other, and safe to add to.</summary>
    public const long Nothing = long.MinValue / 4;

    private readonly ScaledMachine machine;
    private readonly long[] dues;
    private readonly long[] surcharges;

    // By position, each with one more entry: the clock before it, its setup, and the worst lateness before it and from it on.
    private readonly long[] clocks;
    private readonly long[] setups;
    private readonly long[] worstBefore;
    private readonly long[] worstFrom;
    private readonly long[] lateness;

    public OnTimeLine(Problem problem)
    {
        var shop = problem.LineShop;
        var count = shop.JobCount;
        machine = shop.Machines[0];
        var levels = machine.LevelCount;
        var power = problem.Instance.Objectives.Contains(Objective.Energy) ? shop.Energy.Machines[0] : null;
        long Energy(int job, int level) => (power?.Processing(job, level) ?? 0) * machine.Duration(job, level);
        Jobs = [.. Enumerable.Range(0, count)];
        dues = [.. Jobs.Select(job => shop.Due(job) ?? shop.Horizon)];
        CheapestLevels =
        [
            .. Jobs.Select(job => Enumerable.Range(0, levels).MinBy(level => (Energy(job, level), machine.Duration(job, level)))),
        ];
        surcharges =
        [
            .. Jobs.SelectMany(
                job => Enumerable.Range(0, levels).Select(level => Energy(job, level) - Energy(job, CheapestLevels[job]))),
        ];
        Levels = [.. CheapestLevels];
        clocks = new long[count + 1];
        setups = new long[count + 1];
        lateness = new long[count + 1];
        worstBefore = new long[count + 1];
        worstFrom = new long[count + 1];
    }

    /// <summary>
    /// Every job: first the <see cref="Count"/> that are meant to be on time. After a change, call <see cref="Update"/>.
    /// </summary>
    public int[] Jobs { get; }

    /// <summary>Each job's speed level while it is among those on time.</summary>
    public int[] Levels { get; }

    public int[] CheapestLevels { get; }

    public int FastestLevel => machine.FastestLevel;

    public int Count { get; set; }

    /// <summary>The energy above that of running every job at its cheapest speed.</summary>
    public long Surcharge { get; private set; }

    /// <summary>The greatest lateness; at most 0 if all are on time.</summary>
    public long Worst => worstFrom[0];

    public long Due(int job) => dues[job];

    public long Duration(int job, int level) => machine.Duration(job, level);

    public long SurchargeOf(int job, int level) => surcharges[(job * machine.LevelCount) + level];

    /// <summary>When the job before a position ends.</summary>
    public long Clock(int position) => clocks[position];

    /// <summary>The job at a position; <see cref="ScaledMachine.NoJob"/> before the first.</summary>
    public int At(int position) => position < 0 ? ScaledMachine.NoJob : Jobs[position];

    public long Setup(int previous, int job) => machine.Setup(previous, job);

    /// <summary>How far the jobs from a position on move if they come to follow a job that ends at some time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Shift(int position, int previous, long end) =>
        position == Count ? 0 : end + machine.Setup(previous, Jobs[position]) - clocks[position] - setups[position];

    public long WorstBefore(int position) => worstBefore[position];

    public long WorstFrom(int position) => worstFrom[position];

    /// <summary>
    /// The worst lateness in [from, to). Lateness tends to rise along the line, so the running maxima often tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long WorstIn(int from, int to)
    {
        if (worstBefore[to] > worstBefore[from])
        {
            return worstBefore[to];
        }

        var worst = Nothing;
        foreach (var late in lateness.AsSpan(from..to))
        {
            worst = Larger(worst, late);
        }

        return worst;
    }

    /// <summary>The maximum without a branch, which would be mispredicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Larger(long a, long b) => a - ((a - b) & ((a - b) >> 63));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update()
    {
        var clock = 0L;
        var surcharge = 0L;
        var worst = Nothing;
        var previous = ScaledMachine.NoJob;
        for (var k = 0; k < Count; k++)
        {
            var job = Jobs[k];
            worstBefore[k] = worst;
            var setup = machine.Setup(previous, job);
            clock += setup + machine.Duration(job, Levels[job]);
            var late = clock - dues[job];
            setups[k] = setup;
            clocks[k + 1] = clock;
            lateness[k] = late;
            worst = Larger(worst, late);
            surcharge += SurchargeOf(job, Levels[job]);
            previous = job;
        }

        Surcharge = surcharge;
        worstBefore[Count] = worst;
        worstFrom[Count] = Nothing;
        worst = Nothing;
        for (var k = Count - 1; k >= 0; k--)
        {
            worst = Larger(worst, lateness[k]);
            worstFrom[k] = worst;
        }
    }

    public Schedule ToSchedule() =>
        new(
            [[.. Jobs]],
            machine.LevelCount == 1 ? null : [[.. Jobs.Select((job, k) => k < Count ? Levels[job] : CheapestLevels[job])]]);
}
