using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Builds a schedule for each objective by cheapest insertion, as Nawaz, Enscore and Ham do, and stops.</summary>
/// <param name="context">The search's context.</param>
/// <param name="island">Islands begin with different objectives, in case the budget ends before all are built.</param>
internal sealed class CheapestInsertion(SearchContext context, int island) : Strategy
{
    private readonly int[] order = Dispatching.Order(context.Problem);
    private readonly InsertionEvaluator inserter = new(context);
    private int built;
    private int placed;

    public override void Step(EpochBudget budget)
    {
        var goal = context.Problem.Goal;
        if (placed == 0)
        {
            var scalarizer = new Scalarizer(context, inserter.Scalarization);
            var dispatched = ListScheduling.Build(context.LineShop, order);
            inserter.Working.Load(dispatched);
            scalarizer.Calibrate(MoveSampling.TypicalChanges(context, inserter.Working, budget));
            if (goal.Mode == Mode.Weighted)
            {
                scalarizer.PointAtSum();
            }
            else
            {
                scalarizer.PointAt(goal.SeeksFront ? (island + built) % goal.ObjectiveCount : 0);
            }

            inserter.Working.Load(new Schedule([.. dispatched.Sequences.Select(_ => Array.Empty<int>())]));
        }

        inserter.PlaceBest(order[placed], budget);
        placed++;
        if (placed == order.Length)
        {
            inserter.Working.OfferTo(context);
            built++;
            placed = 0;
            Outcome = goal.SeeksFront && built < goal.ObjectiveCount ? null : Outcome.Stopped;
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref built);
        serializer.Sync(ref placed);
        inserter.Scalarization.Persist(serializer);
        inserter.Working.Persist(serializer);
    }
}
