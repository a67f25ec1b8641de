using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// One cooling of a chain. It ends when it has used its share of the budget or its evaluations, whichever is first.
/// </summary>
/// <param name="Share">The most of the island's budget that it may take.</param>
/// <param name="Evaluations">More than these would not pay on an instance of this size; starting again would.</param>
/// <param name="Hot">The heat at its beginning: a temperature in the state's own unit.</param>
/// <param name="Cold">The heat at its end.</param>
internal readonly record struct CoolingCycle(double Share, double Evaluations, double Hot, double Cold);

/// <summary>A current schedule and the moves that change it, for an <see cref="AnnealingChain"/> to cool.</summary>
internal abstract class AnnealingState
{
    /// <summary>Chooses where the next cycle starts, what it minimises, and how it cools.</summary>
    public abstract CoolingCycle Begin(int cycle, EpochBudget budget);

    /// <summary>Makes about a tenth of a millisecond of moves, and offers what is worth keeping.</summary>
    public abstract void Sweep(double heat, EpochBudget budget);

    /// <summary>Goes over to an immigrant that is better than anything this chain has seen, if it wants to.</summary>
    public abstract void ReceiveMigrants(IReadOnlyList<Solution> immigrants);

    public abstract void Persist(StateSerializer serializer);
}
