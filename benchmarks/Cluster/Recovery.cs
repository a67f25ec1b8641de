using System.Diagnostics;

namespace OrleansSched.Benchmarks;

/// <summary>How long it takes until every island searches again.</summary>
internal static class Recovery
{
    private static readonly TimeSpan Calm = TimeSpan.FromSeconds(7);

    public static async Task Evaluate(Rig rig)
    {
        await rig.AddSilo();
        var id = await rig.Scheduler.SubmitAsync(Rig.Shop, new SolveOptions { Evaluations = long.MaxValue / 4, Islands = 6 });
        await rig.AddSilo();
        await rig.AddSilo();
        await Task.Delay(Calm);

        await Time("kill -9 of the oldest silo of three", () => Remove(silo => Task.Run(silo.Kill)));
        await Time("SIGTERM of one of two", () => Remove(silo => silo.Terminate()));
        await Time("kill -9 of every silo, with the start of a new one", async () =>
        {
            await Remove(silo => Task.Run(silo.Kill));
            await rig.AddSilo();
        });
        await rig.Postgres.Crash();
        await Task.Delay(TimeSpan.FromSeconds(10));
        await Time("the restart of PostgreSQL, 10 s after a crash", rig.Postgres.Start);

        async Task Time(string what, Func<Task> strike)
        {
            var clock = Stopwatch.StartNew();
            await strike();
            await Searching();
            Rig.Row(what, $"{clock.Elapsed.TotalSeconds:0.0} s");
            await Task.Delay(Calm);
        }

        async Task Remove(Func<NodeProcess, Task> end)
        {
            using var silo = rig.Silos[0];
            rig.Silos.Remove(silo);
            await end(silo);
        }

        // Epochs may first fall back to the checkpoint's, so any change counts.
        async Task Searching()
        {
            var before = (await rig.Scheduler.GetStatusAsync(id)).Islands;
            await rig.Scheduler.WatchAsync(id)
                .FirstAsync(now => now.Islands.Zip(before).All(pair => pair.First.Epochs != pair.Second.Epochs));
        }
    }
}
