using System.Text.Json.Serialization;
using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>Where a run is in its life.</summary>
public enum RunPhase
{
    /// <summary>It waits for other runs to end.</summary>
    Queued = 0,

    /// <summary>It is searching.</summary>
    Running = 1,

    /// <summary>It has a result, also if it was cancelled.</summary>
    Finished = 2,

    /// <summary>It ended without a schedule.</summary>
    Failed = 3,
}

/// <summary>How a run is getting on.</summary>
[GenerateSerializer, Immutable, Alias("RunStatus"), MessagePackObject]
public sealed record RunStatus
{
    /// <summary>Its id.</summary>
    [Id(0), Key(0)]
    public string Id { get; init; } = "";

    /// <summary>Its instance's name.</summary>
    [Id(1), Key(1)]
    public string Name { get; init; } = "";

    /// <summary>Its method.</summary>
    [Id(2), Key(2)]
    public string Algorithm { get; init; } = "";

    /// <summary>Its objectives, in the order of all the values here.</summary>
    [Id(3), Key(3)]
    public IReadOnlyList<Objective> Objectives { get; init; } = [];

    /// <summary>When it was accepted.</summary>
    [Id(4), Key(4)]
    public DateTimeOffset Submitted { get; init; }

    /// <summary>Where it is in its life.</summary>
    [Id(5), Key(5)]
    public RunPhase Phase { get; init; }

    /// <summary>What its result claims, once it has ended; also set if it was cancelled without a result.</summary>
    [Id(6), Key(6)]
    public ResultStatus? Outcome { get; init; }

    /// <summary>The time that it has searched. Time spent in the queue or down is not in it.</summary>
    [Id(7), Key(7)]
    public TimeSpan Elapsed { get; init; }

    /// <summary>The share of its budget that is used; null if it stops by its method's own rule.</summary>
    [Id(8), Key(8)]
    public double? Progress { get; init; }

    /// <summary>The candidate schedules that it has priced.</summary>
    [Id(9), Key(9)]
    public long Evaluations { get; init; }

    /// <summary>The schedules in its front.</summary>
    [Id(10), Key(10)]
    public int FrontSize { get; init; }

    /// <summary>The lowest value of each objective in its front; empty before the first schedule.</summary>
    [Id(11), Key(11)]
    public IReadOnlyList<decimal> Best { get; init; } = [];

    /// <summary>The time that its searches have spent on the compute threads, added up.</summary>
    [Id(12), Key(12)]
    public TimeSpan SearchTime { get; init; }

    /// <summary>Why it failed.</summary>
    [Id(13), Key(13)]
    public string? Failure { get; init; }

    /// <summary>The values of up to 200 schedules from all over its front.</summary>
    [Id(14), Key(14)]
    public IReadOnlyList<IReadOnlyList<decimal>> Points { get; init; } = [];

    /// <summary>How its front has grown.</summary>
    [Id(15), Key(15)]
    public IReadOnlyList<ProgressSample> History { get; init; } = [];

    /// <summary>The searches of its latest stage.</summary>
    [Id(16), Key(16)]
    public IReadOnlyList<IslandStatus> Islands { get; init; } = [];

    /// <summary>Which of them send elites to which: none, ring, full or random.</summary>
    [Id(17), Key(17)]
    public string? Topology { get; init; }

    /// <summary>Whether it is finished or has failed.</summary>
    [IgnoreMember, JsonIgnore]
    public bool HasEnded => Phase is RunPhase.Finished or RunPhase.Failed;
}

/// <summary>A run's front at one moment.</summary>
[GenerateSerializer, Immutable, Alias("ProgressSample"), MessagePackObject]
public sealed record ProgressSample
{
    /// <summary>The time that the run had searched.</summary>
    [Id(0), Key(0)]
    public TimeSpan Elapsed { get; init; }

    /// <summary>The candidate schedules that it had priced.</summary>
    [Id(1), Key(1)]
    public long Evaluations { get; init; }

    /// <summary>The schedules in its front.</summary>
    [Id(2), Key(2)]
    public int FrontSize { get; init; }

    /// <summary>The lowest value of each objective.</summary>
    [Id(3), Key(3)]
    public IReadOnlyList<decimal> Best { get; init; } = [];
}

/// <summary>How one search of a run is getting on.</summary>
[GenerateSerializer, Immutable, Alias("IslandStatus"), MessagePackObject]
public sealed record IslandStatus
{
    /// <summary>Its place in the stage, from 0.</summary>
    [Id(0), Key(0)]
    public int Index { get; init; }

    /// <summary>Its method.</summary>
    [Id(1), Key(1)]
    public string Kind { get; init; } = "";

    /// <summary>The silo on which it last ran; null before its first report.</summary>
    [Id(2), Key(2)]
    public string? Silo { get; init; }

    /// <summary>The epochs that it has run.</summary>
    [Id(3), Key(3)]
    public long Epochs { get; init; }

    /// <summary>The candidate schedules that it has priced.</summary>
    [Id(4), Key(4)]
    public long Evaluations { get; init; }

    /// <summary>How many schedules of the run's front it has found.</summary>
    [Id(5), Key(5)]
    public int Contribution { get; init; }

    /// <summary>The migrants that it has sent.</summary>
    [Id(6), Key(6)]
    public long Sent { get; init; }

    /// <summary>The migrants that it has taken in.</summary>
    [Id(7), Key(7)]
    public long Received { get; init; }

    /// <summary>Whether it has ended.</summary>
    [Id(8), Key(8)]
    public bool HasEnded { get; init; }
}
