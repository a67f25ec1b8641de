namespace OrleansSched.Search.Core;

/// <summary>Moves blocks of consecutive jobs within a sequence.</summary>
internal static class Segments
{
    /// <summary>Lets [a, b) and [c, d) trade places, where a ≤ b ≤ c ≤ d.</summary>
    public static void Exchange(Span<int> jobs, int a, int b, int c, int d)
    {
        jobs[a..b].Reverse();
        jobs[b..c].Reverse();
        jobs[c..d].Reverse();
        jobs[a..d].Reverse();
    }

    /// <summary>Moves one job, so that it comes to stand at <paramref name="to"/>.</summary>
    public static void Move(Span<int> jobs, int from, int to)
    {
        var job = jobs[from];
        if (from < to)
        {
            jobs[(from + 1)..(to + 1)].CopyTo(jobs[from..]);
        }
        else
        {
            jobs[to..from].CopyTo(jobs[(to + 1)..]);
        }

        jobs[to] = job;
    }
}
