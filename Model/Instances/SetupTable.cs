namespace OrleansSched.Model;

/// <summary>A square table of setup times, stored as whole multiples of one fraction because it can hold millions.</summary>
public sealed class SetupTable
{
    /// <summary>
    /// Wraps the row-major <paramref name="units"/> without copying them; each is a time times <paramref name="denominator"/>.
    /// </summary>
    internal SetupTable(int size, long[] units, long denominator = 1, bool[]? forbidden = null)
    {
        ArgumentNullException.ThrowIfNull(units);
        ArgumentOutOfRangeException.ThrowIfNotEqual(units.Length, (long)size * size);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(denominator);
        Size = size;
        Forbidden = forbidden;
        Cells = units;
        Denominator = denominator;
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size { get; }

    /// <summary>What <see cref="Units"/> are divided by to give times.</summary>
    internal long Denominator { get; }

    /// <summary>The entries, row by row, times <see cref="Denominator"/>.</summary>
    internal ReadOnlySpan<long> Units => Cells;

    internal long[] Cells { get; }

    /// <summary>Laid out like the cells; null if no changeover is forbidden.</summary>
    internal bool[]? Forbidden { get; }

    /// <summary>The setup between two jobs or families; 0 if that changeover is forbidden.</summary>
    public decimal this[int from, int to] => (decimal)Cells[(from * Size) + to] / Denominator;

    /// <summary>Whether one job or family may never directly follow another.</summary>
    public bool IsForbidden(int from, int to) => Forbidden?[(from * Size) + to] ?? false;

    /// <summary>Like <see cref="Create"/>, where null forbids a changeover.</summary>
    /// <exception cref="OverflowException">The entries have no common unit within 64 bits.</exception>
    public static SetupTable CreateWithForbidden(int size, Func<int, int, decimal?> entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        bool[]? forbidden = null;
        var table = Create(size, (from, to) => entry(from, to) ?? Forbid(from, to));
        return new(size, table.Cells, table.Denominator, forbidden);

        decimal Forbid(int from, int to)
        {
            forbidden ??= new bool[size * size];
            forbidden[(from * size) + to] = true;
            return 0;
        }
    }

    /// <summary>Builds a table from a function of (from, to), which is called once for each entry, row by row.</summary>
    /// <exception cref="OverflowException">The entries have no common unit within 64 bits.</exception>
    public static SetupTable Create(int size, Func<int, int, decimal> entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        var units = new long[checked(size * size)];
        long denominator = 1;
        for (int from = 0, cell = 0; from < size; from++)
        {
            for (var to = 0; to < size; to++, cell++)
            {
                var time = entry(from, to);
                var finer = Scaling.Including(denominator, time);
                if (finer != denominator)
                {
                    foreach (ref var earlier in units.AsSpan(0, cell))
                    {
                        earlier = checked(earlier * (finer / denominator));
                    }

                    denominator = finer;
                }

                units[cell] = Scaling.Units(time, denominator);
            }
        }

        return new SetupTable(size, units, denominator);
    }
}
