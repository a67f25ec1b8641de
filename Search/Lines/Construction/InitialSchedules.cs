using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Offers the dispatched schedules, and stops.</summary>
internal sealed class InitialSchedules(SearchContext context) : Strategy
{
    public override void Step(EpochBudget budget)
    {
        var order = Dispatching.Order(context.Problem);
        Offer(order, budget);
        if (context.Shop.MachineCount == 1
            && context.Problem.Functions.Any(function => function is CompletionObjective { Deviation: Deviation.IsLate }))
        {
            Offer(Dispatching.FewestLate(context.LineShop, order, _ => context.Shop.Machines[0].FastestLevel), budget);
        }

        Outcome = Outcome.Stopped;
    }

    public override void Persist(StateSerializer serializer)
    {
    }

    private void Offer(int[] order, EpochBudget budget)
    {
        budget.Spend(1);
        Dispatching.Offer(context, order);
    }
}
