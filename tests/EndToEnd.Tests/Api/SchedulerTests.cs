using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;

namespace OrleansSched.Tests;

/// <summary>The one interface, over HTTP and over Orleans. Each test leaves the node empty.</summary>
public sealed class SchedulerTests(Server server) : IClassFixture<Server>, IAsyncLifetime
{
    private static readonly Instance Flow = Generators.Flow(40, 3);
    private static readonly SolveOptions Brief = new() { Evaluations = 200_000, Islands = 3 };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        var scheduler = server.Scheduler(overHttp: false);
        foreach (var run in await scheduler.ListAllAsync(Token).ToListAsync(Token))
        {
            await scheduler.CancelAsync(run.Id, Token);
            await scheduler.WatchAsync(run.Id, Token).LastAsync(Token);
            await scheduler.DeleteAsync(run.Id, Token);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_is_followed_cancelled_attached_to_and_deleted(bool overHttp)
    {
        var scheduler = server.Scheduler(overHttp);
        var id = await scheduler.SubmitAsync(Flow, Server.Endless with { Islands = 3, Topology = "ring" }, Token);
        var live = await scheduler.WatchAsync(id, Token)
            .FirstAsync(status => status.FrontSize > 0 && status.Islands.All(island => island.Received > 0), Token);
        Assert.Equal((RunPhase.Running, Flow.Name, "ring", 3), (live.Phase, live.Name, live.Topology, live.Islands.Count));
        Assert.Equal(live.FrontSize, live.Islands.Sum(island => island.Contribution));
        Assert.Empty(ResultCheck.Faults(Flow, (await scheduler.GetResultAsync(id, Token))!));
        await Assert.ThrowsAsync<InputException>(() => scheduler.DeleteAsync(id, Token));

        await scheduler.CancelAsync(id, Token);
        var result = await server.Scheduler(!overHttp).AttachAsync(id, null, Token);
        var last = await scheduler.GetStatusAsync(id, Token);
        Assert.Equal((ResultStatus.Cancelled, ResultStatus.Cancelled), (result.Status, last.Outcome));
        Assert.Equal((result.Front.Count, result.Evaluations), (last.FrontSize, last.Evaluations));
        Assert.Equal(Flow.Objectives.Select(name => result.Front.Min(entry => entry.Objectives[name])), last.History[^1].Best);
        Assert.Empty(ResultCheck.Faults(await scheduler.GetInstanceAsync(id, Token), result));

        await Eventually.Holds(async () => await server.Database.Rows("search", "archive") == 0);
        await scheduler.DeleteAsync(id, Token);
        Assert.Equal(0, await server.Database.Rows("run", "request", "result"));
        await Assert.ThrowsAsync<RunNotFoundException>(() => scheduler.GetResultAsync(id, Token));
        await Assert.ThrowsAsync<RunNotFoundException>(async () => await scheduler.WatchAsync(id, Token).FirstAsync(Token));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task One_key_is_one_run_until_that_is_deleted(bool overHttp)
    {
        var (scheduler, options) = (server.Scheduler(overHttp), Brief with { IdempotencyKey = "week 9 / 100% Ünal" });
        var ids =
            await Task.WhenAll(Enumerable.Range(0, 4).Select(i => server.Scheduler(i < 2).SubmitAsync(Flow, options, Token)));
        Assert.Equal(ids.Distinct(), (await scheduler.ListAsync(cancellationToken: Token)).Runs.Select(run => run.Id));
        Assert.Single(ids.Distinct());

        var other = Generators.Flow(40, 3, seed: 2);
        await Assert.ThrowsAsync<InputException>(() => scheduler.SubmitAsync(other, options, Token));
        await Assert.ThrowsAsync<InputException>(() => scheduler.SubmitAsync(Flow, options with { Seed = 2 }, Token));
        await scheduler.AttachAsync(ids[0], null, Token);
        await scheduler.DeleteAsync(ids[0], Token);
        Assert.Empty(ResultCheck.Faults(other, await scheduler.SolveAsync(other, options, null, Token)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Runs_past_the_limit_queue_in_order_and_a_full_queue_refuses(bool overHttp)
    {
        var (scheduler, ids) = (server.Scheduler(overHttp), new List<string>());
        foreach (var options in new[] { Server.Endless, Server.Endless, Server.Endless, Server.Endless, Brief })
        {
            ids.Add(await scheduler.SubmitAsync(Flow, options, Token));
        }

        await Assert.ThrowsAsync<QueueFullException>(() => scheduler.SubmitAsync(Flow, Brief, Token));
        var first = await scheduler.ListAsync(null, 3, Token);
        var second = await scheduler.ListAsync(first.Next, 3, Token);
        Assert.Equal(ids, first.Runs.Concat(second.Runs).Select(run => run.Id).Reverse());
        Assert.Null(second.Next);
        Assert.All(first.Runs, run => Assert.Equal((RunPhase.Queued, TimeSpan.Zero), (run.Phase, run.Elapsed)));
        Assert.All(second.Runs, run => Assert.Equal(RunPhase.Running, run.Phase));

        await scheduler.CancelAsync(ids[3], Token);
        await Assert.ThrowsAsync<RunFailedException>(() => scheduler.AttachAsync(ids[3], null, Token));
        await scheduler.CancelAsync(ids[0], Token);
        await scheduler.WatchAsync(ids[2], Token).FirstAsync(status => status.Phase == RunPhase.Running, Token);
        Assert.Equal(RunPhase.Queued, (await scheduler.GetStatusAsync(ids[4], Token)).Phase);
        await scheduler.CancelAsync(ids[1], Token);
        Assert.Equal(ResultStatus.Feasible, (await scheduler.AttachAsync(ids[4], null, Token)).Status);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_refusal_keeps_its_reason_and_leaves_nothing_behind(bool overHttp)
    {
        var scheduler = server.Scheduler(overHttp);
        var undated = Cases.Instance("ozcelik-10") with { Objectives = [Objective.TardyJobs] };
        Assert.Contains("needs due dates", await Reason(undated, Brief));
        Assert.Contains("Give up to 8", await Reason(Flow, Brief with { Islands = 9 }));
        Assert.Empty((await scheduler.ListAsync(cancellationToken: Token)).Runs);
        await Assert.ThrowsAsync<RunNotFoundException>(() => scheduler.CancelAsync("../healthz", Token));

        async Task<string> Reason(Instance instance, SolveOptions options) =>
            (await Assert.ThrowsAsync<InputException>(() => scheduler.SubmitAsync(instance, options, Token))).Message;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_from_an_earlier_plan_is_no_worse_even_when_its_front_is_thinned(bool overHttp)
    {
        var scheduler = server.Scheduler(overHttp);
        var plan = (await scheduler.SolveAsync(Flow, Brief with { Evaluations = 2_000_000, FrontSize = 12 }, null, Token)).Front;
        foreach (var evaluations in new[] { 1, 500_000 })
        {
            var options = Brief with { Evaluations = evaluations, Seed = 2, FrontSize = 15, StartFrom = plan };
            var front = (await scheduler.SolveAsync(Flow, options, null, Token)).Front;
            Assert.InRange(front.Count, 1, 15);
            Assert.All(plan, old => Assert.Contains(front, entry => entry.Objectives.All(o => o.Value <= old.Objectives[o.Key])));
        }
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused_with_the_limit()
    {
        var large = Generators.Flow(300, 8);
        var refusal = await Assert.ThrowsAsync<InputException>(() => server.Scheduler(true).SubmitAsync(large, Brief, Token));
        Assert.Contains("1048576", refusal.Message);
    }
}
