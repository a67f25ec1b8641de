using MessagePack;

namespace OrleansSched.Grains;

/// <summary>The runs that have not yet left, in the order of their arrival. The first few hold the places.</summary>
[MessagePackObject]
internal sealed class ActiveRuns
{
    /// <summary>The runs ever enrolled, which is the next one's number.</summary>
    [Key(0)]
    public long Count { get; set; }

    [Key(1)]
    public List<Listing> Open { get; set; } = [];
}

[GrainType("registry")]
internal sealed class RegistryGrain([PersistentState("registry")] IPersistentState<Stored<ActiveRuns>> storage, SearchHost host)
    : Grain, IRegistryGrain, IRemindable
{
    /// <summary>The longest that a run waits to be woken, once the cluster knows that its silo is gone.</summary>
    public static readonly TimeSpan WakeInterval = TimeSpan.FromSeconds(1);

    private readonly RunIndex index = new(host.Documents);
    private ActiveRuns active = new();

    private int Places => host.Options.ConcurrentRuns;

    private bool IsFull => active.Open.Count >= Places + host.Options.QueueLength;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        active = storage.Value() ?? active;
        UpdateMetrics();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        host.Metrics.Runs = (0, 0);
        return Task.CompletedTask;
    }

    public Task<bool> HasRoom() => Task.FromResult(!IsFull);

    public async Task<Admission?> Enrol(string run)
    {
        if (!active.Open.Exists(open => open.Run == run))
        {
            if (IsFull)
            {
                return null;
            }

            // The line counts only once the count is stored; until then the next run may overwrite it.
            await index.Write(active.Count, run);
            active.Open.Add(new(run, active.Count));
            active.Count++;
            await Store();
        }

        var place = active.Open.FindIndex(open => open.Run == run);
        return new(active.Open[place].Number, place < Places);
    }

    public async Task Leave(string run)
    {
        var place = active.Open.FindIndex(open => open.Run == run);
        if (place >= 0)
        {
            active.Open.RemoveAt(place);
            await Store();
            Wake(active.Open.Skip(Places - 1));
        }
    }

    public async Task Forget(string run, long? number)
    {
        if ((number ?? active.Open.Find(open => open.Run == run)?.Number) is { } line)
        {
            await index.Write(line, null);
        }

        await Leave(run);
    }

    public Task<Listing[]> List(long before, int limit) => index.Newest(Math.Min(before, active.Count), limit);

    public Task Keep() => this.RegisterOrUpdateReminder("wake", WakeInterval, WakeInterval);

    public Task ReceiveReminder(string reminderName, TickStatus status)
    {
        Wake(active.Open);
        return Task.CompletedTask;
    }

    /// <summary>Nobody waits for the answers: a run may be calling here, and the next reminder repeats a lost call.</summary>
    private void Wake(IEnumerable<Listing> runs) => Task.WhenAll(
        runs.Intersect(active.Open.Take(Places)).Select(open => GrainFactory.GetGrain<IRunGrain>(open.Run).Proceed())).Ignore();

    private Task Store()
    {
        UpdateMetrics();
        return storage.Write(active, this);
    }

    private void UpdateMetrics() =>
        host.Metrics.Runs = (Math.Min(Places, active.Open.Count), Math.Max(0, active.Open.Count - Places));
}
