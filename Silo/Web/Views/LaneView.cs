using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>
/// One machine's operations, as columns in the order of its sequence, with the spans in which it is switched off, it is closed or
/// an operation pauses, and the time that it works in all. Only routes have <c>Steps</c>.
/// </summary>
internal sealed record LaneView(
    int[] Jobs,
    int[]? Steps,
    double[] Begins,
    double[] Starts,
    double[] Ends,
    double[]? Speeds,
    IReadOnlyList<double[]> Off,
    IReadOnlyList<double[]> Closed,
    IReadOnlyList<double[]> Pauses,
    double Processing,
    double Setup)
{
    public static LaneView Of(ScaledShop shop, int m, ScheduledOperation[] operations, long end, bool hasEnergy)
    {
        var machine = shop.Machines[m];
        var stretches = operations.SelectMany(operation => Stretch.Of(shop, operation)).ToLookup(stretch => stretch.Activity);
        var shutdowns = stretches[Activity.Gap].Where(gap => hasEnergy && shop.Energy.Machines[m].ShutsDown(gap.Length));
        var pauses = operations.Where(operation => operation.IsPaused).SelectMany(operation => Stretch.Within(shop, operation))
            .Where(stretch => stretch.Activity == Activity.Gap);
        return new(
            Column(operation => operation.Job),
            shop.Has(ShopFeatures.Routes) ? Column(operation => shop.Operations.StepOf(shop.OperationOf(operation))) : null,
            Column(operation => shop.Shown(operation.Begin)),
            Column(operation => shop.Shown(operation.Start)),
            Column(operation => shop.Shown(operation.End)),
            shop.HasSpeedChoice ? Column(operation => (double)machine.Speeds[operation.Level]) : null,
            [.. shutdowns.Select(gap => new[] { shop.Shown(gap.From), shop.Shown(gap.To) })],
            shop.Periods(machine.Calendar.Closed(0, end)),
            shop.Periods(pauses.Select(pause => (pause.From, pause.To))),
            shop.Shown(stretches[Activity.Processing].Sum(stretch => stretch.Length)),
            shop.Shown(stretches[Activity.Setup].Sum(stretch => stretch.Length)));

        T[] Column<T>(Converter<ScheduledOperation, T> cell) => Array.ConvertAll(operations, cell);
    }
}
