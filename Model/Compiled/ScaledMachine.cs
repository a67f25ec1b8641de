using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>
/// One machine's times, in ticks. Its tables are indexed by its candidates (see <see cref="OperationTable"/>), which in a
/// <see cref="LineShop"/> are the jobs.
/// </summary>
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

    /// <summary>By candidate; null if none here has one.</summary>
    private readonly long[]? ownSetups, pinnedSetups;
    private readonly Demand[][]? demands;
    private readonly int[] operations;

    /// <param name="shop">The shop so far: its operations, rows, resources and grid.</param>
    /// <param name="index">The machine's index.</param>
    /// <param name="machine">The machine, with its tables in the shop's rows.</param>
    internal ScaledMachine(ScaledShop shop, int index, Machine machine)
    {
        var instance = shop.Instance;
        var scale = shop.TimeScale;
        operations = shop.Operations.CandidatesOf(index);
        var specs = Array.ConvertAll(operations, shop.Operations.Spec);
        var mayRun = Array.ConvertAll(specs, spec => spec.MayRunOn(index));
        rows = shop.SetupRows.OfCandidates(specs);
        size = shop.SetupRows.Count;
        Table = machine.Setup;
        Speeds = machine.Speeds ?? [1];
        LevelCount = Speeds.Count;
        FastestLevel = Speeds.Index().MaxBy(speed => speed.Item).Index;
        Calendar = new Calendar(machine, instance.Clock, shop.Wall, scale);
        isAnticipatory = instance.SetupTiming == SetupTiming.Anticipatory;
        FrozenUntil = Scaling.Units(Math.Max(0, machine.FrozenUntil), scale);
        pinnedStarts = ByCandidate(c => Ticks(specs[c].PinnedStart), (long)Unpinned);
        pinnedLevels = ByCandidate(c => specs[c].PinnedSpeed is { } speed ? Speeds.ToList().IndexOf(speed) : Unpinned, Unpinned);
        pinnedSetups = shop.SetupRows.HoldsPins ? null : ByCandidate(c => Ticks(specs[c].PinnedSetup), (long)Unpinned);
        ownSetups = ByCandidate(c => Ticks(specs[c].OwnSetup), 0L);
        if (shop.Resources.Count > 0)
        {
            var needs = specs.Select((spec, c) => mayRun[c] ? spec.Needs(index).ToArray() : []);
            (demands, resourceCalendars) = shop.Resources.Compile(needs, Calendar);
        }

        pausing = ByCandidate(c => specs[c].CanPause && specs[c].Processing(index) > 0 && EverCloses(c), false);
        durations = Durations(c => mayRun[c] ? Ticks(specs[c].Processing(index)) : null);
        setups = machine.Setup?.Cells;
        setupFactor = scale / (machine.Setup?.Denominator ?? 1);
        initialSetups = machine.InitialSetup?.Select(time => Scaling.Units(time, scale)).ToArray() ?? new long[size];
        (leastSetups, greatestSetups) = setups is null
            ? SetupRanges.WithoutTable(initialSetups, hasOneCandidate: rows.Length == 1)
            : SetupRanges.Of(setups, setupFactor, initialSetups, countsDiagonal: instance.Families is not null);
        HasSetups = greatestSetups.Any(setup => setup > 0) || HasOwnSetups;

        long Ticks(decimal? time) => time is { } given ? Scaling.Units(given, scale) : Unpinned;

        T[]? ByCandidate<T>(Func<int, T> value, T usual)
            where T : IEquatable<T>
        {
            var all = Enumerable.Range(0, specs.Length);
            return all.Any(c => mayRun[c] && !value(c).Equals(usual)) ? [.. all.Select(c => mayRun[c] ? value(c) : usual)] : null;
        }
    }

    /// <summary>The number of its candidates.</summary>
    public int CandidateCount => operations.Length;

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

    /// <summary>Whether some candidate has a setup that is not in the table.</summary>
    public bool HasOwnSetups => ownSetups is not null || pinnedSetups is not null;

    public bool HasForbiddenChangeovers => Table?.Forbidden is not null;

    /// <summary>Whether some candidate needs a resource.</summary>
    public bool HasDemands => demands is not null;

    /// <summary>The operation that a candidate is.</summary>
    public int OperationOf(int candidate) => operations[candidate];

    /// <summary>A candidate's row and column in the setup tables.</summary>
    public int SetupRow(int candidate) => rows[candidate];

    /// <summary>What a candidate holds here, by rising resource. Do not change it.</summary>
    public Demand[] Demands(int candidate) => demands?[candidate] ?? [];

    /// <summary>
    /// Whether a candidate may not directly follow another. A pinned setup has been done, whatever came before.
    /// </summary>
    public bool IsForbidden(int previous, int candidate) =>
        previous != NoJob
        && Table?.Forbidden?[(rows[previous] * size) + rows[candidate]] == true
        && !(pinnedSetups?[candidate] >= 0);

    /// <summary>Whether the job may run here, and is not pinned to another machine.</summary>
    public bool CanRun(int candidate) => durations[candidate * LevelCount] >= 0;

    /// <summary>How long the job is processed at a speed level; negative if it may not run here.</summary>
    public long Duration(int candidate, int level) => durations[(candidate * LevelCount) + level];

    /// <summary>
    /// The setup before a candidate when it follows <paramref name="previous"/>, which may be <see cref="NoJob"/>.
    /// </summary>
    public long Setup(int previous, int candidate) =>
        WithOwnSetup(
            candidate,
            previous == NoJob ? initialSetups[rows[candidate]]
            : setups is null ? 0
            : setups[(rows[previous] * size) + rows[candidate]] * setupFactor);

    /// <summary>No setup before the job is shorter than this, the initial one included.</summary>
    public long LeastSetup(int candidate) => WithOwnSetup(candidate, leastSetups[rows[candidate]]);

    /// <summary>No setup before the job is longer than this, the initial one included.</summary>
    public long GreatestSetup(int candidate) => WithOwnSetup(candidate, greatestSetups[rows[candidate]]);

    /// <summary>No block of the job is shorter than this.</summary>
    public long ShortestBlock(int candidate) => checked(LeastSetup(candidate) + Duration(candidate, FastestLevel));

    /// <summary>No block of the job is longer than this.</summary>
    public long LongestBlock(int candidate)
    {
        long longest = 0;
        for (var level = 0; level < LevelCount; level++)
        {
            longest = Math.Max(longest, Duration(candidate, level));
        }

        return checked(longest + GreatestSetup(candidate));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long WithOwnSetup(int candidate, long tabled) =>
        pinnedSetups is not null && pinnedSetups[candidate] >= 0
            ? pinnedSetups[candidate]
            : tabled + (ownSetups?[candidate] ?? 0);

    /// <summary>Every level of an operation with a pinned speed is that speed, so no search needs to know of the pin.</summary>
    private long[] Durations(Func<int, long?> processing)
    {
        var fractions = Speeds.Select(Scaling.Fraction)
            .Select(speed => ((long)speed.Numerator, (long)speed.Denominator)).ToArray();
        var all = new long[CandidateCount * LevelCount];
        for (var candidate = 0; candidate < CandidateCount; candidate++)
        {
            var work = processing(candidate);
            for (var level = 0; level < LevelCount; level++)
            {
                var (numerator, denominator) = fractions[LevelOf(candidate, level)];
                all[(candidate * LevelCount) + level] = checked(work / numerator * denominator) ?? -1;
            }
        }

        return all;
    }
}
