namespace OrleansSched.Model;

/// <summary>O'Neill's PCG (RXS-M-XS, 64 bits). <see cref="Random"/> promises no sequence across releases of .NET.</summary>
internal sealed class Draws(long seed)
{
    private ulong state = Scramble((ulong)seed);

    /// <summary>From <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public long Between(long least, long most) => least + (long)Math.BigMul(Next(), (ulong)(most - least + 1), out _);

    /// <summary>In [0, 1).</summary>
    public double Share() => Math.ScaleB(Next() >> 11, -53);

    /// <summary>The whole number nearest to a uniform draw from an interval, and at least 0.</summary>
    public long Rounded(double from, double to) => (long)Math.Max(0, Math.Round(from + (Share() * (to - from))));

    public decimal[] Row(int count, int least, int most) => [.. Enumerable.Range(0, count).Select(_ => Between(least, most))];

    /// <summary>Setups between different jobs; the diagonal is 0.</summary>
    public SetupTable Setups(int jobs, int least, int most)
    {
        var cells = new long[jobs * jobs];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = cell % (jobs + 1) == 0 ? 0 : Between(least, most);
        }

        return new SetupTable(jobs, cells);
    }

    private static ulong Scramble(ulong bits)
    {
        var word = ((bits >> (int)((bits >> 59) + 5)) ^ bits) * 12605985483714917081;
        return (word >> 43) ^ word;
    }

    private ulong Next()
    {
        state = (state * 6364136223846793005) + 1442695040888963407;
        return Scramble(state);
    }
}
