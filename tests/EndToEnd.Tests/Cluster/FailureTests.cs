using System.Text.Json;
using Npgsql;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Tests;

/// <summary>Real processes and a real database, killed in the middle of a run.</summary>
[Collection(typeof(ClusterFixture))]
public sealed class FailureTests(ClusterFixture cluster) : IDisposable
{
    private readonly CancellationTokenSource limit = new(2 * Eventually.Limit);
    private readonly List<NodeProcess> nodes = [];

    private CancellationToken Token => limit.Token;

    public void Dispose()
    {
        foreach (var node in nodes)
        {
            node.Dispose();
            TestContext.Current.TestOutputHelper!.WriteLine(string.Join('\n', node.Log));
        }

        limit.Dispose();
    }

    [Fact]
    public async Task The_front_is_the_same_on_one_silo_and_on_three_and_when_one_is_killed_or_leaves()
    {
        var database = await cluster.NewDatabase();
        var first = await Serve("--database", database);
        var scheduler = first.Scheduler;
        var brief = cluster.Flow.Options with { Evaluations = 6_000_000 };
        await cluster.Flow.AssertSameAsLocal(await Finish(scheduler, await Submit(scheduler, brief)), brief);

        var endless = await scheduler.SubmitAsync(ClusterFixture.Shop, Server.Endless with { Islands = 6 }, Token);
        await scheduler.WatchAsync(endless, Token).FirstAsync(status => Spread(status) is [6], Token);
        var others = await Task.WhenAll(Serve("--database", database), Serve("--database", database));
        await scheduler.WatchAsync(endless, Token).FirstAsync(status => Spread(status) is [2, 2, 2], Token);
        await Eventually.Holds(() => Task.FromResult(HandOvers() >= 4));
        Assert.InRange(HandOvers(), 4, 12);
        await others[0].Scheduler.CancelAsync(endless, Token);
        await cluster.Flow.AssertSameAsLocal(await Finish(others[1].Scheduler, await Submit(scheduler, brief)), brief);

        // The first silo holds the registry, and a third of the islands.
        var id = await Underway(others[0].Scheduler);
        first.Kill();
        await cluster.Flow.AssertSameAsLocal(await Finish(others[0].Scheduler, id));
        Assert.True(Spread(await others[0].Scheduler.GetStatusAsync(id, Token)) is [3, 3]);

        id = await Underway(others[0].Scheduler);
        Assert.Equal(0, await others[1].Terminate());
        await cluster.Flow.AssertSameAsLocal(await Finish(others[0].Scheduler, id));
        Assert.Contains(others[1].Log, line => line.Contains($"{id}.") && line.Contains("is handed over"));

        await using var tables = NpgsqlDataSource.Create(database);
        await Eventually.Holds(async () => await tables.Rows("search", "archive") == 0);
        Assert.Equal(await others[0].Scheduler.ListAllAsync(Token).CountAsync(Token), await tables.Rows("result"));

        int HandOvers() => first.Log.Count(line => line.Contains("is handed over"));
    }

    [Fact]
    public async Task A_routed_run_gives_the_same_front_after_a_silo_is_killed()
    {
        var database = await cluster.NewDatabase();
        var pair = await Task.WhenAll(Serve("--database", database), Serve("--database", database));
        var id = await Underway(pair[1].Scheduler, cluster.Plant);
        Assert.True(Spread(await pair[1].Scheduler.GetStatusAsync(id, Token)) is [_, _]);
        pair[0].Kill();
        await cluster.Plant.AssertSameAsLocal(await Finish(pair[1].Scheduler, id));
    }

