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
    public const int Cursor = 1;

    /// <summary>Where the label came from, and its rank in a beam. Both belong to the search.</summary>
    public const int Link = 2, Score = 3;

    /// <summary>When each stage of the line is free.</summary>
    public const int Free = 4;

    /// <summary>The cursor's low bits hold the last job + 1, and the others the line.</summary>
    private const int JobBits = 8, JobMask = (1 << JobBits) - 1;

    public static int Line(ReadOnlySpan<long> label) => (int)(label[Cursor] >> JobBits);

    public static int Last(ReadOnlySpan<long> label) => (int)(label[Cursor] & JobMask) - 1;

    public static long CursorOf(int line, int last) => ((long)line << JobBits) + last + 1;
}
