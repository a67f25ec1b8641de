using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>One machine's times, in ticks. Jobs and speed levels are indices into the instance's lists.</summary>
internal sealed partial class ScaledMachine
{
    /// <summary>The predecessor of a machine's first job.</summary>
    public const int NoJob = -1;

    private readonly int[] rows;
    private readonly int size;
    private readonly long[] durations;
    private readonly long[]? setups;
    private readonly long setupFactor;
    private readonly long[] initialSetups;
    private readonly long[] leastSetups;
    private readonly long[] greatestSetups;

    internal ScaledMachine(Instance instance, int index, SetupRows setupRows, WallClock? wall, long scale)
    {
        var machine = instance.Machines[index];
        rows = setupRows.OfJobs;
        size = setupRows.Count;
        Table = machine.Setup;
        Speeds = machine.Speeds ?? [1];
        LevelCount = Speeds.Count;
        FastestLevel = Speeds.Index().MaxBy(speed => speed.Item).Index;
        Calendar = new Calendar(machine, instance.Clock, wall, scale);
        isAnticipatory = instance.SetupTiming == SetupTiming.Anticipatory;
        FrozenUntil = Scaling.Units(Math.Max(0, machine.FrozenUntil), scale);
        var jobs = instance.Jobs;
        var stage = instance.Shop == ShopKind.Flow ? index : 0;
        bool MayRun(Job job) => job.Processing[index] is not null && (job.Pin?.Machine ?? machine.Id) == machine.Id;
        pinnedStarts =
            ByJob(job => job.Pin?.StartAt(stage) is { } start ? Scaling.Units(start, scale) : Unpinned, (long)Unpinned);
        pinnedLevels = ByJob(job => job.Pin?.SpeedAt(stage) is { } speed ? Speeds.ToList().IndexOf(speed) : Unpinned, Unpinned);
        pausing = ByJob(job => job.CanPause && job.Processing[index] > 0 && !Calendar.IsAlwaysOpen, false);
        var fractions =
            Speeds.Select(Scaling.Fraction).Select(speed => ((long)speed.Numerator, (long)speed.Denominator)).ToArray();
        durations = new long[rows.Length * LevelCount];
        for (var level = 0; level < LevelCount; level++)
        {
            for (var job = 0; job < rows.Length; job++)
            {
                // Every level of an operation with a pinned speed is that speed, so no search needs to know of the pin.
                var (numerator, denominator) = fractions[LevelOf(job, level)];
                durations[(job * LevelCount) + level] =
                    MayRun(jobs[job])
                        ? checked(Scaling.Units(jobs[job].Processing[index]!.Value, scale) / numerator * denominator)
                        : -1;
            }
        }

        setups = machine.Setup?.Cells;
        setupFactor = scale / (machine.Setup?.Denominator ?? 1);
        initialSetups = machine.InitialSetup?.Select(time => Scaling.Units(time, scale)).ToArray() ?? new long[size];
        (leastSetups, greatestSetups) = SetupRanges(countsDiagonal: instance.Families is not null);
        HasSetups = greatestSetups.Any(setup => setup > 0);

        T[]? ByJob<T>(Func<Job, T> value, T usual)
            where T : IEquatable<T> =>
                jobs.Any(job => !value(job).Equals(usual) && MayRun(job))
                    ? [.. jobs.Select(job => MayRun(job) ? value(job) : usual)]
                    : null;
    }

    /// <summary>The speed of each level; just 1 for a machine without speeds.</summary>
    public IReadOnlyList<decimal> Speeds { get; }

    /// <summary>The number of speed levels.</summary>
    public int LevelCount { get; }

    /// <summary>The level with the highest speed. Speeds need not be listed in order.</summary>
    public int FastestLevel { get; }

    /// <summary>When the machine can work.</summary>
    public Calendar Calendar { get; }

    /// <summary>Whether any setup takes time.</summary>
    public bool HasSetups { get; }

    /// <summary>The setups between the shop's rows, pinned ones included.</summary>
    internal SetupTable? Table { get; }

    /// <summary>Whether the job may run here, and is not pinned to another machine.</summary>
    public bool CanRun(int job) => durations[job * LevelCount] >= 0;

    /// <summary>How long the job is processed at a speed level; negative if it may not run here.</summary>
    public long Duration(int job, int level) => durations[(job * LevelCount) + level];

    /// <summary>
    /// The setup before <paramref name="job"/> when it follows <paramref name="previous"/>, which may be <see cref="NoJob"/>.
    /// </summary>
    public long Setup(int previous, int job) =>
        previous == NoJob ? initialSetups[rows[job]]
            : setups is null ? 0
            : setups[(rows[previous] * size) + rows[job]] * setupFactor;

    /// <summary>No setup before the job is shorter than this, the initial one included.</summary>
    public long LeastSetup(int job) => leastSetups[rows[job]];

    /// <summary>No setup before the job is longer than this, the initial one included.</summary>
    public long GreatestSetup(int job) => greatestSetups[rows[job]];

    /// <summary>No block of the job is shorter than this.</summary>
    public long ShortestBlock(int job) => checked(LeastSetup(job) + Duration(job, FastestLevel));

    /// <summary>No block of the job is longer than this.</summary>
    public long LongestBlock(int job)
    {
        long longest = 0;
        for (var level = 0; level < LevelCount; level++)
        {
            longest = Math.Max(longest, Duration(job, level));
        }

        return checked(longest + GreatestSetup(job));
    }

    private (long[] Least, long[] Greatest) SetupRanges(bool countsDiagonal)
    {
        if (setups is null)
        {
            return (rows.Length == 1 ? initialSetups : new long[size], initialSetups);
        }

        long[] least = [.. Enumerable.Repeat(long.MaxValue, size)], greatest = new long[size];
        for (var from = 0; from < size; from++)
        {
            var row = setups.AsSpan(from * size, size);
            var skipped = countsDiagonal ? size : from;
            Widen(row, 0, skipped, least, greatest);
            Widen(row, skipped + 1, size, least, greatest);
        }

        for (var to = 0; to < size; to++)
        {
            greatest[to] = Math.Max(initialSetups[to], checked(greatest[to] * setupFactor));
            least[to] = least[to] == long.MaxValue ? initialSetups[to] : Math.Min(initialSetups[to], least[to] * setupFactor);
        }

        return (least, greatest);
    }

    /// <summary>A table can hold millions of entries, and this pass stands between loading and the first schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<long> row, int from, int to, long[] least, long[] greatest)
    {
        for (; from + Vector<long>.Count <= to; from += Vector<long>.Count)
        {
            var entries = new Vector<long>(row[from..]);
            Vector.Min(entries, new Vector<long>(least, from)).CopyTo(least, from);
            Vector.Max(entries, new Vector<long>(greatest, from)).CopyTo(greatest, from);
        }

        for (; from < to; from++)
        {
            least[from] = Math.Min(row[from], least[from]);
            greatest[from] = Math.Max(row[from], greatest[from]);
        }
    }
}
