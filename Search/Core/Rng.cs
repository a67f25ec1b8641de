using System.Numerics;

namespace OrleansSched.Search.Core;

/// <summary>Blackman and Vigna's xoshiro256**: the same numbers on every platform, from a state that can be saved.</summary>
internal sealed class Rng
{
    /// <summary>A table of 4,096 quantiles stands in for a logarithm, and is small enough to stay in the cache.</summary>
    private const int QuantileBits = 12;

    /// <summary>The midpoints of equally likely slices of the exponential distribution.</summary>
    private static readonly double[] ExponentialQuantiles =
        [.. Enumerable.Range(0, 1 << QuantileBits).Select(i => -PortableMath.Log((i + 0.5) / (1 << QuantileBits)))];

    private static readonly double[] GumbelQuantiles =
        Array.ConvertAll(ExponentialQuantiles, quantile => -PortableMath.Log(quantile));

    private ulong a;
    private ulong b;
    private ulong c;
    private ulong d;

    /// <summary>A generator that is independent of those with another seed or another stream.</summary>
    public Rng(long seed, long stream = 0)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)stream;
        state = SplitMix(ref state);
        a = SplitMix(ref state);
        b = SplitMix(ref state);
        c = SplitMix(ref state);
        d = SplitMix(ref state);
    }

    /// <summary>
    /// A number below <paramref name="bound"/> from 32 random bits, for loops that split one draw into several.
    /// </summary>
    public static int Below(uint bits, int bound) => (int)(((ulong)bits * (uint)bound) >> 32);

    /// <summary>An exponential variate of mean 1 from the lowest 12 of some random bits.</summary>
    public static double Exponential(ulong bits) => ExponentialQuantiles[bits & ((1 << QuantileBits) - 1)];

    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(b * 5, 7) * 9;
        var shifted = b << 17;
        var third = c ^ a;
        var fourth = d ^ b;
        a ^= fourth;
        b ^= third;
        c = third ^ shifted;
        d = BitOperations.RotateLeft(fourth, 45);
        return result;
    }

    /// <summary>From 0 up to, and without, <paramref name="bound"/>.</summary>
    public int Next(int bound) => Below((uint)(NextBits() >> 32), bound);

    /// <summary>From <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public int Between(int least, int most) => least + Next(most - least + 1);

    /// <summary>In [0, 1).</summary>
    public double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    public bool Chance(double probability) => NextDouble() < probability;

    /// <summary>An exponential variate of mean 1. Metropolis' rule accepts a rise of up to this times the temperature.</summary>
    public double Exponential() => Exponential(NextBits());

    /// <summary>A standard Gumbel variate. The greatest of some log-weights plus this noise is a draw by those weights.</summary>
    public double Gumbel() => GumbelQuantiles[NextBits() >> (64 - QuantileBits)];

    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Next(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    public int[] Permutation(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        Shuffle(order.AsSpan());
        return order;
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref a);
        serializer.Sync(ref b);
        serializer.Sync(ref c);
        serializer.Sync(ref d);
    }

    /// <summary>SplitMix64, which spreads a seed over the generator's state.</summary>
    private static ulong SplitMix(ref ulong state)
    {
        state += 0x9E3779B97F4A7C15;
        var z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
