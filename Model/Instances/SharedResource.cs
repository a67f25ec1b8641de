namespace OrleansSched.Model;

/// <summary>Something that operations on different machines share, such as setters, operators or a mould.</summary>
public sealed record SharedResource
{
    /// <summary>The resource's unique name.</summary>
    public required string Id { get; init; }

    /// <summary>How many there are of it.</summary>
    public int Units { get; init; } = 1;

    /// <summary>Periods in which it is closed.</summary>
    public IReadOnlyList<Period> Unavailable { get; init; } = [];

    /// <summary>The hours that it is open each week, by the local clock. Null means all hours.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>The local days on which it is closed, from midnight to midnight.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>A machine with the same calendar, so that one set of rules serves both.</summary>
    internal Machine AsMachine() => new() { Id = Id, Unavailable = Unavailable, Shifts = Shifts, Holidays = Holidays };
}

/// <summary>What an operation holds of a resource.</summary>
/// <param name="Resource">The resource's id.</param>
/// <param name="Units">How many of its units.</param>
/// <param name="During">For how long.</param>
public sealed record ResourceNeed(string Resource, int Units = 1, HeldDuring During = HeldDuring.Block);

/// <summary>The part of an operation for which it holds a resource.</summary>
public enum HeldDuring
{
    /// <summary>Its setup and its processing.</summary>
    Block,

    /// <summary>Its setup alone.</summary>
    Setup,
}
