namespace OrleansSched.Model;

/// <summary>What a job's time between its release and its completion can go to.</summary>
public enum TimeUse
{
    /// <summary>Its own processing.</summary>
    Processing,

    /// <summary>The processing of the jobs ahead of it.</summary>
    Queue,

    /// <summary>Setups: its own, and those of the jobs ahead.</summary>
    Changeovers,

    /// <summary>The machine was unavailable.</summary>
    Breaks,

    /// <summary>The machine stood still because the next job would not have ended before a break.</summary>
    BeforeBreaks,

    /// <summary>The machine stood still because a job ahead was not there yet.</summary>
    Starved,

    /// <summary>The machine stood still although the next job could have begun: on purpose, or for a pinned start.</summary>
    Held,

    /// <summary>The plan had not begun, or the machine stood still in its frozen part.</summary>
    Frozen,

    /// <summary>It waited for the lag after an earlier step of its own.</summary>
    Lags,

    /// <summary>It waited for the jobs that it comes after, and for their lags.</summary>
    OtherJobs,

    /// <summary>The machine stood still because a resource was taken or closed, which this job or one ahead needed.</summary>
    Resources,
}

/// <summary>A job that ends after its due date, and where its time went. Times are in the instance's unit.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Release">When it was there.</param>
/// <param name="Due">When it was due.</param>
/// <param name="End">When it ends.</param>
/// <param name="Time">A time for each use. Together they are the time from the release to the end.</param>
/// <param name="Behind">The jobs that make up its <see cref="TimeUse.Queue"/>, the longest first; ten at most.</param>
public sealed record LateJob(
    string Job,
    decimal Release,
    decimal Due,
    decimal End,
    IReadOnlyDictionary<TimeUse, decimal> Time,
    IReadOnlyList<JobAhead> Behind)
{
    /// <summary>The time by which it is late.</summary>
    public decimal Tardiness => End - Due;

    /// <summary>Where it lost time, the longest first: all of it but its processing and the time before the plan.</summary>
    public IReadOnlyList<Delay> Delays { get; init; } = [];
}

/// <summary>A job that was processed while a late one waited for the machine.</summary>
/// <param name="Job">Its id.</param>
/// <param name="Time">For how long.</param>
public sealed record JobAhead(string Job, decimal Time);
