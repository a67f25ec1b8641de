using Microsoft.AspNetCore.Http;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The ended runs that people are looking at. The last few are kept, because each click asks for a schedule.</summary>
internal sealed class Exhibits(IGrainFactory grains)
{
    private const int Kept = 4;

    /// <summary>A deleted run's id can come back with its idempotency key, so the key has its time of submission.</summary>
    private readonly OrderedDictionary<(string Id, DateTimeOffset Submitted), Exhibit> recent = [];

    public async Task<Instance> InstanceOf(string id) => (await (await Find(id)).Run.GetRequest()).Instance.Unpack();

    /// <exception cref="BadHttpRequestException">There is no such run or schedule, or the run has not ended.</exception>
    public async Task<Exhibit> Of(string id, int schedule = 0)
    {
        var (run, status) = await Find(id);
        var key = (id, status.Submitted);
        Exhibit? exhibit;
        lock (recent)
        {
            recent.TryGetValue(key, out exhibit);
        }

        exhibit ??= status.HasEnded && await run.GetResult() is { } result
            ? new Exhibit(await InstanceOf(id), ResultJson.Read(result))
            : throw new BadHttpRequestException("This run has no final result.", StatusCodes.Status409Conflict);
        lock (recent)
        {
            recent.Remove(key);
            recent.Add(key, exhibit);
            if (recent.Count > Kept)
            {
                recent.RemoveAt(0);
            }
        }

        return schedule >= 0 && schedule < exhibit.Solutions.Count ? exhibit : throw Missing($"schedule at index {schedule}");
    }

    private static BadHttpRequestException Missing(string what) => new($"There is no {what}.", StatusCodes.Status404NotFound);

    private async Task<(IRunGrain Run, RunStatus Status)> Find(string id) =>
        await grains.StatusOf(id) is { } status ? (grains.GetGrain<IRunGrain>(id), status) : throw Missing($"run {id}");
}
