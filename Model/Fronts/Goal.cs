using System.Numerics;

namespace OrleansSched.Model;

/// <summary>Which objective values are better, by the instance's mode. Every comparison is exact.</summary>
internal sealed class Goal
{
    /// <summary>A relative difference below this may be rounding: a double's error is about 10⁻¹⁶ for each term.</summary>
    private const double NearTie = 1e-12;

    private readonly BigInteger[] userWeights;
    private readonly BigInteger[] coefficients;
    private readonly double[] roughCoefficients;

    internal Goal(Instance instance, IReadOnlyList<ObjectiveFunction> functions)
    {
        Mode = instance.Mode;
        ObjectiveCount = functions.Count;
        var weights = functions.Select((_, i) => Scaling.Fraction(instance.Weights?[i] ?? 1)).ToList();
        userWeights = InWholeNumbers(weights);
        coefficients =
            InWholeNumbers([.. weights.Select((weight, i) => (weight.Numerator, weight.Denominator * functions[i].Scale))]);
        roughCoefficients = [.. coefficients.Select(coefficient => (double)coefficient)];
    }

    /// <summary>How the objectives are traded against each other.</summary>
    public Mode Mode { get; }

    /// <summary>The number of objectives.</summary>
    public int ObjectiveCount { get; }

    /// <summary>Whether the answer is a front of trade-offs. Otherwise it is one best schedule.</summary>
    public bool SeeksFront => Mode == Mode.Pareto && ObjectiveCount > 1;

    /// <summary>Whole numbers that, times the objectives' whole units, give a multiple of the user's weighted sum.</summary>
    public IReadOnlyList<BigInteger> Coefficients => coefficients;

    /// <summary>Whether no value of <paramref name="a"/> is above that of <paramref name="b"/>.</summary>
    public static bool WeaklyDominates(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        for (var i = 0; i < a.Length; i++)
        {
            if (a[i] > b[i])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Whether <paramref name="a"/> makes <paramref name="b"/> needless: it is the same, or better by the mode.
    /// </summary>
    public bool Covers(ReadOnlySpan<long> a, ReadOnlySpan<long> b) => SeeksFront ? WeaklyDominates(a, b) : Compare(a, b) <= 0;

    /// <summary>A total order: by weighted sum in the weighted mode, then objective by objective.</summary>
    public int Compare(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        var order = Mode == Mode.Weighted ? CompareWeightedSums(a, b) : 0;
        return order != 0 ? order : a.SequenceCompareTo(b);
    }

    /// <summary>The index of the entry with the least weighted sum, each objective divided by its sum over the front.</summary>
    public int Recommend(IReadOnlyList<Solution> front)
    {
        var sums = userWeights.Select((_, i) => front.Aggregate(BigInteger.Zero, (sum, entry) => sum + entry.Values[i]));
        var shares = InWholeNumbers([.. userWeights.Zip(sums, (weight, sum) => (weight, BigInteger.Max(sum, 1)))]);
        return front.Index().MinBy(entry => WeightedSum(shares, entry.Item.Values)).Index;
    }

    private static BigInteger[] InWholeNumbers(List<(BigInteger Numerator, BigInteger Denominator)> fractions)
    {
        var product = fractions.Aggregate(BigInteger.One, (all, fraction) => all * fraction.Denominator);
        var whole = fractions.Select(fraction => fraction.Numerator * product / fraction.Denominator).ToList();
        var common = whole.Aggregate(BigInteger.GreatestCommonDivisor);
        return [.. whole.Select(value => value / common)];
    }

    private static BigInteger WeightedSum(BigInteger[] weights, ReadOnlySpan<long> values)
    {
        var sum = BigInteger.Zero;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * values[i];
        }

        return sum;
    }

    /// <summary>Floating point settles all but the near ties.</summary>
    private int CompareWeightedSums(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        var difference = 0.0;
        var size = 0.0;
        for (var i = 0; i < a.Length; i++)
        {
            var term = roughCoefficients[i] * (a[i] - b[i]);
            difference += term;
            size += Math.Abs(term);
        }

        return size == 0 || Math.Abs(difference) > size * NearTie
            ? Math.Sign(difference)
            : WeightedSum(coefficients, a).CompareTo(WeightedSum(coefficients, b));
    }
}
