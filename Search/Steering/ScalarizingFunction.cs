using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// One number to minimise: a weighted sum of the criteria with penalised ε-constraints, Σ w_c·f_c + p_c·max(0, f_c − ε_c).
/// It only steers; what is kept is decided on the exact values.
/// </summary>
internal sealed class ScalarizingFunction(Criteria criteria)
{
    /// <summary>Lets a broken operation cost something even where every other weight is 0.</summary>
    private const double LeastBrokenWeight = 1e-9;

    public Criteria Criteria => criteria;

    public double[] Weights { get; } = new double[criteria.Count];

    public double[] Penalties { get; } = new double[criteria.Count];

    public double[] Bounds { get; } = new double[criteria.Count];

    /// <summary>Drops every weight and bound.</summary>
    public void Clear()
    {
        Array.Clear(Weights);
        Array.Clear(Penalties);
        Array.Clear(Bounds);
    }

    /// <summary>
    /// A big-M weight: one operation that fits between no two breaks, or misses its pin, costs more than any schedule without
    /// one. Call it after setting the weights.
    /// </summary>
    public void ForbidBrokenBlocks()
    {
        if (criteria.Broken != Criteria.None)
        {
            var highestCost = criteria.All.Select((c, i) => (Weights[i] + Penalties[i]) * (c.Function?.Ceiling ?? 0)).Sum();
            Weights[criteria.Broken] = LeastBrokenWeight + highestCost;
        }
    }

    /// <summary>Whether a rise in cost is of the size that only a broken operation brings.</summary>
    public bool IsBreach(double rise) => criteria.Broken != Criteria.None && rise > Weights[criteria.Broken] / 2;

    /// <summary>The cost of a working schedule's totals, or of a solution's objectives alone.</summary>
    public double Cost(ReadOnlySpan<long> values)
    {
        double cost = 0;
        for (var c = 0; c < values.Length; c++)
        {
            cost += Term(values[c], Weights[c], Penalties[c], Bounds[c]);
        }

        return cost;
    }

    /// <summary>Adds to each candidate's cost the term of one criterion.</summary>
    /// <param name="criterion">The criterion.</param>
    /// <param name="rest">Its value over the part of the schedule that all the candidates share.</param>
    /// <param name="prices">Its value over the other part, for each candidate.</param>
    /// <param name="costs">The candidates' costs so far.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTerms(int criterion, long rest, ReadOnlySpan<long> prices, Span<double> costs)
    {
        var weight = Weights[criterion];
        var penalty = Penalties[criterion];
        var bound = Bounds[criterion];
        var floor = criteria.All[criterion].IsMaximum ? rest : 0;
        var offset = rest - floor;
        prices = prices[..costs.Length];
        var i = 0;
        for (; Vector.IsHardwareAccelerated && i <= costs.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var value = Vector.ConvertToDouble(Vector.Max(new Vector<long>(prices[i..]), new(floor)) + new Vector<long>(offset));
            var over = Vector.MaxNative(value - new Vector<double>(bound), Vector<double>.Zero);
            var sum = new Vector<double>(costs[i..]) + ((value * weight) + (over * penalty));
            sum.CopyTo(costs[i..]);
        }

        for (; i < costs.Length; i++)
        {
            costs[i] += Term(Math.Max(prices[i], floor) + offset, weight, penalty, bound);
        }
    }

    /// <summary>Whether a criterion has any part in the cost.</summary>
    public bool Counts(int criterion) => Weights[criterion] != 0 || Penalties[criterion] != 0;

    public void Persist(StateSerializer serializer)
    {
        serializer.Fixed(Weights);
        serializer.Fixed(Penalties);
        serializer.Fixed(Bounds);
    }

    /// <summary>The same operations in the same order as the vector loop, so that both round alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Term(double value, double weight, double penalty, double bound) =>
        (value * weight) + (double.MaxNative(value - bound, 0) * penalty);
}
