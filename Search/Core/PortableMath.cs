namespace OrleansSched.Search.Core;

/// <summary>
/// Logarithms and powers from the four basic operations alone. Those round the same way on every processor, so a run
/// that moves between an x64 and an Arm silo still makes the same choices.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>The last power of each series. The next term is below a double's precision.</summary>
    private const int LogDegree = 31, ExpDegree = 13;

    /// <summary>Beyond ± this, e^x is 0 or infinite as a double anyway.</summary>
    private const double LargestExponent = 1000;

    /// <summary>The natural logarithm of a positive number.</summary>
    public static double Log(double x)
    {
        // With x = m·2^e and m in [1, 2): ln m = 2·(z + z³/3 + z⁵/5 + …) for z = (m − 1) / (m + 1) ≤ 1/3.
        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        var z = (mantissa - 1) / (mantissa + 1);
        double series = 0;
        for (var n = LogDegree; n >= 1; n -= 2)
        {
            series = (series * z * z) + (1.0 / n);
        }

        return (exponent * Ln2) + (2 * z * series);
    }

    public static double Exp(double x)
    {
        // With x = k·ln 2 + r and |r| ≤ ln 2 / 2: e^x = 2^k·(1 + r + r²/2! + …), by Horner's rule.
        x = Math.Clamp(x, -LargestExponent, LargestExponent);
        var exponent = Math.Round(x / Ln2);
        var rest = x - (exponent * Ln2);
        double series = 1;
        for (var n = ExpDegree; n >= 1; n--)
        {
            series = 1 + (series * rest * (1.0 / n));
        }

        return Math.ScaleB(series, (int)exponent);
    }

    public static double Pow(double positive, double power) => Exp(power * Log(positive));

    /// <summary>Geometric interpolation between two positive numbers: from·(to / from)^share.</summary>
    public static double Interpolate(double from, double to, double share) => from * Pow(to / from, share);
}
