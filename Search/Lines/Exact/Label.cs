namespace OrleansSched.Search.Lines;

/// <summary>
/// The layout of a label: a partial schedule, reduced to what its future depends on, as a row of numbers. Lines are filled
/// one after another. After the fields here come the objectives' values so far.
/// </summary>
internal static class Label
{
    /// <summary>The placed jobs, a bit each.</summary>
    public const int Placed = 0;

    /// <summary>The line being filled, and its last job.</summary>
    public const int Spot = 1;

    /// <summary>Where the label came from, and its rank in a beam. Both belong to the search.</summary>
    public const int Link = 2, Score = 3;

    /// <summary>When each stage of the line is free.</summary>
    public const int Free = 4;

    public static int Line(ReadOnlySpan<long> label) => (int)(label[Spot] >> 8);

    public static int Last(ReadOnlySpan<long> label) => (int)(label[Spot] & 255) - 1;

    public static long SpotOf(int line, int last) => ((long)line << 8) + last + 1;
}
