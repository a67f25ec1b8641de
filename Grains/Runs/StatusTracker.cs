namespace OrleansSched.Grains;

/// <summary>
/// Keeps a running run's status. It asks the archive in the background, so that a status call never waits for a busy one.
/// </summary>
internal sealed class StatusTracker(SearchHost host, RunRecord record, RunClock clock)
{
    private const int MostSamples = 120;

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(150);

    private readonly List<ProgressSample> history = [.. record.Status.History];
    private FrontSummary? front;
    private Task refreshing = Task.CompletedTask;
    private bool isStale;

    public RunStatus Now
    {
        get
        {
            var stored = record.Status;
            var elapsed = clock.Elapsed;
            var stage = record.Stages.LastOrDefault();
            var used = (elapsed / record.Options.Time) ?? ((double)record.Evaluations / record.Options.Evaluations);
            return stored with
            {
                Elapsed = elapsed,
                Progress = used > 1 ? 1 : used,
                Evaluations = record.Evaluations,
                SearchTime = TimeSpan.FromTicks(record.Reports.Sum(report => report.SearchTime.Ticks)),
                FrontSize = front?.Size ?? stored.FrontSize,
                Best = front?.Best ?? stored.Best,
                Points = front?.Points ?? stored.Points,
                History = history.ToArray(),
                Islands = stage?.Reports.Select((report, index) => Island(stage, index, report)).ToArray() ?? [],
                Topology = stage?.Migration.Topology.ToLowerInvariant(),
            };
        }
    }

    /// <summary>Notes that the archive may have changed.</summary>
    public void Refresh()
    {
        isStale = true;
        if (refreshing.IsCompleted)
        {
            refreshing = Follow();
            refreshing.Ignore();
        }
    }

    /// <summary>The status of the run as it ends, with the front of its result.</summary>
    public RunStatus Close(RunEnding ending, TimeSpan elapsed)
    {
        isStale = false;
        Take(ending.Front, elapsed);
        return ending.ApplyTo(Now) with { Elapsed = elapsed };
    }

    private async Task Follow()
    {
        while (isStale)
        {
            isStale = false;
            var summary = await host.Grains.GetGrain<IArchiveGrain>(record.Work).GetSummary();
            if (history is not [.., var last] || last.FrontSize != summary.Size || !last.Best.SequenceEqual(summary.Best))
            {
                Take(summary, clock.Elapsed);
            }

            front = summary;
            await Task.Delay(RefreshInterval, host.Clock);
        }
    }

    private void Take(FrontSummary summary, TimeSpan elapsed)
    {
        front = summary;
        if (summary.Size == 0)
        {
            return;
        }

        // The clock is set back when time turns out to have been time down.
        history.RemoveAll(sample => sample.Elapsed >= elapsed);
        history.Add(new() { Elapsed = elapsed, Evaluations = record.Evaluations, FrontSize = summary.Size, Best = summary.Best });
        if (history.Count > MostSamples)
        {
            history.RemoveAt(Enumerable.Range(1, history.Count - 2).MinBy(i => history[i + 1].Elapsed - history[i - 1].Elapsed));
        }
    }

    private IslandStatus Island(StageRecord stage, int index, SearchReport report) => new()
    {
        Index = index,
        Kind = stage.Tasks[index].Kind,
        Silo = report.Silo,
        Epochs = report.Epochs,
        Evaluations = report.Evaluations,
        Contribution = front?.Contributions.GetValueOrDefault(new SearchId(record.Work, record.Stages.Count - 1, index).Number)
            ?? 0,
        Sent = report.Sent,
        Received = report.Received,
        HasEnded = report.HasEnded,
    };
}
