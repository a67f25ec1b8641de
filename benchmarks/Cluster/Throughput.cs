namespace OrleansSched.Benchmarks;

/// <summary>What a second silo brings, and what coordination costs.</summary>
internal static class Throughput
{
    private const int Islands = 2;
    private const int WarmUpSeconds = 50;
    private const int Seconds = 30;

    private static readonly string[] Counters =
    [
        "osched_epochs_total", "orleans_messaging_sent_local_total", "orleans_messaging_sent_messages_size_bytes_count",
        "orleans_messaging_sent_messages_size_bytes_sum", "osched_stored_bytes_total", "osched_checkpoints_total",
    ];

    public static async Task Measure(Rig rig)
    {
        var evaluations = new List<long>();
        foreach (var silos in new[] { "one silo", "two silos" })
        {
            await rig.AddSilo();

            // The runtime compiles and recompiles for most of a silo's first minute.
            var cold = rig.Ticks();
            await rig.Solve(Rig.For(WarmUpSeconds, Islands));
            Rig.Row($"processor time outside the search in the first {WarmUpSeconds} s, {silos}", Overhead(cold, rig.Ticks()));
            var (counted, ticks) = (await rig.Metrics(Counters), rig.Ticks());
            evaluations.Add((await rig.Solve(Rig.For(Seconds, Islands))).Evaluations);
            var overhead = Overhead(ticks, rig.Ticks());
            var used = (await rig.Metrics(Counters)).Zip(counted, (after, before) => after - before).ToArray();
            Rig.Row($"evaluations in {Seconds} s, {silos}", $"{evaluations[^1]:N0}");
            Rig.Row($"processor time outside the search after that, {silos}", overhead);
            Rig.Row(
                $"for each of {used[0]:N0} epochs, {silos}",
                $"{used[1] / used[0]:0.0} messages within a silo; "
                + $"{used[2] / used[0]:0.0} between silos, of {used[3] / used[0]:N0} bytes");
            Rig.Row($"stored for each of {used[5]} checkpoints, {silos}", $"{used[4] / used[5]:N0} bytes");
        }

        Rig.Row("two silos against one", $"{(double)evaluations[1] / evaluations[0]:0.00} times");
    }

    private static string Overhead((long Search, long All) before, (long Search, long All) after) =>
        $"{1 - ((double)(after.Search - before.Search) / (after.All - before.All)):P1}";
}
