namespace OrleansSched.Tests;

/// <summary>What <see cref="RandomGraphShops"/> may put into an instance.</summary>
[Flags]
internal enum Ingredients
{
    None = 0,

    /// <summary>A step that several machines can do.</summary>
    Flexibility = 1 << 0,

    /// <summary>A route that comes to a machine twice.</summary>
    Revisits = 1 << 1,
    Lags = 1 << 2,
    SetupTables = 1 << 3,
    OwnSetups = 1 << 4,
    Precedence = 1 << 5,
    Deadlines = 1 << 6,
    ForbiddenChangeovers = 1 << 7,
    Resources = 1 << 8,
    ResourceCalendars = 1 << 9,

    /// <summary>Machines' breaks and unavailable periods.</summary>
    Breaks = 1 << 10,

    /// <summary>A clock in hours near a clock change, with shifts, holidays and prices by the time of day.</summary>
    Clock = 1 << 11,
    Pauses = 1 << 12,
    Speeds = 1 << 13,
    Shutdowns = 1 << 14,
    Waiting = 1 << 15,
    Pins = 1 << 16,

    /// <summary>Machines that are frozen for a time, with the pins of the work that is under way.</summary>
    FrozenTime = 1 << 17,
    Releases = 1 << 18,
    ZeroDurations = 1 << 19,

    /// <summary>Times in halves. Speeds make the grid finer too.</summary>
    Fractions = 1 << 20,

    /// <summary>Setups that wait for their job. Without it all are anticipatory.</summary>
    SetupsOnArrival = 1 << 21,

    /// <summary>Earliness, energy and its cost, which a wait can lower.</summary>
    IrregularObjectives = 1 << 22,
    Calendars = ResourceCalendars | Breaks | Clock,
    All = (1 << 23) - 1,
}
