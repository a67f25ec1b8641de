using MessagePack;

namespace OrleansSched.Grains;

/// <summary>What a run remembers across restarts, apart from its request and its result.</summary>
[MessagePackObject]
internal sealed record RunRecord
{
    /// <summary>The status as last stored. A running run goes on from its time, so time spent down is not counted.</summary>
    [Key(0)]
    public RunStatus Status { get; set; } = new();

    /// <summary>Its number in the registry.</summary>
    [Key(1)]
    public long Number { get; set; }

    [Key(2)]
    public SolveOptions Options { get; set; } = new();

    [Key(3)]
    public bool IsCancelled { get; set; }

    /// <summary>
    /// The stages so far. While the run goes on, the last is the current one. Empty once an ended run is cleared.
    /// </summary>
    [Key(4)]
    public List<StageRecord> Stages { get; set; } = [];

    /// <summary>The front when the current stage began.</summary>
    [Key(5)]
    public Elite[] WarmStart { get; set; } = [];

    /// <summary>The build of the search code that plans the run.</summary>
    [Key(6)]
    public Guid Build { get; set; }

    /// <summary>How many stages an earlier build planned. Only their evaluations and their schedules still count.</summary>
    [Key(7)]
    public int ForeignStages { get; set; }

    /// <summary>How many stages have had their checkpoints deleted.</summary>
    [Key(8)]
    public int ReleasedStages { get; set; }

    /// <summary>The values of the earlier plan's schedules, if the run began from one.</summary>
    [Key(9)]
    public long[][] StartValues { get; set; } = [];

    /// <summary>What the result is to say of the run's course.</summary>
    [Key(10)]
    public string[] Notes { get; set; } = [];

    /// <summary>Whether an ended run has deleted all its working state.</summary>
    [Key(11)]
    public bool IsCleared { get; set; }

    /// <summary>The key of its working state, from <see cref="RunId.NewWork"/>.</summary>
    [Key(12)]
    public string Work { get; set; } = "";

    [IgnoreMember]
    public IEnumerable<StageRecord> Planned => Stages.Skip(ForeignStages);

    [IgnoreMember]
    public IEnumerable<SearchReport> Reports => Stages.SelectMany(stage => stage.Reports);

    [IgnoreMember]
    public long Evaluations => Reports.Sum(report => report.Evaluations);

    /// <summary>A copy that another thread may read while reports come in.</summary>
    public RunRecord Snapshot() =>
        this with { Stages = [.. Stages.Select(stage => stage with { Reports = [.. stage.Reports] })] };

    public void Note(string note) => Notes = [.. Notes.Union([note])];
}

/// <summary>A stage's plan, and the last report of each of its searches.</summary>
[MessagePackObject]
internal sealed record StageRecord(
    [property: Key(0)] PlannedTask[] Tasks,
    [property: Key(1)] PlannedMigration Migration,
    [property: Key(2)] bool IsSubproblems,
    [property: Key(3)] TimeSpan Began,
    [property: Key(4)] SearchReport[] Reports)
{
    /// <summary>
    /// Of several proofs, the one of the earliest epoch and then the first search: a choice that does not depend on timing.
    /// </summary>
    [IgnoreMember]
    public SearchReport? Proof => Reports.Where(report => report.ProvedFront is not null).MinBy(report => report.Epochs);
}
