using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Graph;

/// <summary>How much waits matter to a goal.</summary>
internal static class WaitingBudget
{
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
        const double Least = 0.05, Most = 0.93, SlightLoss = 0.08, DecisiveLoss = 0.6;
        bool IsOpen(int k) => front[0].Values[k] > LowerBounds.Of(problem).Values[k];
        if (front.Count == 0 || Enumerable.Range(0, RankedBefore(problem)).Any(IsOpen))
        {
            return Most;
        }

        // An objective's loss counts against its range over the front, but a front that is far from settled has a vast one.
        long Range(int k) => front.Max(each => each.Values[k]) - front.Min(each => each.Values[k]);
        double Loss(Solution solution) => problem.Evaluate(solution.Schedule with { Starts = null }).Values
            .Select((value, k) => (value - solution.Values[k]) / (1 + Math.Clamp(Range(k), 0.05 * value, 0.5 * value))).Max();
        var loss = Thinning.Evenly(front, 30).Average(Loss);
        return Most - ((Most - Least) * Math.Clamp((loss - SlightLoss) / (DecisiveLoss - SlightLoss), 0, 1));
    }
}
