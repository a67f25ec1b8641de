namespace OrleansSched.Search.Lines;

/// <summary>
/// The filter of a beam search: how many labels of a layer a pass keeps. It keeps those with the least weighted sum of their
/// lower bounds, and among equals those whose line is free soonest.
/// </summary>
/// <param name="Width">The labels to keep.</param>
/// <param name="Weights">For each objective.</param>
/// <param name="TimeWeight">For each tick until the line is free.</param>
internal sealed record Beam(long Width, double[] Weights, double TimeWeight)
{
    /// <summary>About the most ε-constraint beams in a round. More find more of a front early, and put off the proof.</summary>
    private const int MostCaps = 12;

    /// <summary>The weight of the objectives that a beam does not pursue: enough to break ties, too little to turn it.</summary>
    private const double TieBreakWeight = 0.01;

    /// <summary>The score for each unit above the cap. It outweighs the weighted sum, whose terms are normalised.</summary>
    private const double CapPenalty = 1e6;

    /// <summary>A range counts as at least 1 / this of its worst value, lest a few close points inflate a weight.</summary>
    private const int LeastRangeDivisor = 10;

    /// <summary>Keeps every label.</summary>
    public static Beam Unlimited { get; } = new(long.MaxValue, [], 0);

    /// <summary>An ε-constraint: an objective, and a value above which a label comes last.</summary>
    private (int Objective, long Value) Cap { get; init; } = (0, long.MaxValue);

    /// <summary>
    /// One beam towards the best schedule. For a front: one towards each extreme point, then one with equal weights, or one for
    /// each ε-constraint on the number of tardy jobs. Each normalises the objectives by the points found before it.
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
            yield return Towards(k => (k == end ? 1 : TieBreakWeight) / Spread(k));
        }

        var late = problem.Functions.ToList()
            .FindIndex(function => function is CompletionObjective { Deviation: Deviation.IsLate });
        if (late < 0)
        {
            yield return Towards(k => 1 / Spread(k));
            yield break;
        }

        var (least, most) = Extent(late);
        for (var cap = least + 1; cap < most; cap += 1 + ((most - least) / MostCaps))
        {
            yield return Towards(k => (k == late ? TieBreakWeight : 1) / Spread(k)) with { Cap = (late, cap) };
        }

        (long Least, long Most) Extent(int k) =>
            incumbents.Points.Select(point => point[k]).ToList() is [_, ..] values ? (values.Min(), values.Max()) : default;

        double Spread(int k) => Math.Max(1, Math.Max(Extent(k).Most - Extent(k).Least, Extent(k).Most / LeastRangeDivisor));

        Beam Towards(Func<int, double> weight)
        {
            double[] weights = [.. Enumerable.Range(0, count).Select(weight)];
            return new(width, weights, weights.Where(each => each > 0).DefaultIfEmpty(1).Min() / (problem.Shop.Horizon + 1.0));
        }
    }

    /// <summary>A label's rank, lowest first: the bits of a non-negative double, which sort as it does.</summary>
    public long Score(ReadOnlySpan<long> bound, long machineFree)
    {
        var score = (TimeWeight * machineFree) + (CapPenalty * Math.Max(0, bound[Cap.Objective] - Cap.Value));
        for (var k = 0; k < Weights.Length; k++)
        {
            score += Weights[k] * bound[k];
        }

        return BitConverter.DoubleToInt64Bits(score);
    }
}
