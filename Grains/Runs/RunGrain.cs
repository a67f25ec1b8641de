namespace OrleansSched.Grains;

/// <summary>
/// A run's life: accepted, queued, running, ended, cleared, deleted. Each step is stored before the next, and can be repeated,
/// so a new activation simply goes on from the record.
/// </summary>
[GrainType("run"), CollectionAgeLimit(Minutes = 3)]
internal sealed class RunGrain([PersistentState("run")] IPersistentState<Stored<RunRecord>> storage, SearchHost host)
    : Grain, IRunGrain
{
    private const string Request = "request";
    private const string Result = "result";

    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestSubmission = TimeSpan.FromSeconds(45);

    private TaskCompletionSource ended = new();
    private RunRecord? record;
    private StageCoordinator? coordinator;
    private IGrainTimer? watch;
    private long? missedSince;

    private string Id => this.GetPrimaryKeyString();

    private RunStatus? Status => coordinator?.Status ?? record?.Status;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        record = storage.Value();
        if (record?.Status.Phase == RunPhase.Running)
        {
            host.Log.RunResumes(Id, record.Status.Elapsed.TotalSeconds);
            coordinator = new(host, record, Store);
            StartWatch(TimeSpan.Zero);
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        host.Departure.Token.IsCancellationRequested && coordinator is not null ? coordinator.Store() : Task.CompletedTask;

    public async Task<Refusal?> Submit(RunRequest request)
    {
        try
        {
            request = LoadedRun.Complete(request, host.Options.ComputeThreads * host.Silos.Count);
            host.Options.Allow(request.Options);
            var earlier = record is null ? null : await host.Documents.Read<RunRequest>(Request, Id);
            if (record is not null && earlier is null)
            {
                // A deletion broke off.
                await Delete();
            }

            return earlier is null ? await Accept(request)
                : request.Repeats(earlier) ? null
                : throw InputException.At("idempotency key", $"it belongs to run {Id}, which has another instance or options.");
        }
        catch (InputException fault)
        {
            return new(RefusalKind.BadInput, fault.Message);
        }
    }

    public async Task<RunStatus?> GetStatus(TimeSpan wait)
    {
        if (record is { Status.HasEnded: false } && wait > TimeSpan.Zero)
        {
            await ended.Task.WaitAsync(wait, host.Clock)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }

        return Status;
    }

    public async Task<byte[]?> GetResult()
    {
        // If the run ends meanwhile, the archive may be gone, and the result stands.
        var preview = coordinator is null ? null : await coordinator.Preview();
        return record?.Status.Phase == RunPhase.Finished ? await host.Documents.Read<byte[]>(Result, Id) : preview;
    }

    public Task Cancel() => coordinator?.Cancel() ?? (record?.Status.Phase == RunPhase.Queued
        ? End(null, RunEnding.Failed("the run was cancelled in the queue.", ResultStatus.Cancelled).ApplyTo(record.Status))
        : Task.CompletedTask);

    public async Task<bool> Delete()
    {
        if (record is { Status.HasEnded: false })
        {
            return false;
        }

        await (record is null ? Task.CompletedTask : Clear());
        await host.Documents.Delete<byte[]>(Result, Id);
        await host.Documents.Delete<RunRequest>(Request, Id);
        await GrainFactory.Registry().Forget(Id, record?.Number);
        await storage.Delete();
        record = null;
        ended = new();
        return true;
    }

    public Task Proceed() => record?.Status.Phase switch
    {
        null => Abandon(),
        RunPhase.Queued => Start(),
        RunPhase.Running => Task.CompletedTask,
        _ => Clear(),
    };

    public async Task<RunRequest> GetRequest() =>
        await host.Documents.Read<RunRequest>(Request, Id) ?? throw new InvalidOperationException($"There is no run {Id}.");

    public Task<Assignment?> GetAssignment(int stage, int index) => Task.FromResult(coordinator?.Assign(stage, index));

    public Task Report(int stage, int index, SearchReport report)
    {
        coordinator?.Hear(stage, index, report);
        return Advance();
    }

    private async Task<Refusal?> Accept(RunRequest request)
    {
        var registry = GrainFactory.Registry();
        var run = await registry.HasRoom() ? await Task.Run(() => LoadedRun.Of(request)) : null;
        if (run is null || await registry.Enrol(Id) is not { } admission)
        {
            return new(RefusalKind.QueueFull, host.Options.QueueIsFull);
        }

        var work = RunId.NewWork(Id);
        host.Runs.Put(work, run);
        await host.Documents.Update<RunRequest>(Request, Id, _ => request);
        var status = new RunStatus
        {
            Id = Id,
            Name = run.Problem.Instance.Name,
            Algorithm = run.Method.Name,
            Objectives = run.Problem.Instance.Objectives.ToArray(),
            Submitted = host.Clock.GetUtcNow(),
            Progress = 0,
        };
        var accepted = new RunRecord { Status = status, Number = admission.Number, Work = work, Options = request.Options };
        await storage.Write(accepted, this);
        record = accepted;
        host.Log.RunAccepted(Id, admission.MayStart ? RunPhase.Running : RunPhase.Queued);
        await (admission.MayStart ? Start(request) : Task.CompletedTask);
        GC.KeepAlive(run);
        return null;
    }

    /// <summary>
    /// Gives back the place of a submission that broke off before it was stored. While silos come or go a twin of this
    /// activation may still be storing it, so this waits, and reads again.
    /// </summary>
    private async Task Abandon()
    {
        missedSince ??= host.Clock.GetTimestamp();
        if (host.Clock.GetElapsedTime(missedSince.Value) > LongestSubmission)
        {
            await storage.ReadStateAsync();
            await (storage.RecordExists ? Task.CompletedTask : Delete());
            DeactivateOnIdle();
        }
    }

    private Task Start(RunRequest? request = null) => UnlessRefused(async () =>
    {
        var run = await host.Runs.Get(record!.Work);
        request ??= await GetRequest();
        if (request.StartJson is not null)
        {
            await EarlierPlan.Seed(host, record, request);
        }

        record.Status = record.Status with { Phase = RunPhase.Running };
        coordinator = new(host, record, Store);
        StartWatch(WatchInterval);
        await Advance();
        GC.KeepAlive(run);
    });

    private void StartWatch(TimeSpan after)
    {
        watch?.Dispose();
        watch = this.RegisterGrainTimer(Watch, new GrainTimerCreationOptions(after, WatchInterval) { KeepAlive = true });
    }

    private Task Watch() => record!.Status.HasEnded ? Clear() : UnlessRefused(async () =>
    {
        await Advance();
        await (coordinator?.Watch() ?? Task.CompletedTask);
    });

    /// <summary>A later release may refuse a request that an earlier one accepted. Trying again would block the queue.</summary>
    private async Task UnlessRefused(Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (InputException fault)
        {
            await End(null, RunEnding.Failed(fault.Message).ApplyTo(Status!));
        }
    }

    private async Task Advance()
    {
        if (coordinator is not null && await coordinator.Advance() is var (result, status))
        {
            await End(result, status);
        }
    }

    private async Task End(byte[]? result, RunStatus status)
    {
        if (result is not null)
        {
            await host.Documents.Update<byte[]>(Result, Id, _ => result);
        }

        // Nobody hears of the end before it is stored.
        var last = record! with { Status = status, WarmStart = [], StartValues = [] };
        await storage.Write(last, this);
        record = last;
        coordinator = null;
        ended.SetResult();
        host.Metrics.CountEnd(status.Outcome);
        host.Log.RunEnds(Id, status.Phase, status.FrontSize);
        StartWatch(TimeSpan.Zero);
    }

    /// <summary>Deletes an ended run's working state. The registry keeps waking the run until it has left.</summary>
    private async Task Clear()
    {
        if (!record!.IsCleared)
        {
            await GrainFactory.Release(record, record.Stages.Count);
            await GrainFactory.GetGrain<IArchiveGrain>(record.Work).Release();
            record.Stages = [];
            record.IsCleared = true;
            await Store();
        }

        await GrainFactory.Registry().Leave(Id);
        watch?.Dispose();
    }

    private Task Store() => storage.Write(record!, this);
}
