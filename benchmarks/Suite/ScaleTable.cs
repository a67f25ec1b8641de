using System.Diagnostics;
using OrleansSched.Client;
using OrleansSched.Silo;
using OrleansSched.Tests;

namespace OrleansSched.Benchmarks;

/// <summary>
/// Time and memory on large instances, each in a process of its own that starts a silo and reads a file as the command line does.
/// </summary>
internal static class ScaleTable
{
    public const string ChildFlag = "--measure-scale";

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
            using var child = Process.Start(Environment.ProcessPath!, [ChildFlag, scratch.Write("shop.json", make())]);
            await child.WaitForExitAsync();
            if (child.ExitCode != 0)
            {
                throw new InvalidOperationException($"A measurement ended with exit code {child.ExitCode}.");
            }
        }
    }

    /// <summary>Prints one row. The times after the first count from the end of loading.</summary>
    public static async Task MeasureHere(string path)
    {
        var clock = Stopwatch.StartNew();
        var starting = Task.Run(() => LocalNode.StartAsync());
        var instance = InstanceFile.Load(path).Instance;
        var grains = (await starting).Grains;
        var scheduler = new OrleansScheduler(grains);
        var load = clock.Elapsed.TotalSeconds;
        clock.Restart();

        var id = await scheduler.SubmitAsync(instance, Bench.For(Seconds));
        var seen = new List<(double At, string Best)>();
        for (RunStatus? status = null; status is null || status.Phase == RunPhase.Running;)
        {
            status = (await grains.GetGrain<IRunGrain>(id).GetStatus(TimeSpan.FromMilliseconds(seen.Count == 0 ? 10 : 200)))!;
            seen.AddRange(
                status.FrontSize > 0
                    ? [(clock.Elapsed.TotalSeconds, string.Join("/", status.Best.Select(value => $"{value:0}")))]
                    : []);
        }

        var result = await scheduler.GetResultAsync(id);
        var end = clock.Elapsed;
        var marks = Marks.Select(mark => seen.LastOrDefault(sight => sight.At <= mark).Best);
        var peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        Bench.Checked(instance, result!);
        Bench.Row(
            [
                instance.Name,
                $"{load:0.0}",
                $"{seen[0].At:0.00}",
                seen[0].Best,
                .. marks,
                seen[^1].Best,
                $"{end.TotalSeconds:0.0}",
                peak,
            ]);
    }
}
