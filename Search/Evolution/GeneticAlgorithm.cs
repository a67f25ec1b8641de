using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>The generational GA: the children replace their parents, and one number says how fit each is.</summary>
internal sealed class GeneticAlgorithm(SearchContext context, Breeding breeding, Utility utility)
    : GenerationLoop(context, breeding)
{
    /// <summary>The fittest since the population was founded; empty before that.</summary>
    private readonly List<Individual> elite = [];
    private long idleGenerations;

    /// <summary>Whether the elite takes the place of the worst child when no child is as fit.</summary>
    public bool IsElitist { get; init; }

    /// <summary>The generations without a new elite after which the population has stalled.</summary>
    public long Patience { get; init; } = long.MaxValue;

    /// <summary>Whether only elites are offered to the front.</summary>
    public bool OffersOnlyElites { get; init; }

    protected override bool OffersEveryChild => !OffersOnlyElites;

    protected override bool HasStalled => idleGenerations >= Patience;

    public override void Persist(StateSerializer serializer)
    {
        base.Persist(serializer);
        Individual.Persist(serializer, elite);
        serializer.Sync(ref idleGenerations);
    }

    protected override double[] Costs(List<Individual> members) => utility.Costs(members);

    protected override List<Individual> Survivors(List<Individual> parents, List<Individual> children)
    {
        // A normalised utility depends on the population, so the elite is judged afresh among the children.
        List<Individual> next = [.. children];
        var costs = Costs(parents.Count == 0 ? children : [.. children, .. elite]);
        var ofChildren = costs[..Size];
        var least = ofChildren.Min();
        if (parents.Count == 0 || least < costs[^1])
        {
            SetElite(children[Array.IndexOf(ofChildren, least)]);
            return next;
        }

        idleGenerations++;
        if (IsElitist && costs[^1] < least)
        {
            next[Array.IndexOf(ofChildren, ofChildren.Max())] = elite[0];
        }

        return next;
    }

    private void SetElite(Individual fittest)
    {
        idleGenerations = 0;
        elite.Clear();
        elite.Add(fittest);
        if (OffersOnlyElites)
        {
            Decoder.Load(fittest.Chromosome);
            Decoder.Working.OfferTo(Context);
        }
    }
}
