using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>Leads a running run through its stages: lays each out, wakes its searches, and says when the run is over.</summary>
internal sealed class StageCoordinator
{
    /// <summary>The most schedules with which a stage's searches begin.</summary>
    private const int WarmStartSize = 200;

    private readonly SearchHost host;
    private readonly RunRecord record;
    private readonly Func<Task> store;
    private readonly RunClock clock;
    private readonly StatusTracker tracker;
    private LoadedRun? loaded;
    private long storedAt;

    public StageCoordinator(SearchHost host, RunRecord record, Func<Task> store)
    {
        this.host = host;
        this.record = record;
        this.store = store;
        storedAt = host.Clock.GetTimestamp();
        clock = new(host.Clock, record.Status.Elapsed);
        tracker = new(host, record, clock);
        if (record.Build != SearchHost.Build && record.Stages.Count > 0)
        {
            record.ForeignStages = record.Stages.Count;
            record.Note("The cluster was upgraded during this run, and the search began again from the front so far.");
        }

        record.Build = SearchHost.Build;
    }

    public RunStatus Status => tracker.Now;

    private string Id => record.Status.Id;

    private StageRecord? Current => record.Stages.Count > record.ForeignStages ? record.Stages[^1] : null;

    public Assignment? Assign(int stage, int index) => stage == record.Stages.Count - 1 && Current is { } current
        ? new(
            current.Tasks[index], current.Migration, current.Tasks.Length, clock.Elapsed - current.Began, record.WarmStart,
            record.Build)
        : null;

    public void Hear(int stage, int index, SearchReport report)
    {
        if (stage == record.Stages.Count - 1 && Current is { } current && !current.Reports[index].HasEnded)
        {
            current.Reports[index] = report;
            tracker.Refresh();
            if (report.ProvedFront is not null)
            {
                WakeSearches();
            }
        }
    }

    /// <summary>No search stops before this is stored, or a run that resumed would take their ends for its budget's.</summary>
    public async Task Cancel()
    {
        record.IsCancelled = true;
        await Store();
        WakeSearches();
    }

    /// <summary>What is done every second.</summary>
    public Task Watch()
    {
        if (!record.IsCancelled && record.Options.Time is null && clock.Elapsed > host.Options.LongestTime)
        {
            record.Note(FormattableString.Invariant($"This node ends a run after {host.Options.LongestTime.TotalSeconds} s."));
            return Cancel();
        }

        WakeSearches();
        return host.Clock.GetElapsedTime(storedAt) >= host.Options.CheckpointInterval ? Store() : Task.CompletedTask;
    }

    /// <summary>
    /// Once every search of the stage has ended, begins the next stage, or returns the result and the last status of the run.
    /// </summary>
    public async Task<(byte[]? Result, RunStatus Status)?> Advance()
    {
        if (Current?.Reports.Any(report => !report.HasEnded) == true)
        {
            return null;
        }

        var run = await Load();
        var archive = await Archive();
        var elapsed = clock.Elapsed;
        var front = Elite.ToSolutions(archive.Front);
        var plan = Current?.Proof is null ? await Task.Run(() => NextPlan(run, front, elapsed)) : EndOfRun.Unproved;
        if (plan is not Stage next)
        {
            var ending = await Task.Run(() => Conclude(run, archive, (EndOfRun)plan, elapsed));
            return (ending.Result, tracker.Close(ending, elapsed));
        }

        record.Stages.Add(StagePlanner.LayOut(next, run, record.Evaluations, clock.Elapsed));
        record.WarmStart = Elite.From(Thinning.Evenly(front, WarmStartSize));
        await Store();
        host.Log.StageBegins(Id, record.Stages.Count - 1, next.Tasks.Count);
        WakeSearches();
        host.Grains.Release(record, record.Stages.Count - 1).Ignore();
        return null;
    }

    /// <summary>The front so far as a result, or null.</summary>
    public async Task<byte[]?> Preview()
    {
        var run = await Load();
        var archive = await Archive();
        var now = record.Snapshot();
        var elapsed = clock.Elapsed;
        return await Task.Run(() => RunEnding.Of(run, now, archive, EndOfRun.Unproved, elapsed).Result);
    }

    public Task Store()
    {
        record.Status = Status;
        storedAt = host.Clock.GetTimestamp();
        return store();
    }

    private async ValueTask<LoadedRun> Load() => loaded ??= await host.Runs.Get(record.Work);

    private Task<ArchiveContent> Archive() => host.Grains.GetGrain<IArchiveGrain>(record.Work).GetContent();

    private Plan NextPlan(LoadedRun run, Solution[] front, TimeSpan elapsed)
    {
        try
        {
            return StagePlanner.Next(run, record, front, elapsed);
        }
        catch (Exception error)
        {
            host.Log.PlanningFailed(error, Id);
            return new EndOfRun(false, [$"The run ended early, on a fault in OrleansSched: {error.Message}"]);
        }
    }

    /// <summary>Never throws: a run that could not end would try again for ever.</summary>
    private RunEnding Conclude(LoadedRun run, ArchiveContent archive, EndOfRun conclusion, TimeSpan elapsed)
    {
        try
        {
            return RunEnding.Of(run, record, archive, conclusion, elapsed);
        }
        catch (Exception error)
        {
            host.Log.PlanningFailed(error, Id);
            return RunEnding.Failed($"the result could not be written: {error.Message}");
        }
    }

    /// <summary>Nobody waits for the answers: the next watch repeats a call that was lost.</summary>
    private void WakeSearches()
    {
        if (Current is not { } stage)
        {
            return;
        }

        var unfinished = stage.Reports.Index().Where(search => !search.Item.HasEnded).ToList();

        // In a reproducible run the others catch up with a proof's epoch, in case one of them has an earlier proof.
        var lastEpoch = record.IsCancelled ? -1
            : stage.Proof is not { } proof ? long.MaxValue
            : stage.Tasks[0].Time is null ? proof.Epochs - 1
            : -1;
        var directive = new Directive(
            lastEpoch, unfinished.Select(search => search.Item.SavedEpochs).DefaultIfEmpty().Min() - MigrationEndpoint.Delay);
        var calls =
            unfinished.Select(search => host.Grains.Search(record, record.Stages.Count - 1, search.Index).Wake(directive));
        clock.Follow(Task.WhenAll(calls)).Ignore();
    }
}
