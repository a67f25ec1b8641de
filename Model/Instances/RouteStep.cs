namespace OrleansSched.Model;

/// <summary>One operation of a job's route. A property left unset is the job's.</summary>
public sealed record RouteStep
{
    /// <summary>Its name, unique within its job. Without one it is its number, from 1.</summary>
    public string? Id { get; init; }

    /// <summary>Its time on each machine that can do it, by the machine's id.</summary>
    public required IReadOnlyDictionary<string, decimal> Processing { get; init; }

    /// <summary>
    /// The least time from its end until the job is there for its next step, or for a job that comes after it. It also passes
    /// while machines are closed, and is no part of the job's completion.
    /// </summary>
    public decimal Lag { get; init; }

    /// <summary>Replaces <see cref="Job.Family"/>.</summary>
    public string? Family { get; init; }

    /// <summary>Replaces <see cref="Job.Setup"/>.</summary>
    public decimal? Setup { get; init; }

    /// <summary>Replaces <see cref="Job.Power"/>.</summary>
    public OneOrEach<OneOrEach<decimal>?>? Power { get; init; }

    /// <summary>Replaces <see cref="Job.CanPause"/>.</summary>
    public bool? CanPause { get; init; }

    /// <summary>What it needs besides <see cref="Job.Needs"/>.</summary>
    public IReadOnlyList<ResourceNeed> Needs { get; init; } = [];

    /// <summary>Its machine, start or speed, where that is already decided.</summary>
    public Pin? Pin { get; init; }
}
