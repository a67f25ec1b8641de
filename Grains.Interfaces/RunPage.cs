namespace OrleansSched.Grains.Interfaces;

/// <summary>A page of the list of runs.</summary>
public sealed record RunPage
{
    /// <summary>The runs, newest first, without their points, history and islands.</summary>
    public IReadOnlyList<RunStatus> Runs { get; init; } = [];

    /// <summary>What to ask for to get the next page; null on the last.</summary>
    public string? Next { get; init; }
}
