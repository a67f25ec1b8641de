using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>One timed schedule. Completions and tardiness are by job; the figures are by the names of objectives.</summary>
internal sealed record ScheduleView(
    double End,
    IReadOnlyList<LaneView> Lanes,
    double[] Completions,
    double[] Tardiness,
    IReadOnlyDictionary<string, double> Figures,
    EnergyView? Energy)
{
    public static ScheduleView Of(ScaledShop shop, IReadOnlyDictionary<Objective, ObjectiveFunction> measures, Schedule schedule)
    {
        var timeline = Timeline.Of(shop, schedule);
        var blocks = timeline.Operations.ToArray();
        var completions = Enumerable.Range(0, shop.JobCount).Select(timeline.Completion).ToArray();
        var byMachine = blocks.ToLookup(operation => operation.Machine);
        var end = completions.Max();
        var hasEnergy = measures.ContainsKey(Objective.Energy);
        return new(
            shop.Shown(end),
            [.. shop.Machines.Select((_, m) => LaneView.Of(shop, m, [.. byMachine[m]], end, hasEnergy))],
            Array.ConvertAll(completions, shop.Shown),
            [.. completions.Select((completion, job) => Math.Max(0, completion - shop.Due(job) ?? 0) / (double)shop.TimeScale)],
            measures.ToDictionary(
                figure => Names.Of(figure.Key), figure => ViewNumbers.Value(figure.Value.Of(timeline), figure.Value.Scale)),
            hasEnergy ? EnergyView.Of(shop, blocks, end, measures.ContainsKey(Objective.EnergyCost)) : null);
    }
}

/// <summary>
/// One machine's operations, as columns in the order of its sequence, with the spans in which it is switched off or closed,
/// and the time that it works in all.
/// </summary>
internal sealed record LaneView(
    int[] Jobs,
    double[] Begins,
    double[] Starts,
    double[] Ends,
    double[]? Speeds,
    IReadOnlyList<double[]> Off,
    IReadOnlyList<double[]> Closed,
    double Processing,
    double Setup)
{
    /// <summary>A late release after years of short breaks would otherwise make a view of any size.</summary>
    private const int MostClosedPeriods = 20_000;

    public static LaneView Of(ScaledShop shop, int m, ScheduledOperation[] blocks, long end, bool hasEnergy)
    {
        var machine = shop.Machines[m];
        var stretches = blocks.SelectMany(operation => Stretch.Of(shop, operation)).ToLookup(stretch => stretch.Activity);
        var shutdowns = stretches[Activity.Gap].Where(gap => hasEnergy && shop.Energy.Machines[m].ShutsDown(gap.Length));
        return new(
            Array.ConvertAll(blocks, operation => operation.Job),
            Array.ConvertAll(blocks, operation => shop.Shown(operation.Begin)),
            Array.ConvertAll(blocks, operation => shop.Shown(operation.Start)),
            Array.ConvertAll(blocks, operation => shop.Shown(operation.End)),
            shop.HasSpeedChoice ? Array.ConvertAll(blocks, operation => (double)machine.Speeds[operation.Level]) : null,
            [.. shutdowns.Select(gap => Span((gap.From, gap.To)))],
            [.. machine.Calendar.Closed(0, end).Where(period => period.To > period.From).Take(MostClosedPeriods).Select(Span)],
            shop.Shown(stretches[Activity.Processing].Sum(stretch => stretch.Length)),
            shop.Shown(stretches[Activity.Setup].Sum(stretch => stretch.Length)));

        double[] Span((long From, long To) ticks) => [shop.Shown(ticks.From), shop.Shown(ticks.To)];
    }
}
