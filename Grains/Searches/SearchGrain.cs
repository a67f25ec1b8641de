namespace OrleansSched.Grains;

/// <summary>
/// Keeps one <see cref="EpochLoop"/> alive. If a call of the loop fails, the activation gives up, and the run's next
/// <see cref="Wake"/> resumes from the checkpoint: a lost message and a lost silo are mended the same way. A search moves to
/// another silo by the same road, with a fresh checkpoint.
/// </summary>
internal abstract class SearchGrain(IPersistentState<Stored<Checkpoint>> storage, SearchHost host)
    : Grain, ISearchGrain, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource handOver = CancellationTokenSource.CreateLinkedTokenSource(host.Departure.Token);
    private Task running = Task.CompletedTask;
    private long lastEpoch = long.MaxValue;
    private bool isForeign;

    protected EpochLoop? Loop { get; private set; }

    protected SearchId Id => SearchId.Parse(this.GetPrimaryKeyString());

    protected virtual IMigrationGrain? Inbox => null;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        // A search that moves takes nothing along, and reads its checkpoint where it arrives.
        GrainContext.ObservableLifecycle.RemoveMigrationParticipant((IGrainMigrationParticipant)storage);
        return Task.CompletedTask;
    }

    public Task<bool> Wake(Directive directive)
    {
        lastEpoch = Math.Min(lastEpoch, directive.LastEpoch);
        Loop?.Endpoint.Forget(directive.OldestMail);
        if (lastEpoch < (Loop?.Report.Epochs ?? 0))
        {
            stop.Cancel();
        }

        if (!host.Silos.IsHomeOf(Id))
        {
            handOver.Cancel();
        }

        if (Loop is { Report.HasEnded: false } && Loop.Report.Epochs - MigrationEndpoint.Delay < directive.OldestMail)
        {
            // While silos came or went, a twin of this activation has stored a later checkpoint, and this one's mail is gone.
            DeactivateOnIdle();
        }

        Start();
        return Task.FromResult(!isForeign && !host.Departure.Token.IsCancellationRequested);
    }

    public async Task Release()
    {
        await stop.CancelAsync();
        DeactivateOnIdle();
        await Task.WhenAll(storage.Delete(), Inbox?.Release() ?? Task.CompletedTask);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => stop.CancelAsync();

    public void Dispose()
    {
        stop.Dispose();
        handOver.Dispose();
    }

    /// <summary>Starts the loop unless it is running. A search that has ended only reports so again.</summary>
    protected void Start()
    {
        if (running.IsCompleted && !host.Departure.Token.IsCancellationRequested)
        {
            running = host.Departure.WaitFor(() => Run(handOver.Token, stop.Token));
        }
    }

    private async Task Run(CancellationToken moving, CancellationToken stopping)
    {
        var id = Id;
        try
        {
            Loop ??= moving.IsCancellationRequested ? null : await Load(id);
            await (Loop?.Run(epoch => epoch <= lastEpoch, moving, stopping) ?? Task.CompletedTask);
            if (moving.IsCancellationRequested && Loop?.Report.HasEnded != true)
            {
                host.Log.SearchHandedOver(id, Loop?.Report.SavedEpochs ?? 0);
                Inbox?.Move().Ignore();

                // A grain that is merely deactivated comes back here for as long as its callers remember this address.
                this.MigrateOnIdle();
            }
        }
        catch (Exception error)
        {
            host.Log.SearchInterrupted(error, id);
            DeactivateOnIdle();
        }
    }

    /// <summary>Null if the stage is over, or, in the middle of an upgrade, if another release has planned it.</summary>
    private async Task<EpochLoop?> Load(SearchId id)
    {
        var run = host.Grains.RunOf(id.Run);
        if (await run.GetAssignment(id.Stage, id.Index) is not { } assignment)
        {
            return null;
        }

        if (assignment.Build == SearchHost.Build)
        {
            return new(host, id, await host.Runs.Get(id.Run), assignment, storage.Value(), state => storage.Write(state, this));
        }

        if (!isForeign)
        {
            isForeign = true;
            host.Log.SearchIsForeign(id);
        }

        // It must not keep a cancelled run from ending.
        if (lastEpoch < 0)
        {
            await run.Report(id.Stage, id.Index, (storage.Value()?.Report ?? new()) with { HasEnded = true });
        }

        return null;
    }
}

[GrainType("island"), HomePlacement]
internal sealed class IslandGrain([PersistentState("search")] IPersistentState<Stored<Checkpoint>> storage, SearchHost host)
    : SearchGrain(storage, host), IIslandGrain
{
    protected override IMigrationGrain Inbox => GrainFactory.GetGrain<IMigrationGrain>(Id.ToString());

    public Task Resend(int receiver)
    {
        // The run no longer wakes an island that has ended, so a new activation of one loads itself for the next request.
        if (Loop is null)
        {
            Start();
        }

        return Loop?.Endpoint.Resend(receiver) ?? Task.CompletedTask;
    }
}

[GrainType("subproblem"), HomePlacement]
internal sealed class SubproblemGrain([PersistentState("search")] IPersistentState<Stored<Checkpoint>> storage, SearchHost host)
    : SearchGrain(storage, host), ISubproblemGrain;
