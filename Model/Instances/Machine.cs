namespace OrleansSched.Model;

/// <summary>A machine. A property left unset has no effect.</summary>
public sealed record Machine
{
    /// <summary>The machine's unique name.</summary>
    public required string Id { get; init; }

    /// <summary>The setup between two jobs, or two families.</summary>
    public SetupTable? Setup { get; init; }

    /// <summary>The setup before the machine's first job, for each job or family.</summary>
    public IReadOnlyList<decimal>? InitialSetup { get; init; }

    /// <summary>The speeds to choose from. An operation lasts its processing time divided by its speed.</summary>
    public IReadOnlyList<decimal>? Speeds { get; init; }

    /// <summary>The energy used in each unit of time.</summary>
    public MachinePower? Power { get; init; }

    /// <summary>What it takes to switch off and on again.</summary>
    public Shutdown? Shutdown { get; init; }

    /// <summary>Breaks that repeat from time 0.</summary>
    public Breaks? Breaks { get; init; }

    /// <summary>Further periods in which the machine cannot work.</summary>
    public IReadOnlyList<Period> Unavailable { get; init; } = [];

    /// <summary>The hours that it works each week, by the local clock. Null means all hours.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>The local days on which it is closed, from midnight to midnight.</summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>What each operation on it needs.</summary>
    public IReadOnlyList<ResourceNeed> Needs { get; init; } = [];

    /// <summary>Before this time, only operations that are pinned to start before it may begin here.</summary>
    public decimal FrozenUntil { get; init; }

    /// <summary>The groups by which a spreadsheet's steps named it, kept only to write them again.</summary>
    internal IReadOnlyList<string> WorkCentres { get; init; } = [];
}

/// <summary>Working hours that repeat every week. Shifts that touch or overlap are one working period.</summary>
/// <param name="Day">The day on which it begins.</param>
/// <param name="From">Its beginning, by the local clock.</param>
/// <param name="To">Its end; on the next day unless it is after <paramref name="From"/>.</param>
public sealed record Shift(DayOfWeek Day, TimeOnly From, TimeOnly To);

/// <summary>The energy that a machine uses in each unit of time.</summary>
public sealed record MachinePower
{
    /// <summary>While processing: one value, or one for each speed.</summary>
    public OneOrEach<decimal> Processing { get; init; } = 0m;

    /// <summary>During a setup.</summary>
    public decimal Setup { get; init; }

    /// <summary>Between two blocks, unless switched off.</summary>
    public decimal Idle { get; init; }
}

/// <summary>Switching off and on again.</summary>
/// <param name="Time">The shortest gap that allows it.</param>
/// <param name="Energy">What it costs.</param>
public sealed record Shutdown(decimal Time, decimal Energy);

/// <summary>Breaks that repeat from time 0.</summary>
/// <param name="After">How long the machine is available before each break.</param>
/// <param name="Length">How long each break lasts.</param>
public sealed record Breaks(decimal After, decimal Length);

/// <summary>A span of time.</summary>
/// <param name="From">Its beginning.</param>
/// <param name="To">Its end.</param>
public sealed record Period(decimal From, decimal To);
