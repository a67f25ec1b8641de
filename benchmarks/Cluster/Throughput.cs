namespace OrleansSched.Benchmarks;

/// <summary>What a second silo brings, and what coordination costs.</summary>
internal static class Throughput
{
    private const int Islands = 2;
    private const int Rounds = 3;
    private const int Seconds = 15;
    private const int RestSeconds = 8;

    private static readonly string[] Counters =
    [
        "osched_epochs_total", "orleans_messaging_sent_local_total", "orleans_messaging_sent_messages_size_bytes_count",
        "orleans_messaging_sent_messages_size_bytes_sum", "osched_stored_bytes_total", "osched_checkpoints_total",
    ];

    /// <summary>Two clusters take turns, because the machine's speed drifts.</summary>
    public static async Task Evaluate(Rig one)
    {
        using var two = new Rig(one.Postgres, await one.Postgres.NewDatabase());
        Rig[] rigs = [one, two];
        await one.AddSilo();
        await two.AddSilo();
        await two.AddSilo();
        foreach (var rig in rigs)
        {
            await rig.Solve(Rig.For(2 * Seconds, Islands));
        }

        var before = await Task.WhenAll(rigs.Select(rig => rig.Metrics(Counters)));
        var evaluations = new long[2, Rounds];
        var used = new Usage[2];
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var (index, rig) in rigs.Index())
            {
                var ticks = rig.Ticks();
                evaluations[index, round] = (await rig.Solve(Rig.For(Seconds, Islands) with { Seed = round })).Evaluations;
                used[index] += rig.Ticks() - ticks;
            }
        }

        var after = await Task.WhenAll(rigs.Select(rig => rig.Metrics(Counters)));
        Usage[] resting = [.. rigs.Select(rig => rig.Ticks())];
        await Task.Delay(TimeSpan.FromSeconds(RestSeconds));
        foreach (var (index, rig) in rigs.Index())
        {
            Print(rig, used[index], rig.Ticks() - resting[index], [.. after[index].Zip(before[index], (a, b) => a - b)]);
        }

        var ratios = Enumerable.Range(0, Rounds).Select(round => (double)evaluations[1, round] / evaluations[0, round]).ToList();
        Rig.Row(
            "evaluations, two silos against one",
            $"{ratios.Average():0.00} ({string.Join(' ', ratios.Select(r => $"{r:0.00}"))})");
    }

    private static void Print(Rig rig, Usage used, Usage atRest, double[] counted)
    {
        var silos = rig.Silos.Count;
        var all = (double)used.All;
        var epochs = counted[0];
        Rig.Row($"{silos}: seconds in the search", $"{used.Search / 100.0:0.0}");
        Rig.Row($"{silos}: share of the search", $"{used.Search / all:P1}");
        Rig.Row($"{silos}: share of the runtime's compiler", $"{used.Compiler / all:P1}");
        Rig.Row($"{silos}: share of all else", $"{used.Other / all:P1}");
        Rig.Row($"{silos}: the same without a run", $"{atRest.Other / (100.0 * RestSeconds * silos):P1} of each core");
        Rig.Row($"{silos}: epochs", $"{epochs}");
        Rig.Row($"{silos}: messages for each epoch, within a silo", $"{counted[1] / epochs:0.0}");
        Rig.Row($"{silos}: between silos", $"{counted[2] / epochs:0.0}, together {counted[3] / epochs:N0} bytes");
        Rig.Row($"{silos}: stored for each checkpoint", $"{counted[4] / counted[5]:N0} bytes");
    }
}
