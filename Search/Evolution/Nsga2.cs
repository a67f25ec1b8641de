using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// Deb's NSGA-II: of parents and children together, the earlier fronts survive, and the less crowded of the last.
/// </summary>
internal sealed class Nsga2(SearchContext context, Breeding breeding) : GenerationLoop(context, breeding)
{
    /// <summary>For any shop. Mutation is frequent, since a child that is a mere copy is neither improved nor new.</summary>
    private const double CrossoverRate = 0.6, MutationRate = 0.8;

    public Func<IReadOnlyList<long[]>, double[]> Crowding { get; init; } = CrowdingDistance.Classic;

    /// <summary>Whether selection looks only at the front that a member is in, and not at its crowding distance.</summary>
    public bool SelectsByRankAlone { get; init; }

    /// <summary>
    /// Whether a repeat of a member's values falls a front behind it, so that copies do not flood the population.
    /// </summary>
    public bool DemotesDuplicates { get; init; }

    /// <summary>A population for any instance. See <see cref="Breeding.Improve"/> and <see cref="Breeding.Kernel"/>.</summary>
    public static Nsga2 ForAnyShop(
        SearchContext context, int size, Action<WorkingSchedule, EpochBudget>? improve = null, LineKernel? kernel = null)
    {
        var breeding = new Breeding(new GeneralVariation(context), size, CrossoverRate, MutationRate)
        {
            Improve = improve,
            Kernel = kernel,
        };
        return new(context, breeding) { DemotesDuplicates = true };
    }

    protected override double[] Costs(List<Individual> members)
    {
        var costs = new double[members.Count];
        foreach (var (rank, front) in Fronts(members).Index())
        {
            var distances = SelectsByRankAlone ? new double[front.Count] : Distances(members, front);
            for (var k = 0; k < front.Count; k++)
            {
                // The crowded-comparison order as one number: the distance adds at most a half, so it only breaks ties.
                costs[front[k]] = rank + 1 + (1 / (2 + distances[k]));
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
                : front.Zip(Distances(all, front)).OrderByDescending(entry => entry.Second)
                    .Take(places).Select(entry => entry.First);
            next.AddRange(chosen.Select(i => all[i]));
        }

        return next;
    }

    private List<List<int>> Fronts(List<Individual> members) =>
        NonDominatedSorting.Fronts(members, Context.Problem.Goal, DemotesDuplicates);

    private double[] Distances(List<Individual> members, List<int> front) => Crowding(front.ConvertAll(i => members[i].Values));
}
