using OrleansSched.Search.Core;

namespace OrleansSched.Search.Auto;

/// <summary>Offers the dispatched schedules, and stops.</summary>
internal sealed class Dispatch(Workbench bench) : Strategy
{
    public override void Step(Effort effort)
    {
        var order = Dispatching.Order(bench.Problem);
        Offer(order, effort);
        if (bench.Shop.MachineCount == 1
            && bench.Problem.Measures.Any(measure => measure is JobMeasure { Deviation: Deviation.IsLate }))
        {
            Offer(Dispatching.FewestLate(bench.Shop, order, _ => bench.Shop.Machines[0].FastestLevel), effort);
        }

        Outcome = Outcome.Stopped;
    }

    public override void Persist(Tape tape)
    {
    }

    private void Offer(int[] order, Effort effort)
    {
        effort.Spend(1);
        try
        {
            bench.Offer(bench.Problem.Evaluate(Dispatching.InOrder(bench.Shop, order)));
        }
        catch (ScheduleException)
        {
            // A block is too long, or misses its pin. The search that follows mends that.
        }
    }
}
