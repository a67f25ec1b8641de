using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// Draws the indices of <paramref name="count"/> parents, in the order in which they mate. A lower cost is fitter.
/// </summary>
internal delegate int[] Selection(double[] costs, int count, Rng rng);

internal static class Selections
{
    /// <summary>Stands for a cost of 0, whose fitness would be infinite.</summary>
    private const double LeastCost = 1e-12;

    public static Selection Tournament(int entrants) => (costs, count, rng) =>
    {
        var winners = new int[count];
        foreach (ref var winner in winners.AsSpan())
        {
            winner = rng.Next(costs.Length);
            for (var round = 1; round < entrants; round++)
            {
                var rival = rng.Next(costs.Length);
                winner = costs[rival] < costs[winner] ? rival : winner;
            }
        }

        return winners;
    };

    /// <summary>One spin for each parent, of a wheel whose slices are in proportion to 1 / cost.</summary>
    public static int[] Roulette(double[] costs, int count, Rng rng) => Spin(costs, count, _ => rng.NextDouble());

    /// <summary>Stochastic universal sampling: one spin of the same wheel, with evenly spaced pointers.</summary>
    public static int[] Universal(double[] costs, int count, Rng rng)
    {
        var offset = rng.NextDouble();
        var chosen = Spin(costs, count, pointer => (pointer + offset) / count);
        rng.Shuffle(chosen.AsSpan());
        return chosen;
    }

    private static int[] Spin(double[] costs, int count, Func<int, double> shareOfWheel)
    {
        double total = 0;
        var ends = new double[costs.Length];
        for (var i = 0; i < costs.Length; i++)
        {
            total += 1 / Math.Max(costs[i], LeastCost);
            ends[i] = total;
        }

        var chosen = new int[count];
        for (var pointer = 0; pointer < count; pointer++)
        {
            var found = Array.BinarySearch(ends, shareOfWheel(pointer) * total);
            chosen[pointer] = Math.Min(found < 0 ? ~found : found + 1, ends.Length - 1);
        }

        return chosen;
    }
}
