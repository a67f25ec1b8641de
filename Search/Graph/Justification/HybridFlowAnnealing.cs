using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The cycles for a hybrid flow shop: first over job orders, then over the whole schedule of the island's own order, and last
/// over the best schedule of all islands. Decoded orders suit few jobs and estimated ones many, so islands take turns in those.
/// </summary>
internal sealed class HybridFlowAnnealing(SearchContext context, IslandPlace island) : AnnealingState
{
    /// <summary>The share of the budget at which the islands join, and the heat that they go on with.</summary>
    private const double JoinAt = 0.65, JoinedHeat = 0.6;

    private readonly JobOrderAnnealing orders = new(context, isFluid: island.Index % 2 == 1);
    private readonly JustificationAnnealing justification = JustificationAnnealing.ForStages(context);
    private bool isJustifying;

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        isJustifying = cycle >= orders.Cycles;
        return !isJustifying ? orders.Begin(cycle, budget)
            : cycle == orders.Cycles ? justification.BeginFrom(orders.BestSchedule(), JoinAt - budget.Progress, heat: 1)
            : justification.BeginFrom(context.Front.Solutions[0].Schedule, share: 1, JoinedHeat);
    }

    public override void Sweep(double heat, EpochBudget budget) =>
        (isJustifying ? justification : (AnnealingState)orders).Sweep(heat, budget);

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref isJustifying);
        orders.Persist(serializer);
        justification.Persist(serializer);
    }
}
