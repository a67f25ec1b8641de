namespace OrleansSched.Search.Steering;

/// <summary>Compares costs that were summed in different orders, for assertions.</summary>
internal static class Rounding
{
    /// <summary>Well above what a long sum of doubles loses, and below one tick in any sum of 32 bits.</summary>
    private const double RelativeError = 1e-10;

    /// <summary>Whether after − before = change, but for rounding.</summary>
    public static bool IsChange(double before, double after, double change) =>
        Math.Abs(after - before - change) <= RelativeError * (1 + Math.Abs(before) + Math.Abs(after));
}
