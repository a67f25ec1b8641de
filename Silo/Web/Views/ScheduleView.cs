using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>One timed schedule. Completions and tardiness are by job; the figures are by the names of objectives.</summary>
internal sealed record ScheduleView(
    double End,
    IReadOnlyList<LaneView> Lanes,
    IReadOnlyList<ResourceLaneView> Resources,
    double[] Completions,
    double[] Tardiness,
    IReadOnlyDictionary<string, double> Figures,
    EnergyView? Energy)
{
    public static ScheduleView Of(ScaledShop shop, IReadOnlyDictionary<Objective, ObjectiveFunction> functions, Schedule schedule)
    {
        var timeline = Timeline.Of(shop, schedule);
        var operations = timeline.Operations.ToArray();
        var completions = Enumerable.Range(0, shop.JobCount).Select(timeline.Completion).ToArray();
        var byMachine = operations.ToLookup(operation => operation.Machine);
        var end = completions.Max();
        var hasEnergy = functions.ContainsKey(Objective.Energy);
        return new(
            shop.Shown(end),
            [.. shop.Machines.Select((_, m) => LaneView.Of(shop, m, [.. byMachine[m]], end, hasEnergy))],
            ResourceLaneView.All(shop, operations, end),
            Array.ConvertAll(completions, shop.Shown),
            [.. completions.Select((completion, job) => Math.Max(0, completion - shop.Due(job) ?? 0) / (double)shop.TimeScale)],
            functions.ToDictionary(
                figure => Names.Of(figure.Key), figure => ViewNumbers.Value(figure.Value.Of(timeline), figure.Value.Scale)),
            hasEnergy ? EnergyView.Of(shop, operations, end, functions.ContainsKey(Objective.EnergyCost)) : null);
    }
}
