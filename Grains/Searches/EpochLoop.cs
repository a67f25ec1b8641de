using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>
/// Drives one search from its checkpoint to its end. It runs on its grain's scheduler and only coordinates: while an epoch
/// computes on the pool, it posts the results of the one before and collects the immigrants of the one after.
/// </summary>
internal sealed class EpochLoop(
    SearchHost host, SearchId id, LoadedRun run, Assignment assignment, Checkpoint? restored, Func<Checkpoint, Task> store)
{
    /// <summary>So many searches of a stage take a step however little time there is, so that the run has a schedule.</summary>
    private const int SureToStart = 4;

    /// <summary>A stage of many searches reports less often, so that its run and its archive hear at most 250 a second.</summary>
    private readonly TimeSpan reportInterval = TimeSpan.FromMilliseconds(Math.Max(400, 4 * assignment.Count));

    private readonly ArchiveFeed feed = new(host.Grains.GetGrain<IArchiveGrain>(id.Run), run.Problem.Goal, id.Number);
    private readonly Budget budget = assignment.Task switch
    {
        { Time: { } time } => Budget.OfTime(time, host.Clock, assignment.Elapsed),
        { Evaluations: { } evaluations } => Budget.OfEvaluations(evaluations),
        _ => Budget.Open,
    };

    private ResumableSearch? search;
    private long reportedAt;
    private long savedAt = host.Clock.GetTimestamp();

    public MigrationEndpoint Endpoint { get; } = new(host.Grains, id, assignment, run.Options.Seed, restored?.Mail ?? []);

    /// <summary>The state after the last epoch that has ended.</summary>
    public SearchReport Report { get; private set; } = restored?.Report ?? new SearchReport();

    /// <summary>Runs until the search ends, its budget is spent, or one of the arguments says otherwise.</summary>
    /// <param name="isNeeded">Whether the run still wants an epoch.</param>
    /// <param name="handOver">Lets the epoch finish, and stores a checkpoint from which another silo can go on.</param>
    /// <param name="stop">Cuts the epoch short.</param>
    public async Task Run(Func<long, bool> isNeeded, CancellationToken handOver, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(handOver, stop);
        if (!Report.HasEnded)
        {
            var immigrants = await Endpoint.Collect(Report.Epochs, either.Token);
            Checkpoint? checkpoint = null;
            if (either.IsCancellationRequested && isNeeded(Report.Epochs))
            {
                return;
            }

            do
            {
                var before = Report;
                var arrivals = immigrants;
                var isSaveDue = host.Clock.GetElapsedTime(savedAt) >= host.Options.CheckpointInterval;
                var computing = host.Pool.Run(id.Run, () => Compute(before, arrivals, isSaveDue, stop));
                await Endpoint.Send();
                await Publish(checkpoint);
                immigrants = await Endpoint.Collect(before.Epochs + 1, either.Token);

                var epoch = await computing;
                if (stop.IsCancellationRequested && isNeeded(before.Epochs))
                {
                    // The grain is going away, not the run. The epoch may have been cut short, so it must not count.
                    return;
                }

                Report = epoch.Report with { SavedEpochs = Report.SavedEpochs };
                feed.Add(epoch.Discoveries);
                Endpoint.Queue(epoch.Mail);
                checkpoint = null;
                if (epoch.State is not null)
                {
                    checkpoint = new Checkpoint(Report, epoch.State, Endpoint.Kept);
                    savedAt = host.Clock.GetTimestamp();
                }
            }
            while (!Report.HasEnded && isNeeded(Report.Epochs) && !either.IsCancellationRequested);

            var isMoving = !Report.HasEnded && isNeeded(Report.Epochs);
            if (!isMoving)
            {
                Endpoint.QueueFarewell(Report.Epochs);
            }

            await Endpoint.Send();
            await Save(new Checkpoint(Report with { HasEnded = !isMoving }, isMoving ? search!.Save() : [], Endpoint.Kept));
            await (isMoving ? Task.CompletedTask : Endpoint.Close());
        }

        await host.Grains.RunOf(id.Run).Report(id.Stage, id.Index, Report);
    }

    /// <summary>Runs on a compute thread, and touches nothing but the search.</summary>
    private Epoch Compute(SearchReport before, Solution[] immigrants, bool isSaveDue, CancellationToken stop)
    {
        var began = host.Clock.GetTimestamp();
        if (search is null && id.Index >= SureToStart && budget.Time is not null
            && (stop.IsCancellationRequested || budget.Progress(0) >= 1))
        {
            // Its first turn has come after the end. With many islands on a large shop, starting them all would take long.
            return new(before with { HasEnded = !stop.IsCancellationRequested }, [], null, null);
        }

        try
        {
            search ??= Resume();
            search.ReceiveMigrants(immigrants);
            var discoveries = search.Advance(budget, assignment.Task.EpochEvaluations, assignment.Task.EpochTime, stop);
            var mail = Endpoint.Compose(before.Epochs, search.Front, discoveries);
            var report = new SearchReport
            {
                Silo = host.Silos.LocalName,
                Sent = before.Sent + Endpoint.Deliveries(mail),
                Received = before.Received + immigrants.Length,
                Epochs = before.Epochs + 1,
                Evaluations = search.Evaluations,
                SearchTime = before.SearchTime + host.Clock.GetElapsedTime(began),
                HasEnded = search.Outcome is not null || budget.Progress(search.Evaluations) >= 1,
                Findings = search.Outcome?.Findings,
                ProvedFront = search.Outcome is { ProvesFront: true } ? Elite.From(search.Front) : null,
            };
            var state = isSaveDue && !report.HasEnded ? search.Save() : null;
            host.Metrics.CountEpoch(before, report);
            return new(report, discoveries, mail, state);
        }
        catch (Exception error)
        {
            // Running it again would fail again. The other searches go on, and the result says what happened.
            host.Log.SearchFailed(error, id);
            var failed = before with { HasEnded = true, Failure = $"{assignment.Task.Kind}: {error.Message}" };
            return new(failed, [.. search?.Front ?? []], null, null);
        }
    }

    private ResumableSearch Resume()
    {
        var resumed = run.Method.Start(
            run.Settings, assignment.Task.ToSearchTask(), id.Number, Elite.ToSolutions(assignment.WarmStart));
        if (restored is not null)
        {
            resumed.Restore(restored.State);
        }

        return resumed;
    }

    private async Task Publish(Checkpoint? checkpoint)
    {
        if (checkpoint is not null)
        {
            await Save(checkpoint);
        }

        // The first schedules go out at once.
        if (Report.Epochs > 0 && (reportedAt == 0 || host.Clock.GetElapsedTime(reportedAt) >= reportInterval))
        {
            reportedAt = host.Clock.GetTimestamp();
            await feed.Preview();
            await host.Grains.RunOf(id.Run).Report(id.Stage, id.Index, Report);
        }
    }

    private async Task Save(Checkpoint checkpoint)
    {
        var saved = checkpoint.Report with { SavedEpochs = checkpoint.Report.Epochs };
        await feed.Secure();
        await store(checkpoint with { Report = saved });
        host.Metrics.CountCheckpoint();
        Report = saved;
    }

    private sealed record Epoch(SearchReport Report, IReadOnlyList<Solution> Discoveries, Mail? Mail, long[]? State);
}
