using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Waiting;

/// <summary>Gives each schedule that the kernels have left on the front the waits that cost nothing, and stops.</summary>
internal sealed class LeaningPass(Workbench bench, double rate) : Strategy
{
    private readonly WaitingMoves moves = new(bench, new Placer(bench, withExcesses: false));
    private readonly List<Solution> pending = [.. bench.Front.Solutions.Where(solution => solution.Schedule.Starts is null)];

    public override void Step(Effort effort)
    {
        // In random order, since the budget may end first and other islands hold much the same front.
        if (pending.Count > 0)
        {
            var next = bench.Rng.Next(pending.Count);
            moves.Table.Load(pending[next].Schedule);
            pending.RemoveAt(next);
            if (moves.Lean())
            {
                moves.Table.OfferTo(bench);
            }

            moves.Table.Undo();
        }

        moves.Table.Charge(effort, rate);
        Outcome = pending.Count == 0 ? Outcome.Stopped : null;
    }

    public override void Persist(Tape tape) => tape.Sync(pending);
}
