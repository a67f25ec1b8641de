namespace OrleansSched.Search.Papers;

/// <summary>Güner and Altıparmak's figure 2, for a first objective and any number of lesser ones.</summary>
internal static class RelativeRise
{
    /// <summary>
    /// 0 if the first objective falls. Otherwise the sum of the rises, each as a share of the value that it rises from,
    /// or of one of the user's units if that value is 0.
    /// </summary>
    public static double Of(Problem problem, ReadOnlySpan<long> from, ReadOnlySpan<long> to)
    {
        double rise = 0;
        for (var k = 0; k < problem.Goal.ObjectiveCount && to[0] >= from[0]; k++)
        {
            rise += (double)Math.Max(0, to[k] - from[k]) / (from[k] > 0 ? from[k] : problem.Functions[k].Scale);
        }

        return rise;
    }
}
