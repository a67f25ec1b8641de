using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// Deb's NSGA-II: of parents and children together, the earlier fronts survive, and the less crowded of the last.
/// </summary>
internal sealed class Nsga2(SearchContext context, Breeding breeding) : GenerationLoop(context, breeding)
{
    public Func<IReadOnlyList<long[]>, double[]> Crowding { get; init; } = CrowdingDistance.Classic;

    /// <summary>Whether selection looks only at the front that a member is in, and not at its room there.</summary>
    public bool SelectsByRankAlone { get; init; }

    /// <summary>
    /// Whether a repeat of a member's values falls a front behind it, so that copies do not flood the population.
    /// </summary>
    public bool DemotesTwins { get; init; }

    /// <summary>A population for any instance. See <see cref="Breeding.Improve"/> and <see cref="Breeding.Kernel"/>.</summary>
    public static Nsga2 ForAnyShop(SearchContext context, int size, Action<WorkingSchedule, EpochBudget>? improve = null, LineKernel? kernel = null) =>
        new(context, new Breeding(new GeneralVariation(context), size, 0.6, 0.8) { Improve = improve, Kernel = kernel })
        {
            DemotesTwins = true,
        };

    protected override double[] Costs(List<Individual> members)
    {
        var costs = new double[members.Count];
        foreach (var (rank, front) in Fronts(members).Index())
        {
            var room = SelectsByRankAlone ? new double[front.Count] : Room(members, front);
            for (var k = 0; k < front.Count; k++)
            {
                // The room adds at most a half, so it only breaks ties of rank.
                costs[front[k]] = rank + 1 + (1 / (2 + room[k]));
            }
        }

        return costs;
    }

    protected override List<Individual> Survivors(List<Individual> parents, List<Individual> children)
    {
        // Children come first, so that among equals the population drifts.
        List<Individual> all = [.. children, .. parents], next = new(Size);
        foreach (var front in Fronts(all).TakeWhile(_ => next.Count < Size))
        {
            var places = Size - next.Count;
            var chosen = front.Count <= places
                ? front
                : front.Zip(Room(all, front)).OrderByDescending(entry => entry.Second).Take(places).Select(entry => entry.First);
            next.AddRange(chosen.Select(i => all[i]));
        }

        return next;
    }

    private List<List<int>> Fronts(List<Individual> members) =>
        NonDominatedSorting.Fronts(members, Context.Problem.Goal, DemotesTwins);

    private double[] Room(List<Individual> members, List<int> front) => Crowding(front.ConvertAll(i => members[i].Values));
}
