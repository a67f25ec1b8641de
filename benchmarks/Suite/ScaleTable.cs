using OrleansSched.Tests;

namespace OrleansSched.Benchmarks;

/// <summary>Time and memory on large instances.</summary>
internal static class ScaleTable
{
    private const double Seconds = 10;

    private static readonly double[] Marks = [2, 5];

    public static async Task Print(Bench bench)
    {
        Func<Instance>[] instances =
        [
            () => Generators.Speed(100), () => Generators.Speed(1000),
            () => Generators.Power(8), () => Generators.Power(80),
            () => Generators.Breaks(200, 7), () => Generators.Breaks(2000, 7),
            () => Generators.Earliness(250), () => Generators.Earliness(2500),
            () => Generators.Flow(200, 10), () => Generators.Flow(2000, 10),
            () => Generators.Flow(2000, 5),
            () => MadeUp.Parallel(2000, 5, null, Objective.Makespan),
            () => MadeUp.Parallel(5000, 100, 20, Objective.TotalTardiness, Objective.TotalSetupTime),
        ];
        Bench.Header(
            "instance", "load, s", "first schedule, s", "its best values", "at 2 s", "at 5 s", "at the end", "end, s", "peak MB");
        foreach (var make in instances)
        {
            using var scratch = new Scratch();
            var run = await ScaleRun.InChild(scratch.Write("shop.json", make()), Seconds, seed: 1);
            Bench.Row(
                [
                    run.Name,
                    $"{run.Load:0.0}",
                    $"{run.Reports[0].At:0.00}",
                    Text(run.Reports[0]),
                    .. Marks.Select(mark => Text(run.Reports.LastOrDefault(report => report.At <= mark))),
                    Text(run.Reports[^1]),
                    $"{run.End:0.0}",
                    run.PeakMegabytes,
                ]);
        }
    }

    private static string Text(ScaleRun.Report? report) => string.Join("/", report?.Best.Select(value => $"{value:0}") ?? []);
}
