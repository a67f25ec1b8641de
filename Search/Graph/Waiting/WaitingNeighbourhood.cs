using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The neighbourhood of Pareto local search for schedules with waits. It is rich in shifts: a shift trades one objective for
/// another tick by tick, which fills the front between the chains' schedules.
/// </summary>
internal sealed class WaitingNeighbourhood(SearchContext context, double rate) : INeighbourhood
{
    private const double ShiftShare = 0.5;

    /// <summary>The moves tried from one member: enough to repay loading it, and few enough that others get their turn.</summary>
    private const int MovesPerJob = 2, LeastMoves = 64, MostMoves = 256;

    /// <summary>
    /// In a shop of up to so many jobs, the chance to go on from a neighbour that is worse in something. A small front soon holds
    /// all its neighbours, and what it lacks lies several moves away.
    /// </summary>
    private const double SmallShop = 12, RandomWalkChance = 0.06;

    private readonly double walkChance = context.Shop.JobCount <= SmallShop ? RandomWalkChance : 0;
    private readonly WaitingMoves moves = new(context, new ScalarizingFunction(new Criteria(context.Problem)));

    public void Explore(Solution? member, EpochBudget budget)
    {
        var schedule = moves.Schedule;
        schedule.Load(member!.Schedule);
        Judge(moves.RightShift());
        for (var move = 0; move < Math.Clamp(MovesPerJob * context.Shop.JobCount, LeastMoves, MostMoves); move++)
        {
            Judge(moves.Small(ShiftShare));
        }

        schedule.Charge(budget, rate);
    }

    /// <summary>Offers a neighbour that is better in something, and goes over to one that is no worse.</summary>
    private void Judge(bool isValid)
    {
        var schedule = moves.Schedule;
        var before = schedule.Kept[..schedule.Objectives.Length];
        if (isValid && !Goal.WeaklyDominates(before, schedule.Objectives))
        {
            schedule.OfferTo(context);
        }

        if (isValid && (Goal.WeaklyDominates(schedule.Objectives, before) || context.Rng.Chance(walkChance)))
        {
            schedule.Keep();
        }
        else
        {
            schedule.Undo();
        }
    }
}
