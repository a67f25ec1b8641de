namespace OrleansSched.Search.Graph;

/// <summary>What is decided about an operation, and what follows from that alone.</summary>
internal struct Node
{
    /// <summary>An index of <see cref="GraphTables.Assignments"/>.</summary>
    public int Assignment;
    public int Machine;
    public int Level;

    /// <summary>Its neighbours on its machine, in a ring through the machine's own node.</summary>
    public int Previous, Next;

    /// <summary>What it holds of the resources with this setup; 0 for nothing.</summary>
    public int DemandSet;

    /// <summary>Where it waits on purpose, its setup does not begin before this; else 0.</summary>
    public long Hold;

    public long Setup;
    public long Duration;

    /// <summary>Its hold, or its machine's frozen time if that is later.</summary>
    public long NotBefore;

    /// <summary>Whether it follows an operation that it may not.</summary>
    public bool IsForbidden;

    /// <summary>Whether it has no pinned start and is not too long, so that it fits wherever its calendars are open.</summary>
    public bool IsPlain;

    public bool CanPause;
}

/// <summary>Where an operation lies in time, and what it adds there.</summary>
internal struct NodeTimes
{
    public long Begin;
    public long Start;
    public long End;

    /// <summary>Resources that are free by this time do not delay it.</summary>
    public long OwnReady;

    /// <summary>When its resources are free, if that is later; else 0.</summary>
    public long Available;

    /// <summary>The ticks by which it misses its pin and its job's deadline.</summary>
    public long Violation;
}
