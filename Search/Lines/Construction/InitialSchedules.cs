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
            Offer(Dispatching.FewestLate(context.Shop, order, _ => context.Shop.Machines[0].FastestLevel), budget);
        }

        Outcome = Outcome.Stopped;
    }

    public override void Persist(StateSerializer serializer)
    {
    }

    private void Offer(int[] order, EpochBudget budget)
    {
        budget.Spend(1);
        try
        {
            context.Offer(context.Problem.Evaluate(Dispatching.InOrder(context.Shop, order)));
        }
        catch (ScheduleException)
        {
            // A block is too long, or misses its pin. The search that follows mends that.
        }
    }
}
