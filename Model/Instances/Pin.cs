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

    /// <summary>
    /// For frozen work whose predecessor is gone: the length of its setup, whatever the tables say. In a flow shop, on the
    /// first machine.
    /// </summary>
    public decimal? Setup { get; init; }

    /// <summary>In a flow shop, instead of <see cref="Setup"/>: a length for each machine, or null for the table's.</summary>
    public IReadOnlyList<decimal?>? Setups { get; init; }

    internal decimal? StartAt(int stage) => Starts is not null ? Starts.ElementAtOrDefault(stage) : stage == 0 ? Start : null;

    internal decimal? SpeedAt(int stage) => Speeds is not null ? Speeds.ElementAtOrDefault(stage) : stage == 0 ? Speed : null;

    internal decimal? SetupAt(int stage) => Setups is not null ? Setups.ElementAtOrDefault(stage) : stage == 0 ? Setup : null;

    /// <summary>Whether this decides all that another pin does, and alike.</summary>
    internal bool Includes(Pin other) => (other.Machine ?? Machine) == Machine
        && Enumerable.Range(0, new[] { other.Starts, other.Speeds, other.Setups }.Max(each => each?.Count ?? 1)).All(stage =>
            (other.StartAt(stage) ?? StartAt(stage)) == StartAt(stage)
            && (other.SetupAt(stage) ?? SetupAt(stage)) == SetupAt(stage)
            && (other.SpeedAt(stage) ?? SpeedAt(stage)) == SpeedAt(stage));
}
