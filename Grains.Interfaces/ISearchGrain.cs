using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>One resumable search of a run, keyed by its <see cref="SearchId"/>.</summary>
[Alias("Search")]
internal interface ISearchGrain : IGrainWithStringKey
{
    /// <summary>
    /// Passes on the run's wishes, and starts the search, or resumes it from its checkpoint, unless it is running.
    /// Returns false if it cannot search where it is: on a silo that is leaving, or that runs another release.
    /// </summary>
    [Alias("Wake")]
    Task<bool> Wake(Directive directive);

    /// <summary>Deletes the checkpoint of a search whose stage is over.</summary>
    [Alias("Release")]
    Task Release();
}

/// <summary>A population, an annealing chain or a local search, which exchanges elites with others.</summary>
[Alias("Island")]
internal interface IIslandGrain : ISearchGrain
{
    /// <summary>Posts again all that it has sent to another island and still keeps.</summary>
    [Alias("Resend")]
    Task Resend(int receiver);
}

/// <summary>One bounded problem, such as an ε bound, which is solved alone.</summary>
[Alias("Subproblem")]
internal interface ISubproblemGrain : ISearchGrain;

/// <summary>The key of a search, and of its inbox.</summary>
/// <param name="Run">The key of the run's working state.</param>
/// <param name="Stage">The stage, from 0.</param>
/// <param name="Index">The search's place in the stage, from 0.</param>
internal readonly record struct SearchId(string Run, int Stage, int Index)
{
    /// <summary>A number that no other search of the run has.</summary>
    public long Number => ((long)Stage << 32) + Index;

    /// <summary>Reads a key.</summary>
    public static SearchId Parse(string key)
    {
        var parts = key.Split('/', 3);
        return new(parts[2], int.Parse(parts[0], provider: null), int.Parse(parts[1], provider: null));
    }

    /// <summary>The key.</summary>
    public override string ToString() => $"{Stage}/{Index}/{Run}";
}

/// <summary>What a run wants of its searches.</summary>
/// <param name="LastEpoch">No later epoch is needed; -1 stops a search at once.</param>
/// <param name="OldestMail">No island will ask again for migrants of an earlier epoch.</param>
[GenerateSerializer, Immutable, Alias("Directive")]
internal sealed record Directive([property: Id(0)] long LastEpoch, [property: Id(1)] long OldestMail);

/// <summary>What one search is to do.</summary>
/// <param name="Task">The task and its budget.</param>
/// <param name="Migration">How it exchanges elites.</param>
/// <param name="Count">The searches of its stage.</param>
/// <param name="Elapsed">How long its stage has run.</param>
/// <param name="WarmStart">The front when its stage began.</param>
/// <param name="Build">The build of the search code that planned it. No other can run it.</param>
[GenerateSerializer, Immutable, Alias("Assignment")]
internal sealed record Assignment(
    [property: Id(0)] PlannedTask Task,
    [property: Id(1)] PlannedMigration Migration,
    [property: Id(2)] int Count,
    [property: Id(3)] TimeSpan Elapsed,
    [property: Id(4)] Elite[] WarmStart,
    [property: Id(5)] Guid Build);

/// <summary>A method's task, with its part of the budget.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Arguments">What its method needs to make it.</param>
/// <param name="Share">Its part of the stage, as its method gave it.</param>
/// <param name="EpochEvaluations">An epoch's length, unless the budget is in time.</param>
/// <param name="EpochTime">An epoch's length if the budget is in time.</param>
/// <param name="Evaluations">Its budget, if in evaluations.</param>
/// <param name="Time">Its budget, if in time.</param>
[GenerateSerializer, Immutable, Alias("PlannedTask"), MessagePackObject]
internal sealed record PlannedTask(
    [property: Id(0), Key(0)] string Kind,
    [property: Id(1), Key(1)] long[] Arguments,
    [property: Id(2), Key(2)] double Share,
    [property: Id(3), Key(3)] long EpochEvaluations,
    [property: Id(4), Key(4)] TimeSpan EpochTime,
    [property: Id(5), Key(5)] long? Evaluations,
    [property: Id(6), Key(6)] TimeSpan? Time);

/// <summary>A stage's migration, with the user's options applied.</summary>
/// <param name="Topology">The topology's name.</param>
/// <param name="Interval">The epochs between two migrations.</param>
/// <param name="Migrants">The most schedules in one.</param>
/// <param name="Selection">The selection's name.</param>
[GenerateSerializer, Immutable, Alias("PlannedMigration"), MessagePackObject]
internal sealed record PlannedMigration(
    [property: Id(0), Key(0)] string Topology,
    [property: Id(1), Key(1)] int Interval,
    [property: Id(2), Key(2)] int Migrants,
    [property: Id(3), Key(3)] string Selection);

/// <summary>How a search is getting on.</summary>
[GenerateSerializer, Immutable, Alias("SearchReport"), MessagePackObject]
internal sealed record SearchReport
{
    /// <summary>The epochs that it has run.</summary>
    [Id(0), Key(0)]
    public long Epochs { get; init; }

    /// <summary>The epochs that its checkpoint covers.</summary>
    [Id(1), Key(1)]
    public long SavedEpochs { get; init; }

    /// <summary>The candidate schedules that it has priced.</summary>
    [Id(2), Key(2)]
    public long Evaluations { get; init; }

    /// <summary>Its time on the compute threads.</summary>
    [Id(3), Key(3)]
    public TimeSpan SearchTime { get; init; }

    /// <summary>Whether it has ended, and all that it found is safe in the archive.</summary>
    [Id(4), Key(4)]
    public bool HasEnded { get; init; }

    /// <summary>Its findings, if it ended of its own accord.</summary>
    [Id(5), Key(5)]
    public long[]? Findings { get; init; }

    /// <summary>The whole true front, if it has proved it.</summary>
    [Id(6), Key(6)]
    public Elite[]? ProvedFront { get; init; }

    /// <summary>The error that ended it, if one did.</summary>
    [Id(7), Key(7)]
    public string? Failure { get; init; }

    /// <summary>The name of the silo on which it last ran.</summary>
    [Id(8), Key(8)]
    public string? Silo { get; init; }

    /// <summary>The migrants that it has sent, once for each receiver.</summary>
    [Id(9), Key(9)]
    public long Sent { get; init; }

    /// <summary>The migrants that it has taken in.</summary>
    [Id(10), Key(10)]
    public long Received { get; init; }
}
