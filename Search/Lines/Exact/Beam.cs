namespace OrleansSched.Search.Lines;

/// <summary>
/// How many labels of a layer a sweep keeps, and which: those with the least weighted bound, then the soonest free.
/// </summary>
/// <param name="Width">The labels to keep.</param>
/// <param name="Weights">For each objective.</param>
/// <param name="TimeWeight">For each tick until the line is free.</param>
internal sealed record Beam(long Width, double[] Weights, double TimeWeight)
{
    private const int MostCaps = 12;

    /// <summary>Keeps every label.</summary>
    public static Beam Unlimited { get; } = new(long.MaxValue, [], 0);

    /// <summary>An objective, and a value above which a label comes last.</summary>
    private (int Objective, long Value) Cap { get; init; } = (0, long.MaxValue);

    /// <summary>
    /// One beam towards the best schedule. For a front: one towards each end, then one between them, or one for each number of
    /// late jobs between them. Each is aimed by what the one before has found.
    /// </summary>
    public static IEnumerable<Beam> Fan(Problem problem, Incumbents incumbents, long width)
    {
        var goal = problem.Goal;
        var count = problem.Functions.Count;
        if (!goal.SeeksFront)
        {
            yield return Towards(k => goal.Mode == Mode.Weighted
                ? (double)goal.Coefficients[k]
                : problem.Functions.Take(1..(k + 1)).Aggregate(1.0, (weight, function) => weight / (function.Ceiling + 1.0)));
            yield break;
        }

        for (var end = 0; end < count; end++)
        {
            yield return Towards(k => (k == end ? 1 : 0.01) / Spread(k));
        }

        var late = problem.Functions.ToList().FindIndex(function => function is CompletionObjective { Deviation: Deviation.IsLate });
        if (late < 0)
        {
            yield return Towards(k => 1 / Spread(k));
            yield break;
        }

        var (least, most) = Extent(late);
        for (var cap = least + 1; cap < most; cap += 1 + ((most - least) / MostCaps))
        {
            yield return Towards(k => (k == late ? 0.01 : 1) / Spread(k)) with { Cap = (late, cap) };
        }

        (long Least, long Most) Extent(int k) =>
            incumbents.Points.Select(point => point[k]).ToList() is [_, ..] values ? (values.Min(), values.Max()) : default;

        double Spread(int k) => Math.Max(1, Math.Max(Extent(k).Most - Extent(k).Least, Extent(k).Most / 10));

        Beam Towards(Func<int, double> weight)
        {
            double[] weights = [.. Enumerable.Range(0, count).Select(weight)];
            return new(width, weights, weights.Where(each => each > 0).DefaultIfEmpty(1).Min() / (problem.Shop.Horizon + 1.0));
        }
    }

    /// <summary>The bits of a double that is not negative, which sort as it does.</summary>
    public long Score(ReadOnlySpan<long> bound, long machineFree)
    {
        var score = (TimeWeight * machineFree) + (1e6 * Math.Max(0, bound[Cap.Objective] - Cap.Value));
        for (var k = 0; k < Weights.Length; k++)
        {
            score += Weights[k] * bound[k];
        }

        return BitConverter.DoubleToInt64Bits(score);
    }
}
