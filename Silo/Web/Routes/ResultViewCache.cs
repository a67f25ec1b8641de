using Microsoft.AspNetCore.Http;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The ended runs that people are looking at. The last few are kept, because each click asks for a schedule.</summary>
internal sealed class ResultViewCache : IDisposable
{
    private const int MostRuns = 4;

    /// <summary>About 100 MB, by <see cref="ResultViewModel.Bulk"/>. The latest run is kept whatever its size.</summary>
    private const long MostBulk = 5_000_000;

    private static readonly TimeSpan KeptUnused = TimeSpan.FromMinutes(5);

    private readonly IGrainFactory grains;
    private readonly Timer unused;

    /// <summary>A deleted run's id can come back with its idempotency key, so the key has its time of submission.</summary>
    private readonly OrderedDictionary<(string Id, DateTimeOffset Submitted), Task<ResultViewModel>> recent = [];

    public ResultViewCache(IGrainFactory grains)
    {
        this.grains = grains;
        unused = new(_ => Trim(runs: 0));
    }

    public void Dispose() => unused.Dispose();

    /// <summary>A run's instance without its setup tables, which are nearly all of a large one.</summary>
    public async Task<Instance> OutlineOf(string id, CancellationToken aborted)
    {
        await Find(id);
        var packed = await InstanceOf(id);
        return await WorkQueue.Do(() => InstanceJsonReader.Read(packed.Json), aborted);
    }

    /// <exception cref="BadHttpRequestException">There is no such run or schedule, or the run has not ended.</exception>
    public async Task<ResultViewModel> Of(string id, int schedule)
    {
        var status = await Find(id);
        var key = status.HasEnded ? (id, status.Submitted) : throw NoResult();
        Task<ResultViewModel> loading;
        lock (recent)
        {
            loading = recent.Remove(key, out var known) && !known.IsFaulted ? known : Task.Run(() => Load(id));
            recent.Add(key, loading);
        }

        try
        {
            var viewModel = await loading;
            var isKnown = schedule >= 0 && schedule < viewModel.Solutions.Count;
            return isKnown ? viewModel : throw Missing($"schedule at index {schedule}");
        }
        finally
        {
            Trim(MostRuns);
            unused.Change(KeptUnused, Timeout.InfiniteTimeSpan);
        }
    }

    private static BadHttpRequestException Missing(string what) => new($"There is no {what}.", StatusCodes.Status404NotFound);

    private static BadHttpRequestException NoResult() => new("This run has no final result.", StatusCodes.Status409Conflict);

    private void Trim(int runs)
    {
        lock (recent)
        {
            while (recent.Count > runs || (recent.Count > 1 && recent.Values.Sum(BulkOf) > MostBulk))
            {
                recent.RemoveAt(0);
            }
        }

        static long BulkOf(Task<ResultViewModel> loading) => loading.IsCompletedSuccessfully ? loading.Result.Bulk : 0;
    }

    /// <summary>All who ask meanwhile share this, so it does not end with the request that began it.</summary>
    private async Task<ResultViewModel> Load(string id)
    {
        var result = await grains.GetGrain<IRunGrain>(id).GetResult() ?? throw NoResult();
        var packed = await InstanceOf(id);
        return await WorkQueue.Do(() => new ResultViewModel(packed.Unpack(), ResultJson.Read(result)), CancellationToken.None);
    }

    private async Task<PackedInstance> InstanceOf(string id)
    {
        try
        {
            return (await grains.GetGrain<IRunGrain>(id).GetRequest()).Instance;
        }
        catch (InvalidOperationException)
        {
            // The run may have been deleted since it was found.
            await Find(id);
            throw;
        }
    }

    private async Task<RunStatus> Find(string id) => await grains.StatusOf(id) ?? throw Missing($"run {id}");
}
