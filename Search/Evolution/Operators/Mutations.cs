using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>Changes a permutation in place.</summary>
internal delegate void Mutation(Span<int> genes, Rng rng);

/// <summary>Small changes to a permutation. Each has a form with given positions, and one that draws them.</summary>
internal static class Mutations
{
    public static void Swap(Span<int> genes, int a, int b) => (genes[a], genes[b]) = (genes[b], genes[a]);

    /// <summary>Moves a gene so that it ends up at <paramref name="to"/>.</summary>
    public static void Insert(Span<int> genes, int from, int to)
    {
        var gene = genes[from];
        if (from < to)
        {
            genes[(from + 1)..(to + 1)].CopyTo(genes[from..]);
        }
        else
        {
            genes[to..from].CopyTo(genes[(to + 1)..]);
        }

        genes[to] = gene;
    }

    /// <summary>Saraç and Bilgiçer's "shift": the genes from a point on are sorted by their numbers.</summary>
    public static void Shift(Span<int> genes, int from) => genes[from..].Sort();

    public static void Swap(Span<int> genes, Rng rng)
    {
        var (a, b) = TwoPositions(genes.Length, rng);
        Swap(genes, a, b);
    }

    public static void Insert(Span<int> genes, Rng rng)
    {
        var (from, to) = TwoPositions(genes.Length, rng);
        Insert(genes, from, to);
    }

    public static void Shift(Span<int> genes, Rng rng) => Shift(genes, rng.Next(genes.Length));

    /// <summary>
    /// Swaps a random job with another between the same two separators, which are the genes from <paramref name="jobs"/>
    /// on.
    /// </summary>
    public static void SwapWithinLine(Span<int> genes, int jobs, Rng rng)
    {
        var at = genes.IndexOf(rng.Next(jobs));
        var first = genes[..at].LastIndexOfAnyInRange(jobs, int.MaxValue) + 1;
        var length = genes[first..].IndexOfAnyInRange(jobs, int.MaxValue) is >= 0 and var end ? end : genes.Length - first;
        Swap(genes, at, first + Other(at - first, length, rng));
    }

    /// <summary>Two positions, which differ unless there is only one.</summary>
    public static (int, int) TwoPositions(int length, Rng rng)
    {
        var first = rng.Next(length);
        return (first, Other(first, length, rng));
    }

    private static int Other(int position, int length, Rng rng) => (position + 1 + rng.Next(length - 1)) % length;
}
