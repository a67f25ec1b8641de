using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>The neighbours of a schedule in one engine. It keeps no state from one call to the next.</summary>
internal interface INeighbourhood
{
    /// <summary>Prices a sample of a schedule's neighbours, and offers those that are better in some objective.</summary>
    /// <param name="member">A member of the front; null while that is empty.</param>
    /// <param name="budget">What to charge.</param>
    void Explore(Solution? member, EpochBudget budget);
}

/// <summary>
/// Pareto local search (Paquete, Chiarandini and Stützle): it explores the neighbourhoods of the front's members, and keeps every
/// neighbour that nothing dominates. Members are taken in random order, so that it can be stopped at any time.
/// </summary>
internal sealed class ParetoLocalSearch(SearchContext context, INeighbourhood neighbourhood) : Strategy
{
    public override void Step(EpochBudget budget) =>
        neighbourhood.Explore(context.Front.Solutions.Count > 0 ? context.Rng.Pick(context.Front.Solutions) : null, budget);

    public override void Persist(StateSerializer serializer)
    {
    }
}
