namespace OrleansSched.Search.Lines;

internal static class Window
{
    /// <summary>The work of a scan is its positions times the line's length, so on a long line it prices only so many.</summary>
    private const int MostPositions = 256;

    /// <summary>
    /// The positions to price on a line, from <paramref name="open"/> on, around a point that is given as a share of its length.
    /// </summary>
    public static (int First, int Count) Around(double home, int open, int positions, int most = MostPositions)
    {
        var count = Math.Min(positions - open, most);
        return (Math.Clamp((int)(home * positions) - (count / 2), open, positions - count), count);
    }
}
