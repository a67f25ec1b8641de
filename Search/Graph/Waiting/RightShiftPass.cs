using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>Applies <see cref="RightShifting"/> to each left-shifted schedule on the front, and stops.</summary>
internal sealed class RightShiftPass(SearchContext context, double rate) : Strategy
{
    private readonly WaitingMoves moves = new(context, new ScalarizingFunction(new Criteria(context.Problem)));
    private readonly List<Solution> pending = [.. context.Front.Solutions.Where(solution => solution.Schedule.Starts is null)];

    public override void Step(EpochBudget budget)
    {
        // In random order, since the budget may end first and other islands hold much the same front.
        if (pending.Count > 0)
        {
            var next = context.Rng.Next(pending.Count);
            moves.Schedule.Load(pending[next].Schedule);
            pending.RemoveAt(next);
            if (moves.RightShift())
            {
                moves.Schedule.OfferTo(context);
            }

            moves.Schedule.Undo();
        }

        moves.Schedule.Charge(budget, rate);
        Outcome = pending.Count == 0 ? Outcome.Stopped : null;
    }

    public override void Persist(StateSerializer serializer) => serializer.Sync(pending);
}
