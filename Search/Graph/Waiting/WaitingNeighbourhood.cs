using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The neighbours of a schedule with waits, most of them shifts: a shift
/// trades one objective for another tick by tick, which fills the front between the chains' schedules.
/// </summary>
internal sealed class WaitingNeighbourhood(SearchContext context, double rate) : INeighbourhood
{
    private const double ShiftShare = 0.5;

    /// <summary>A small front soon holds all its neighbours, and what it lacks lies several moves away.</summary>
    private readonly double strayShare = context.Shop.JobCount <= 12 ? 0.06 : 0;
    private readonly WaitingMoves moves = new(context, new ScalarizingFunction(new Criteria(context.Problem)));

    public void Explore(Solution? member, EpochBudget budget)
    {
        var schedule = moves.Schedule;
        schedule.Load(member!.Schedule);
        Judge(moves.RightShift());
        for (var move = 0; move < Math.Clamp(2 * context.Shop.JobCount, 64, 256); move++)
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

        if (isValid && (Goal.WeaklyDominates(schedule.Objectives, before) || context.Rng.Chance(strayShare)))
        {
            schedule.Keep();
        }
        else
        {
            schedule.Undo();
        }
    }
}
