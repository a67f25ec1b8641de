using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;

namespace OrleansSched.Search.Papers;

/// <summary>
/// One of Güner and Altıparmak's eleven ways to a neighbour: it draws some moves, and the best of them is proposed.
/// </summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="IsSwap">Whether a move swaps the jobs at two positions, or takes one from the first to the second.</param>
/// <param name="Size">The number of moves, for a number of jobs.</param>
/// <param name="Draw">Adds the moves, for an order of at least two jobs.</param>
internal sealed record Neighbourhood(
    string Name, bool IsSwap, Func<int, int> Size, Action<List<(int From, int To)>, int, Rng> Draw)
{
    public static IReadOnlyList<Neighbourhood> All { get; } =
    [
        new("swap", true, _ => 1, (moves, jobs, rng) => AtRandom(moves, 1, jobs, rng)),
        new("insertion", false, _ => 1, (moves, jobs, rng) => AtRandom(moves, 1, jobs, rng)),
        new("swap-greedy", true, jobs => jobs - 1, (moves, jobs, rng) => OneJobEverywhere(moves, jobs, rng.Next(jobs))),
        new("insertion-greedy", false, jobs => jobs - 1, (moves, jobs, rng) => OneJobEverywhere(moves, jobs, rng.Next(jobs))),
        new("perturbation", false, jobs => 2 * (jobs - 1), (moves, jobs, rng) => EachJobLeftAndRight(moves, jobs, rng.Between)),
        .. BestOfMany("swap", true),
        .. BestOfMany("insertion", false),
    ];

    /// <summary>The neighbourhood of Bektur's annealing, too.</summary>
    public static Neighbourhood Swap => All[0];

    public static void OneJobEverywhere(List<(int, int)> moves, int jobs, int from) =>
        moves.AddRange(Enumerable.Range(0, jobs).Where(to => to != from).Select(to => (from, to)));

    /// <summary>Each job to one place on its left and one on its right, which <paramref name="between"/> picks.</summary>
    public static void EachJobLeftAndRight(List<(int, int)> moves, int jobs, Func<int, int, int> between)
    {
        for (var gap = 1; gap < jobs; gap++)
        {
            moves.Add((gap - 1, between(gap, jobs - 1)));
            moves.Add((gap, between(0, gap - 1)));
        }
    }

    public void Apply(Span<int> order, int from, int to)
    {
        if (IsSwap)
        {
            Mutations.Swap(order, from, to);
        }
        else
        {
            Mutations.Insert(order, from, to);
        }
    }

    private static IEnumerable<Neighbourhood> BestOfMany(string move, bool isSwap) => Enumerable.Range(1, 3).Select(times =>
        new Neighbourhood(
            times == 1 ? $"{move}-best-n" : $"{move}-best-{times}n",
            isSwap,
            jobs => times * jobs,
            (moves, jobs, rng) => AtRandom(moves, times * jobs, jobs, rng)));

    private static void AtRandom(List<(int, int)> moves, int count, int jobs, Rng rng)
    {
        for (var drawn = 0; drawn < count; drawn++)
        {
            moves.Add(Mutations.TwoPositions(jobs, rng));
        }
    }
}
