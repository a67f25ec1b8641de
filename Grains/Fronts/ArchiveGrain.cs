using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

[GrainType("archive")]
internal sealed class ArchiveGrain(
    [PersistentState("archive")] IPersistentState<Stored<ArchiveContent>> storage, SearchHost host) : Grain, IArchiveGrain
{
    private readonly Guid activation = Guid.NewGuid();
    private Dictionary<Solution, long> finders = [];
    private (LoadedRun Run, Front Front)? opened;
    private long mispriced;
    private bool hasChanged;

    public async Task<Guid> Offer(Elite[] elites, long finder)
    {
        var (run, front) = await Open();
        foreach (var offered in Elite.ToSolutions(elites).Where(front.Wants))
        {
            hasChanged = true;
            if (Recomputation.Confirms(run.Problem, offered))
            {
                front.Add(offered);
                finders[offered] = finder;
            }
            else
            {
                mispriced++;
                host.Log.Mispriced(this.GetPrimaryKeyString());
            }
        }

        if (finders.Count > 2 * front.Solutions.Count)
        {
            Credit(front.Solutions.Select(solution => (solution, finders[solution])));
        }

        return activation;
    }

    public async Task<Guid> Save()
    {
        if (hasChanged)
        {
            await storage.Write(await GetContent(), this);
            hasChanged = false;
        }

        return activation;
    }

    public async Task<ArchiveContent> GetContent()
    {
        var solutions = (await Open()).Front.Solutions;
        return new(Elite.From(solutions), mispriced, [.. solutions.Select(solution => finders[solution])]);
    }

    public async Task<FrontSummary> GetSummary()
    {
        var (run, front) = await Open();
        return FrontSummary.Of(run.Problem, front.Solutions, solution => finders[solution]);
    }

    public Task Release()
    {
        DeactivateOnIdle();
        return storage.Delete();
    }

    private void Credit(IEnumerable<(Solution, long)> found) =>
        finders = found.ToDictionary<Solution, long>(ReferenceEqualityComparer.Instance);

    private async ValueTask<(LoadedRun Run, Front Front)> Open()
    {
        if (opened is null)
        {
            var run = await host.Runs.Get(this.GetPrimaryKeyString());
            var front = new Front(run.Problem.Goal);
            front.Reset(Elite.ToSolutions(storage.Value()?.Front ?? []));
            Credit(front.Solutions.Zip(storage.Value()?.Finders ?? []));
            mispriced = storage.Value()?.Mispriced ?? 0;
            opened = (run, front);
        }

        return opened.Value;
    }
}
