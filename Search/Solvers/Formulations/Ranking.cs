namespace OrleansSched.Search.Solvers;

/// <summary>
/// The criteria that subproblems limit and minimise: the objectives, led in the weighted mode by their weighted sum. Every
/// mode is then a front or a lexicographic order.
/// </summary>
internal static class Ranking
{
    public static bool HasWeightedSum(Goal goal) => goal.Mode == Mode.Weighted && goal.ObjectiveCount > 1;

    public static int Count(Goal goal) => goal.ObjectiveCount + (HasWeightedSum(goal) ? 1 : 0);

    public static long[] Of(Goal goal, Solution solution) => HasWeightedSum(goal)
        ? [goal.Coefficients.Zip(solution.Values, (weight, value) => checked((long)weight * value)).Sum(), .. solution.Values]
        : solution.Values;
}
