using System.Runtime.CompilerServices;

namespace OrleansSched.Client;

/// <summary>A scheduler that calls the grains directly, from a silo or an Orleans client.</summary>
/// <param name="grains">The way to the grains.</param>
public sealed class OrleansScheduler(IGrainFactory grains) : IScheduler
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(200);

    private readonly Reconnection reconnection = new(Outage.Explains) { HasAnswered = true };

    /// <summary>How long a call is repeated while the cluster does not answer. Default: 5 minutes.</summary>
    public TimeSpan Patience { get => reconnection.Patience; init => reconnection.Patience = value; }

    /// <inheritdoc/>
    public async Task<string> SubmitAsync(
        Instance instance, SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        Submissions.Check(instance);
        var id = RunId.For(options?.IdempotencyKey);
        var request = RunRequest.Of(instance, options ?? new());
        var run = grains.GetGrain<IRunGrain>(id);
        return await reconnection.Call(() => run.Submit(request), cancellationToken).ConfigureAwait(false) switch
        {
            null => id,
            { Kind: RefusalKind.QueueFull } full => throw new QueueFullException(full.Message),
            var refusal => throw new InputException(refusal.Message),
        };
    }

    /// <inheritdoc/>
    public Task<RunStatus> GetStatusAsync(string runId, CancellationToken cancellationToken = default) =>
        reconnection.Call(() => Status(runId, TimeSpan.Zero), cancellationToken);

    /// <inheritdoc/>
    public async IAsyncEnumerable<RunStatus> WatchAsync(
        string runId, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var status = await GetStatusAsync(runId, cancellationToken).ConfigureAwait(false);
        yield return status;
        while (!status.HasEnded)
        {
            status = await reconnection.Call(() => Status(runId, StatusInterval), cancellationToken).ConfigureAwait(false);
            yield return status;
        }
    }

    /// <inheritdoc/>
    public async Task<Result?> GetResultAsync(string runId, CancellationToken cancellationToken = default) =>
        await Call(runId, run => run.GetResult(), cancellationToken).ConfigureAwait(false) is { } json
            ? ResultJson.Read(json)
            : null;

    /// <inheritdoc/>
    public async Task<Instance> GetInstanceAsync(string runId, CancellationToken cancellationToken = default) =>
        (await Call(runId, run => run.GetRequest(), cancellationToken).ConfigureAwait(false)).Instance.Unpack();

    /// <inheritdoc/>
    public Task CancelAsync(string runId, CancellationToken cancellationToken = default) => Call(
        runId,
        async run =>
        {
            await run.Cancel().ConfigureAwait(false);
            return true;
        },
        cancellationToken);

    /// <inheritdoc/>
    public async Task DeleteAsync(string runId, CancellationToken cancellationToken = default)
    {
        if (RunId.IsValid(runId)
            && !await reconnection.Call(grains.GetGrain<IRunGrain>(runId).Delete, cancellationToken).ConfigureAwait(false))
        {
            throw new InputException(RunDirectory.NotEnded(runId));
        }
    }

    /// <inheritdoc/>
    public Task<RunPage> ListAsync(string? after = null, int limit = 50, CancellationToken cancellationToken = default) =>
        reconnection.Call(() => grains.ListRuns(after, limit), cancellationToken);

    private async Task<RunStatus> Status(string id, TimeSpan wait) =>
        await grains.StatusOf(id, wait).ConfigureAwait(false) ?? throw new RunNotFoundException(id);

    private Task<T> Call<T>(string id, Func<IRunGrain, Task<T>> call, CancellationToken cancellationToken) => reconnection.Call(
        async () =>
        {
            await Status(id, TimeSpan.Zero).ConfigureAwait(false);
            return await call(grains.GetGrain<IRunGrain>(id)).ConfigureAwait(false);
        },
        cancellationToken);
}
