using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Graph;

/// <summary>How much waits matter to a goal.</summary>
internal static class WaitingBudget
{
    /// <summary>The limits of the kernels' share. Neither search is starved, since the estimate behind it is rough.</summary>
    private const double LeastShare = 0.05, MostShare = 0.93;

    /// <summary>The relative losses between which that share falls, linearly, from the most to the least.</summary>
    private const double SlightLoss = 0.08, DecisiveLoss = 0.6;

    /// <summary>A range counts as between these shares of the value: one point has none, an unsettled front a vast one.</summary>
    private const double LeastRange = 0.05, MostRange = 0.5;

    /// <summary>The points of the front that are evaluated again for the estimate. Each costs a whole timing.</summary>
    private const int SampleSize = 30;

    /// <summary>In the lexicographic mode, how many objectives rank before the first that a wait can lower; else 0.</summary>
    public static int RankedBefore(Problem problem) => problem.Goal.Mode == Mode.Lexicographic
        ? problem.Functions.SkipLast(1).TakeWhile(function => function.IsRegular).Count()
        : 0;

    /// <summary>
    /// The kernels price orders many times faster, but at their earliest starts. The less the front would lose by dropping its
    /// waits, the better a guide that is, and the more of the budget they get. They get most too while an
    /// objective that ranks before any gain from waits may still fall.
    /// </summary>
    public static double KernelShare(Problem problem, IReadOnlyList<Solution> front)
    {
        bool IsOpen(int k) => front[0].Values[k] > LowerBounds.Of(problem).Values[k];
        if (front.Count == 0 || Enumerable.Range(0, RankedBefore(problem)).Any(IsOpen))
        {
            return MostShare;
        }

        // An objective's loss counts against its range over the front.
        long Range(int k) => front.Max(each => each.Values[k]) - front.Min(each => each.Values[k]);
        double Loss(Solution solution) => problem.Evaluate(solution.Schedule with { Starts = null }).Values
            .Select((value, k) =>
                (value - solution.Values[k]) / (1 + Math.Clamp(Range(k), LeastRange * value, MostRange * value)))
            .Max();
        var loss = Thinning.Evenly(front, SampleSize).Average(Loss);
        return MostShare - ((MostShare - LeastShare) * Math.Clamp((loss - SlightLoss) / (DecisiveLoss - SlightLoss), 0, 1));
    }
}
