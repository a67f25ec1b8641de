using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>How far each point of a front is from its neighbours. An extreme point of any objective is infinitely far.</summary>
internal static class CrowdingDistance
{
    /// <summary>The logarithm of 1 / variance must stay finite and above 0.</summary>
    private const double LeastVariance = 1e-12, GreatestVariance = 1 - 1e-6;

    /// <summary>Deb's: the sum of the gaps between a point's two neighbours, each as a share of its objective's range.</summary>
    public static double[] Classic(IReadOnlyList<long[]> front) => Array.ConvertAll(Gaps(front), gaps => gaps.Sum());

    /// <summary>That distance divided by log(1 / variance), which favours a point whose gaps are unlike each other.</summary>
    public static double[] Dynamic(IReadOnlyList<long[]> front) => Array.ConvertAll(Gaps(front), gaps =>
    {
        var distance = gaps.Sum();
        var variance = gaps.Average(gap => (gap - distance) * (gap - distance));
        return double.IsInfinity(distance)
            ? distance
            : distance / -PortableMath.Log(Math.Clamp(variance, LeastVariance, GreatestVariance));
    });

    private static double[][] Gaps(IReadOnlyList<long[]> front)
    {
        double[][] gaps = [.. front.Select(point => new double[point.Length])];
        for (var k = 0; k < front[0].Length; k++)
        {
            int[] order = [.. Enumerable.Range(0, front.Count).OrderBy(i => front[i][k])];
            double range = Math.Max(1, front[order[^1]][k] - front[order[0]][k]);
            gaps[order[0]][k] = double.PositiveInfinity;
            gaps[order[^1]][k] = double.PositiveInfinity;
            for (var at = 1; at < order.Length - 1; at++)
            {
                gaps[order[at]][k] = (front[order[at + 1]][k] - front[order[at - 1]][k]) / range;
            }
        }

        return gaps;
    }
}
