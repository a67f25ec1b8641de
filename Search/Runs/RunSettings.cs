namespace OrleansSched.Search.Runs;

/// <summary>What a method may know of a run.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Seed">The seed of every random choice.</param>
/// <param name="Parameters">The method's parameters.</param>
internal sealed record RunSettings(Problem Problem, long Seed, ParameterValues Parameters)
{
    /// <summary>The number of islands that the user asked for.</summary>
    public int? Islands { get; init; }

    /// <summary>The run's time, if that is its budget.</summary>
    public TimeSpan? Time { get; init; }

    /// <summary>The run's evaluations, if they are its budget.</summary>
    public long? Evaluations { get; init; }

    /// <summary>The cores at hand, known only under a budget in time: any other run must not depend on the machine.</summary>
    public int? Cores { get; init; }
}

/// <summary>What the stages so far have brought.</summary>
/// <param name="Stages">For each stage, each task with how it ended.</param>
/// <param name="Front">The archive's front.</param>
/// <param name="IsBudgetSpent">Whether the run is cancelled or out of budget, so that no further stage will run.</param>
internal sealed record RunHistory(
    IReadOnlyList<IReadOnlyList<TaskReport>> Stages, IReadOnlyList<Solution> Front, bool IsBudgetSpent)
{
    /// <summary>The history before the first stage.</summary>
    public static RunHistory Empty { get; } = new([], [], false);
}

/// <summary>How a task ended.</summary>
/// <param name="Task">The task.</param>
/// <param name="Findings">The findings of its outcome; null if it was stopped before it had one.</param>
internal sealed record TaskReport(SearchTask Task, long[]? Findings)
{
    /// <summary>Whether an error ended it.</summary>
    public bool HasFailed { get; init; }
}
