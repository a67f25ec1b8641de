using System.Numerics;

namespace OrleansSched.Model;

/// <summary>
/// Turns decimals into whole numbers of a common unit. Whatever exceeds 64 bits throws <see cref="OverflowException"/>.
/// </summary>
internal static class Scaling
{
    /// <summary>No number with this many decimals fits 64 bits as it stands. It may be a rounded fraction, though.</summary>
    private const int RoundedDecimals = 20;

    /// <summary>Two fractions with denominators up to this differ by 10⁻¹⁸ or more, so 20 decimals tell them apart.</summary>
    private const int LargestSimpleDenominator = 1_000_000_000;

    public static long Gcd(long a, long b)
    {
        while (b != 0)
        {
            var remainder = a % b;
            a = b;
            b = remainder;
        }

        return a;
    }

    public static long Lcm(long a, long b) => checked(a / Gcd(a, b) * b);

    /// <summary>The least multiple of <paramref name="scale"/> that makes <paramref name="value"/> whole.</summary>
    public static long Including(long scale, decimal value) =>
        value.Scale == 0 ? scale : Lcm(scale, (long)Fraction(value).Denominator);

    /// <summary>The least scale that makes all the values whole.</summary>
    public static long Common(IEnumerable<decimal> values) => values.Aggregate(1L, Including);

    public static long Units(decimal value, long scale) =>
        value.Scale >= RoundedDecimals ? (long)Math.Round(value * scale) : (long)(scale == 1 ? value : value * scale);

    /// <summary>The fewest units that reach a value which is not negative, and need not be whole in them.</summary>
    public static long UnitsCovering(decimal value, long scale)
    {
        var (top, bottom) = Fraction(value);
        return (long)(((top * scale) + bottom - 1) / bottom);
    }

    /// <summary>The value in lowest terms. The decimal nearest to a simple fraction, such as 13 / 3, stands for it.</summary>
    public static (BigInteger Numerator, BigInteger Denominator) Fraction(decimal value)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var digits = new BigInteger(new decimal(bits[0], bits[1], bits[2], value < 0, 0));
        var power = BigInteger.Pow(10, value.Scale);
        var common = BigInteger.GreatestCommonDivisor(digits, power);

        // A tiny number is not a rounded 0: it has passed for positive, and may be divided by.
        return (value.Scale >= RoundedDecimals ? Simplest(digits, power, RoundedDecimals) : null)
            is ({ IsZero: false } top, var bottom)
            ? (top, bottom)
            : (digits / common, power / common);
    }

    /// <summary>
    /// The simple fraction that a number with so many decimals was rounded from, as nearly as a decimal holds it.
    /// </summary>
    public static decimal Unrounded(decimal value, int decimals) =>
        Fraction(value) is var (digits, power) && Simplest(digits, power, decimals) is var (top, bottom)
            ? (decimal)top / (decimal)bottom
            : value;

    /// <summary>
    /// The first convergent that agrees with a fraction to so many decimals, if it is simple.
    /// </summary>
    private static (BigInteger, BigInteger)? Simplest(BigInteger signed, BigInteger power, int decimals)
    {
        var digits = BigInteger.Abs(signed);
        var top = BigInteger.One;
        var bottom = BigInteger.Zero;
        var lastTop = BigInteger.Zero;
        var lastBottom = BigInteger.One;
        var dividend = digits;
        var divisor = power;
        while (!divisor.IsZero)
        {
            // Euclid's quotients are the terms of the continued fraction: h(n) = term × h(n − 1) + h(n − 2), and so for k.
            var (term, remainder) = BigInteger.DivRem(dividend, divisor);
            dividend = divisor;
            divisor = remainder;
            lastTop += term * top;
            lastBottom += term * bottom;
            (top, lastTop) = (lastTop, top);
            (bottom, lastBottom) = (lastBottom, bottom);
            if (bottom <= LargestSimpleDenominator
                && BigInteger.Abs((digits * bottom) - (top * power)) * BigInteger.Pow(10, decimals) < bottom * power)
            {
                return (signed.Sign * top, bottom);
            }
        }

        return null;
    }
}
