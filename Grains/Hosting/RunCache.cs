namespace OrleansSched.Grains;

/// <summary>Brings each run's request to this silo once. A run stays loaded for as long as a grain here holds it.</summary>
internal sealed class RunCache(IGrainFactory grains)
{
    private readonly Dictionary<string, WeakReference<LoadedRun>> loaded = [];
    private readonly Dictionary<string, Task<LoadedRun>> loading = [];
    private readonly Lock gate = new();

    public void Put(string id, LoadedRun run)
    {
        lock (gate)
        {
            foreach (var gone in loaded.Where(entry => !entry.Value.TryGetTarget(out _)).Select(entry => entry.Key).ToList())
            {
                loaded.Remove(gone);
            }

            loaded[id] = new(run);
        }
    }

    public Task<LoadedRun> Get(string id)
    {
        lock (gate)
        {
            if (loaded.TryGetValue(id, out var known) && known.TryGetTarget(out var run))
            {
                return Task.FromResult(run);
            }

            if (!loading.TryGetValue(id, out var task))
            {
                task = Task.Run(() => Load(id));
                loading[id] = task;
            }

            return task;
        }
    }

    private async Task<LoadedRun> Load(string id)
    {
        try
        {
            var run = LoadedRun.Of(await grains.RunOf(id).GetRequest());
            Put(id, run);
            return run;
        }
        finally
        {
            lock (gate)
            {
                loading.Remove(id);
            }
        }
    }
}
