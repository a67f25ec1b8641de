namespace OrleansSched.Model;

/// <summary>An order to be scheduled.</summary>
public sealed record Job
{
    private static readonly OneOrEach<decimal?> NoProcessing = new(value: null);

    /// <summary>The job's unique name.</summary>
    public required string Id { get; init; }

    /// <summary>
    /// One time, or one for each machine. In a parallel shop, null means that the job may not run there. In the shop
    /// <see cref="ShopKind.Job"/> it is left unset.
    /// </summary>
    public OneOrEach<decimal?> Processing { get; init; } = NoProcessing;

    /// <summary>In the shop <see cref="ShopKind.Job"/>, its route.</summary>
    public IReadOnlyList<RouteStep>? Steps { get; init; }

    /// <summary>A setup that each of its operations always has, besides that of the machine's table.</summary>
    public decimal Setup { get; init; }

    /// <summary>The ids of the jobs that must be complete before it is there.</summary>
    public IReadOnlyList<string> After { get; init; } = [];

    /// <summary>When it must be complete. Unlike a due date, no plan misses it.</summary>
    public decimal? Deadline { get; init; }

    /// <summary>What each of its operations needs.</summary>
    public IReadOnlyList<ResourceNeed> Needs { get; init; } = [];

    /// <summary>The family that indexes the setup tables, if the instance has families.</summary>
    public string? Family { get; init; }

    /// <summary>When the job is there. With a clock, this and the due date may lie before time 0.</summary>
    public decimal Release { get; init; }

    /// <summary>When it should be finished. Without a due date it is never tardy and never early.</summary>
    public decimal? Due { get; init; }

    /// <summary>Its weight in the weighted objectives.</summary>
    public decimal Weight { get; init; } = 1;

    /// <summary>
    /// Replaces the machine's processing power: one entry, or one for each machine. An entry is one value, or one
    /// for each speed; null leaves that machine's own power.
    /// </summary>
    public OneOrEach<OneOrEach<decimal>?>? Power { get; init; }

    /// <summary>Whether its setup and processing may stop when the machine closes, and go on when it opens.</summary>
    public bool CanPause { get; init; }

    /// <summary>Its machine, start or speed, where that is already decided. On a route, those of its first step.</summary>
    public Pin? Pin { get; init; }
}
