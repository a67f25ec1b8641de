using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>The least and the greatest setup before each job or family, the initial one included.</summary>
internal static class SetupRanges
{
    /// <param name="setups">The table, row by row.</param>
    /// <param name="factor">The ticks in one of its units.</param>
    /// <param name="initial">The initial setups, in ticks.</param>
    /// <param name="countsDiagonal">Whether a row can follow itself, as a family can and a job cannot.</param>
    public static (long[] Least, long[] Greatest) Of(long[] setups, long factor, long[] initial, bool countsDiagonal)
    {
        var size = initial.Length;
        var least = new long[size];
        var greatest = new long[size];
        Array.Fill(least, long.MaxValue);
        for (var from = 0; from < size; from++)
        {
            var row = setups.AsSpan(from * size, size);
            var skipped = countsDiagonal ? size : from;
            Widen(row, 0, skipped, least, greatest);
            Widen(row, skipped + 1, size, least, greatest);
        }

        for (var to = 0; to < size; to++)
        {
            greatest[to] = Math.Max(initial[to], checked(greatest[to] * factor));
            least[to] = least[to] == long.MaxValue ? initial[to] : Math.Min(initial[to], least[to] * factor);
        }

        return (least, greatest);
    }

    /// <summary>Without a table only the first operation has a setup, and a lone candidate is always the first.</summary>
    public static (long[] Least, long[] Greatest) WithoutTable(long[] initial, bool hasOneCandidate) =>
        (hasOneCandidate ? initial : new long[initial.Length], initial);

    /// <summary>A table can hold millions of entries, and this pass stands between loading and the first schedule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<long> row, int from, int to, long[] least, long[] greatest)
    {
        for (; from + Vector<long>.Count <= to; from += Vector<long>.Count)
        {
            var entries = new Vector<long>(row[from..]);
            Vector.Min(entries, new Vector<long>(least, from)).CopyTo(least, from);
            Vector.Max(entries, new Vector<long>(greatest, from)).CopyTo(greatest, from);
        }

        for (; from < to; from++)
        {
            least[from] = Math.Min(row[from], least[from]);
            greatest[from] = Math.Max(row[from], greatest[from]);
        }
    }
}
