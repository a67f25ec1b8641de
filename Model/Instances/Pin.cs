namespace OrleansSched.Model;

/// <summary>What is already decided about a job. Whatever is left unset stays free.</summary>
/// <param name="Machine">The id of the machine that runs it. Not in a flow shop.</param>
/// <param name="Start">When its processing starts; in a flow shop, on the first machine.</param>
public sealed record Pin(string? Machine = null, decimal? Start = null)
{
    /// <summary>Its speed; in a flow shop, on the first machine. In a parallel shop it needs a machine.</summary>
    public decimal? Speed { get; init; }

    /// <summary>In a flow shop, instead of <see cref="Start"/>: a start for each machine, or null where it is free.</summary>
    public IReadOnlyList<decimal?>? Starts { get; init; }

    /// <summary>In a flow shop, instead of <see cref="Speed"/>: a speed for each machine, or null where it is free.</summary>
    public IReadOnlyList<decimal?>? Speeds { get; init; }

    internal decimal? StartAt(int stage) => Starts is not null ? Starts.ElementAtOrDefault(stage) : stage == 0 ? Start : null;

    internal decimal? SpeedAt(int stage) => Speeds is not null ? Speeds.ElementAtOrDefault(stage) : stage == 0 ? Speed : null;

    /// <summary>Whether this decides all that another pin does, and alike.</summary>
    internal bool Includes(Pin other) => (other.Machine ?? Machine) == Machine
        && Enumerable.Range(0, Math.Max(other.Starts?.Count ?? 1, other.Speeds?.Count ?? 1)).All(stage =>
            (other.StartAt(stage) ?? StartAt(stage)) == StartAt(stage)
            && (other.SpeedAt(stage) ?? SpeedAt(stage)) == SpeedAt(stage));
}
