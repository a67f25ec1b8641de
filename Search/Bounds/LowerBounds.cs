using OrleansSched.Search.Core;

namespace OrleansSched.Search.Bounds;

/// <summary>For each objective, a value that no schedule goes below, with or without waiting.</summary>
public sealed class LowerBounds
{
    private readonly long[] values;

    private LowerBounds(Problem problem) =>
        values = problem.Shop.HasOnly(LineBounds.Supported) ? LineBounds.Of(problem)
            : problem.Shop.HasOnly(GraphBounds.Supported) ? GraphBounds.Of(problem)
            : new long[problem.Functions.Count];

    /// <summary>The bounds, in the order and the whole units of the problem's objectives.</summary>
    public IReadOnlyList<long> Values => values;

    /// <summary>The problem's bounds. They are computed on the first call.</summary>
    public static LowerBounds Of(Problem problem) => Shared<LowerBounds>.Of(problem, key => new LowerBounds(key));

    /// <summary>Whether a front is one schedule that meets every bound. Nothing is better then, in any mode.</summary>
    internal bool AreReachedBy(IReadOnlyList<Solution> front) =>
        front is [var only] && only.Values.AsSpan().SequenceEqual(values);
}