    [Fact]
    public async Task A_run_outlasts_a_crash_of_PostgreSQL_and_the_death_of_every_silo()
    {
        var database = await cluster.NewDatabase();
        var pair = await Task.WhenAll(Serve("--database", database), Serve("--database", database));
        var id = await Underway(pair[0].Scheduler);
        await cluster.Postgres.Crash();
        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = pair[0].Address };
            Assert.False((await http.GetAsync("readyz", Token)).IsSuccessStatusCode);
            Assert.True((await http.GetAsync("healthz", Token)).IsSuccessStatusCode);
            await Logged("lost contact");
        }
        finally
        {
            await cluster.Postgres.Start();
        }

        await cluster.Flow.AssertSameAsLocal(await Finish(pair[1].Scheduler, id));

        id = await Underway(pair[0].Scheduler);
        Array.ForEach(pair, node => node.Kill());
        await FinishesUnaided(await Serve("--database", database), id);

        var lines = nodes.SelectMany(node => node.Log).Where(line => line.Length > 0).ToList();
        Assert.DoesNotContain(lines, line => line.Contains(PostgresServer.Password));
        Assert.All(lines, line => Assert.True(JsonDocument.Parse(line).RootElement.TryGetProperty("LogLevel", out _)));
    }

    [Fact]
    public async Task A_SQLite_node_that_is_killed_finishes_its_runs_after_a_restart_and_the_client_follows()
    {
        using var scratch = new Scratch();
        var node = await Serve("--data", scratch.Folder, "--max-runs", "1");
        var second = await Osched.Run("serve", "--urls", "http://127.0.0.1:0", "--data", scratch.Folder);
        Assert.Equal(1, second.ExitCode);
        Assert.Contains("a folder of its own", second.Error);

        var id = await Underway(node.Scheduler);
        var queued = await node.Scheduler.SubmitAsync(Cases.Instance("tarakci-3"), null, Token);
        var following = node.Scheduler.AttachAsync(queued, null, Token);
        node.Kill();
        nodes.Add(await NodeProcess.Start(["serve", "--urls", $"{node.Address}", "--data", scratch.Folder, "--max-runs", "1"]));
        await FinishesUnaided(nodes[^1], id);
        Assert.Equal(Cases.Expected("tarakci-3"), Cases.Points(await following));
        nodes[^1].Kill();
    }

    /// <summary>How many islands each silo has.</summary>
    private static int[] Spread(RunStatus status) =>
        status.Islands.Any(island => island.Silo is null)
            ? []
            : [.. status.Islands.CountBy(i => i.Silo!).Select(silo => silo.Value)];

    private async Task<NodeProcess> Serve(params string[] arguments)
    {
        var node = await NodeProcess.Serve([.. arguments, "--checkpoint", "0.4"]);
        lock (nodes)
        {
            nodes.Add(node);
        }

        return node;
    }

    private Task<string> Submit(HttpScheduler scheduler, SolveOptions options) =>
        scheduler.SubmitAsync(ClusterFixture.Shop, options, Token);

    private Task<Result> Finish(HttpScheduler scheduler, string id) => scheduler.AttachAsync(id, null, Token);

    /// <summary>Submits the run, and returns its id once all islands have reported and a second's work is left.</summary>
    private async Task<string> Underway(HttpScheduler scheduler, Workload? workload = null)
    {
        workload ??= cluster.Flow;
        while (true)
        {
            var id = await scheduler.SubmitAsync(workload.Shop, workload.Options, Token);
            var seen = await scheduler.WatchAsync(id, Token)
                .SkipWhile(now => !now.HasEnded && (now.Progress < 0.05 || Spread(now) is [])).Take(3).ToListAsync(Token);

            // By the latest rate, because a silo's first moments go to compiling.
            var earlier = seen[0];
            var latest = seen[^1];
            var rate = (latest.Progress - earlier.Progress) / (latest.Elapsed - earlier.Elapsed).TotalSeconds;
            if (!latest.HasEnded && 1 - latest.Progress > Math.Max(0.4, rate ?? 1))
            {
                return id;
            }

            await Finish(scheduler, id);
            workload.Options = workload.Options with { Evaluations = 2 * workload.Options.Evaluations };
        }
    }

    private Task Logged(string text) =>
        Eventually.Holds(() => Task.FromResult(nodes.SelectMany(node => node.Log).Any(line => line.Contains(text))));

    /// <summary>Nobody asks the node about the run until its log says that the run has ended.</summary>
    private async Task FinishesUnaided(NodeProcess node, string id)
    {
        await Logged($"Run {id} ends");
        Assert.Contains(node.Log, line => line.Contains($"Run {id} resumes"));
        await cluster.Flow.AssertSameAsLocal(await Finish(node.Scheduler, id));
    }
}
