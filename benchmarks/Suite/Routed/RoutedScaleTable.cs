using OrleansSched.Tests;

namespace OrleansSched.Benchmarks;

/// <summary>Time and memory on given routed shops, and on a made-up one with the most machines that a shop may have.</summary>
internal static class RoutedScaleTable
{
    private const int Jobs = 5000, Machines = 1000, Steps = 20;

    public static async Task Print(Bench bench)
    {
        Bench.Header(
            "instance", "seed", "operations", "load, s", "first schedule, s", "its value", "at the end", "change %", "end, s",
            "peak MB");
        foreach (var path in RoutedSets.GivenFiles(bench))
        {
            await PrintRows(bench, path);
        }

        var generated = MadeUpRoutes.JobShop(Jobs, Machines, Steps);
        if (bench.Takes(RoutedSets.Generated, generated.Name))
        {
            using var scratch = new Scratch();
            await PrintRows(bench, scratch.Write("shop.json", generated));
        }
    }

    private static async Task PrintRows(Bench bench, string path)
    {
        foreach (var seed in bench.Seeds)
        {
            var run = await ScaleRun.InChild(path, bench.Seconds ?? RoutedSets.Seconds, seed);
            var first = run.Reports[0];
            var last = run.Reports[^1];
            Bench.Row(
                run.Name,
                seed,
                run.Operations,
                $"{run.Load:0.0}",
                $"{first.At:0.00}",
                $"{first.Value:0}",
                $"{last.Value:0}",
                $"{Fronts.Gap(last.Value, first.Value):0.0}",
                $"{run.End:0.0}",
                run.PeakMegabytes);
        }
    }
}
