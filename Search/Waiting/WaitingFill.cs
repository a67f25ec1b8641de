using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Waiting;

/// <summary>
/// Pareto local search with waits. It takes a schedule of the front and offers its neighbours, most of them shifts: a shift
/// trades one objective for another tick by tick, which fills the front between the chains' schedules.
/// </summary>
internal sealed class WaitingFill(Workbench bench, double rate) : Strategy
{
    private const double ShiftShare = 0.5;

    /// <summary>A small front soon holds all its neighbours, and what it lacks lies several moves away.</summary>
    private readonly double strayShare = bench.Shop.JobCount <= 12 ? 0.06 : 0;
    private readonly WaitingMoves moves = new(bench, new Placer(bench, withExcesses: false));

    public override void Step(Effort effort)
    {
        var table = moves.Table;
        table.Load(bench.Rng.Pick(bench.Front.Solutions).Schedule);
        Judge(moves.Lean());
        for (var move = 0; move < Math.Clamp(2 * bench.Shop.JobCount, 64, 256); move++)
        {
            Judge(moves.Small(ShiftShare));
        }

        table.Charge(effort, rate);
    }

    public override void Persist(Tape tape)
    {
    }

    /// <summary>Offers a neighbour that is better in something, and goes over to one that is no worse.</summary>
    private void Judge(bool isValid)
    {
        var table = moves.Table;
        var before = table.Kept[..table.Objectives.Length];
        if (isValid && !Goal.WeaklyDominates(before, table.Objectives))
        {
            table.OfferTo(bench);
        }

        if (isValid && (Goal.WeaklyDominates(table.Objectives, before) || bench.Rng.Chance(strayShare)))
        {
            table.Keep();
        }
        else
        {
            table.Undo();
        }
    }
}
