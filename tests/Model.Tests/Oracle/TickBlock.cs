namespace OrleansSched.Tests;

/// <summary>One operation of a schedule as <see cref="TickByTick"/> sees it. Times are ticks.</summary>
internal sealed class TickBlock
{
    public required Job Job { get; init; }

    public required int StepIndex { get; init; }

    public required Machine Machine { get; init; }

    /// <summary>The block before it on its machine.</summary>
    public required TickBlock? Previous { get; init; }

    /// <summary>Its row and column in the setup tables.</summary>
    public required int Row { get; init; }

    public required int Setup { get; init; }

    public required int Duration { get; init; }

    public required decimal Power { get; init; }

    public required long? PinnedStart { get; init; }

    /// <summary>The start that the schedule gives it, if it gives any.</summary>
    public required long? GivenStart { get; init; }

    public RouteStep? Step => Job.Steps?[StepIndex];

    public bool CanPause => (Step?.CanPause ?? Job.CanPause) && Duration > 0;

    public IEnumerable<ResourceNeed> Needs => Job.Needs.Concat(Step?.Needs ?? []).Concat(Machine.Needs);

    /// <summary>The ticks in which it is set up, and then those in which it is processed. Null until it is timed.</summary>
    public List<long>? Worked { get; set; }

    public long Start { get; set; }

    /// <summary>When its job is there.</summary>
    public long JobReady { get; set; }

    /// <summary>Whether it starts later than its machine and its job allow.</summary>
    public bool IsDelayed { get; set; }

    public long Begin => Setup > 0 ? Worked![0] : Start;

    public long End => Duration > 0 ? Worked![^1] + 1 : Start;

    /// <summary>Its needs that last any time, each with the moment at which it is given back.</summary>
    public IEnumerable<(ResourceNeed Need, long Until)> Holds => Needs
        .Select(need => (Need: need, Until: need.During == HeldDuring.Setup ? Start : End)).Where(hold => hold.Until > Begin);

    public IEnumerable<(long From, long To)> Pauses =>
        Worked!.Zip(Worked!.Skip(1), (a, b) => (From: a + 1, To: b)).Where(gap => gap.From < gap.To);
}
