using System.IO.Compression;
using OrleansSched.Client;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Silo;

namespace OrleansSched.Tests;

/// <summary>
/// Each file in Stored is the database of a node that was stopped with a finished run, a run in progress and a queued one.
/// The routed run in progress has steps, setters, shifts and forbidden changeovers.
/// Never replace one: add another when the format changes.
/// </summary>
public sealed class StoredRunTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("format-1.db.gz", "mixed-parallel", "tarakci-3")]
    [InlineData("format-1-routed.db.gz", "assembly", null)]
    public async Task The_runs_of_an_earlier_release_open_whole_and_go_on(string file, string finishedCase, string? provedCase)
    {
        using var scratch = new Scratch();
        await using (var packed = File.OpenRead(Path.Combine(Cases.Root, "tests/EndToEnd.Tests/Cluster/Stored", file)))
        await using (var copy = File.Create(scratch[SqliteSource.FileName]))
        {
            await new GZipStream(packed, CompressionMode.Decompress).CopyToAsync(copy, Token);
        }

        await using var node = await ServerNode.StartAsync(
            new() { Urls = "http://127.0.0.1:0", Data = scratch.Folder, Search = search => search.ConcurrentRuns = 1 }, Token);
        using var scheduler = new HttpScheduler(node.Address);
        var runs = (await scheduler.ListAsync(cancellationToken: Token)).Runs;
        Assert.Equal([RunPhase.Queued, RunPhase.Running, RunPhase.Finished], runs.Select(run => run.Phase));

        var finished = await scheduler.AttachAsync(runs[2].Id, null, Token);
        Assert.Equal(Cases.Expected(finishedCase), Cases.Points(finished));
        Assert.Empty(ResultCheck.Faults(await scheduler.GetInstanceAsync(runs[2].Id, Token), finished));

        // Its budget is ten minutes, which the time since it was stored has not used up.
        var stored = runs[1];
        await scheduler.WatchAsync(stored.Id, Token).FirstAsync(status => status.Evaluations > stored.Evaluations, Token);
        await scheduler.CancelAsync(stored.Id, Token);
        var resumed = await scheduler.AttachAsync(stored.Id, null, Token);
        Assert.Equal(ResultStatus.Cancelled, resumed.Status);
        Assert.Contains("upgraded", Assert.Single(resumed.Notes));
        Assert.Empty(ResultCheck.Faults(await scheduler.GetInstanceAsync(stored.Id, Token), resumed));
        Assert.All(
            stored.Objectives.Zip(stored.Best), best =>
                Assert.Contains(resumed.Front, entry => entry.Objectives[best.First] <= best.Second));
        Assert.NotEmpty(stored.Best);

        // Without a proof, what the queued run finds depends on this release's search.
        var queued = await scheduler.AttachAsync(runs[0].Id, null, Token);
        Assert.Empty(ResultCheck.Faults(await scheduler.GetInstanceAsync(runs[0].Id, Token), queued));
        if (provedCase is not null)
        {
            Assert.Equal(Cases.Expected(provedCase), Cases.Points(queued));
        }
    }
}
