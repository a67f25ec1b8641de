using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Solvers;

/// <summary>The search of one box, as it travels in a task.</summary>
/// <param name="Box">The ε limits.</param>
/// <param name="Criterion">What to minimise first.</param>
/// <param name="Workers">The solver's threads.</param>
internal sealed record Subproblem(long[] Box, int Criterion, int Workers)
{
    public const string Kind = "ε-subproblem";

    public static Subproblem Of(SearchTask task) => new(task.Arguments[2..], (int)task.Arguments[0], (int)task.Arguments[1]);

    public SearchTask ToTask() => new(Kind, EpochEvaluations: 1) { Arguments = [Criterion, Workers, .. Box] };
}

/// <summary>How a subproblem ended.</summary>
internal enum Ending
{
    /// <summary>Its box is empty, or it found a schedule there.</summary>
    Finished,

    /// <summary>It ran out of budget, or was cancelled.</summary>
    Stopped,

    /// <summary>The solver gave up, or the plain evaluator contradicted it.</summary>
    Unreliable,

    /// <summary>An error ended it.</summary>
    Failed,
}

/// <summary>What a subproblem has shown, as it travels in an outcome.</summary>
/// <param name="Ending">How it ended.</param>
/// <param name="Empty">Boxes that hold no schedule.</param>
internal sealed record Findings(Ending Ending, IReadOnlyList<long[]> Empty)
{
    public static Findings Of(long[] numbers, int criteria) => new((Ending)numbers[0], [.. numbers.Skip(1).Chunk(criteria)]);

    public long[] ToNumbers() => [(long)Ending, .. Empty.SelectMany(box => box)];
}
