using System.Diagnostics;
using OrleansSched.Client;

namespace OrleansSched.Benchmarks;

/// <summary>Two busy silos under many runs, many questions and many islands.</summary>
internal static class Load
{
    public static async Task Evaluate(Rig rig)
    {
        await rig.AddSilo();
        await rig.AddSilo();

        var clock = Stopwatch.StartNew();
        var shop = Generators.Flow(30, 5);
        var results = await Task.WhenAll(Enumerable.Range(0, 100).Select(
            seed => rig.Silos[seed % 2].Scheduler.SolveAsync(shop, new SolveOptions { Evaluations = 1_000_000, Seed = seed })));
        var valid = results.Count(result => ResultCheck.Faults(shop, result).Count == 0);
        Rig.Row("100 submissions at once", $"{valid} valid results in {clock.Elapsed.TotalSeconds:0} s");

        var id = await rig.Scheduler.SubmitAsync(Rig.Shop, Rig.For(600, islands: 8));
        await rig.Scheduler.WatchAsync(id).FirstAsync(status => status.Islands.All(island => island.Epochs > 0));
        var times = new List<double>();
        for (var call = 0; call < 1000; call++)
        {
            await Task.Delay(15);
            clock.Restart();
            await rig.Silos[call % 2].Scheduler.GetStatusAsync(id);
            times.Add(clock.Elapsed.TotalMilliseconds);
        }

        times.Sort();
        Rig.Row("1,000 status calls, both cores searching", $"median {times[499]:0.0} ms, p99 {times[989]:0.0} ms");
        await rig.Scheduler.CancelAsync(id);
        await rig.Scheduler.AttachAsync(id);

        clock.Restart();
        RunStatus? last = null;
        var result = await rig.Scheduler.SolveAsync(Rig.Shop, Rig.For(15, islands: 256), status => last = status);
        var spread = string.Join(
            " and ", last!.Islands.Where(island => island.Epochs > 0).CountBy(i => i.Silo!).Select(silo => silo.Value));
        Rig.Row("256 islands for 15 s", $"{spread} ran; {result.Front.Count} schedules after {clock.Elapsed.TotalSeconds:0.0} s");
    }
}
