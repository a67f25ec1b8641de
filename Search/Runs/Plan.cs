namespace OrleansSched.Search.Runs;

/// <summary>What a run does next.</summary>
internal abstract record Plan;

/// <summary>Searches that run side by side, each in a grain of its own. The stage ends when all have.</summary>
/// <param name="Tasks">The searches.</param>
internal sealed record Stage(IReadOnlyList<SearchTask> Tasks) : Plan
{
    /// <summary>The part of the remaining budget that the stage may use.</summary>
    public double BudgetShare { get; init; } = 1;

    /// <summary>How its islands exchange elites, unless the user says otherwise.</summary>
    public Migration Migration { get; init; } = Migration.None;

    /// <summary>Whether the tasks are subproblems, which work alone, and not islands.</summary>
    public bool IsSubproblems { get; init; }
}

/// <summary>The end of a run.</summary>
/// <param name="IsProved">The stages together have proved that the archive holds the whole true front.</param>
/// <param name="Notes">What the user should know, such as the part that is unproved.</param>
internal sealed record EndOfRun(bool IsProved, IReadOnlyList<string> Notes) : Plan
{
    /// <summary>An end with no claim.</summary>
    public static EndOfRun Unproved { get; } = new(false, []);
}

/// <summary>One search of a stage.</summary>
/// <param name="Kind">What it is, in words that a user may see; its method makes the search from this.</param>
/// <param name="EpochEvaluations">The length of an epoch when the budget is not in time. Aim at a twentieth of a second.</param>
internal sealed record SearchTask(string Kind, long EpochEvaluations)
{
    /// <summary>Its part of the stage's budget, relative to the other tasks.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Whatever else its method needs to make it, such as an ε bound.</summary>
    public long[] Arguments { get; init; } = [];
}
