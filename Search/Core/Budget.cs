namespace OrleansSched.Search.Core;

/// <summary>All the work that one search may do: a number of evaluations, a span of time, or neither.</summary>
internal sealed class Budget
{
    private readonly TimeProvider? clock;
    private readonly long began;

    private Budget(long? evaluations) => Evaluations = evaluations;

    private Budget(TimeSpan time, TimeSpan alreadySpent, TimeProvider clock)
    {
        Time = time;
        this.clock = clock;
        began = clock.GetTimestamp() - (long)(alreadySpent.TotalSeconds * clock.TimestampFrequency);
    }

    /// <summary>No limit: the search stops by its own rule.</summary>
    public static Budget Open { get; } = new(null);

    /// <summary>The evaluations, if they are the limit.</summary>
    public long? Evaluations { get; }

    /// <summary>The time, if it is the limit.</summary>
    public TimeSpan? Time { get; }

    /// <summary>The time since the budget began, if time is the limit.</summary>
    public TimeSpan Elapsed => clock?.GetElapsedTime(began) ?? TimeSpan.Zero;

    /// <summary>A budget in evaluations, under which a search is reproducible.</summary>
    public static Budget OfEvaluations(long evaluations) => new(Math.Max(1, evaluations));

    /// <summary>A budget in time that runs from now, less what was spent before a restart.</summary>
    public static Budget OfTime(TimeSpan time, TimeProvider clock, TimeSpan alreadySpent = default) =>
        new(time, alreadySpent, clock);

    /// <summary>The share that is used once a search has made so many evaluations: 0 to 1, and 0 for an open budget.</summary>
    public double Progress(long evaluations) =>
        Evaluations is { } limit ? Math.Min(1, (double)evaluations / limit)
        : Time is { } time ? (time > TimeSpan.Zero ? Math.Min(1, Elapsed / time) : 1)
        : 0;
}
