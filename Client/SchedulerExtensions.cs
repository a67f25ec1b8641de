using System.Runtime.CompilerServices;

namespace OrleansSched.Client;

/// <summary>A whole run, or the whole list, in one call.</summary>
public static class SchedulerExtensions
{
    /// <summary>Submits a run, follows it and returns its result.</summary>
    /// <param name="scheduler">Where to run it.</param>
    /// <param name="instance">What to solve.</param>
    /// <param name="options">How.</param>
    /// <param name="onProgress">Called with each status.</param>
    /// <param name="stopEarly">Cancels the run, which then returns the best front so far.</param>
    /// <exception cref="InputException">The instance or the options are faulty, or the method refuses them.</exception>
    /// <exception cref="RunFailedException">The run ended without a schedule.</exception>
    public static async Task<Result> SolveAsync(
        this IScheduler scheduler, Instance instance, SolveOptions? options = null, Action<RunStatus>? onProgress = null,
        CancellationToken stopEarly = default)
    {
        var id = await scheduler.SubmitAsync(instance, options, CancellationToken.None).ConfigureAwait(false);
        var cancelling = Task.CompletedTask;
        using var registration = stopEarly.Register(() => cancelling = scheduler.CancelAsync(id, CancellationToken.None));
        var result = await scheduler.AttachAsync(id, onProgress, CancellationToken.None).ConfigureAwait(false);
        await cancelling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return result;
    }

    /// <summary>Follows a run that was submitted earlier, by this program or another, and returns its result.</summary>
    /// <param name="scheduler">Where it runs.</param>
    /// <param name="runId">The run.</param>
    /// <param name="onProgress">Called with each status.</param>
    /// <param name="cancellationToken">Ends the wait. The run goes on.</param>
    /// <exception cref="RunFailedException">The run ended without a schedule.</exception>
    public static async Task<Result> AttachAsync(
        this IScheduler scheduler, string runId, Action<RunStatus>? onProgress = null,
        CancellationToken cancellationToken = default)
    {
        string? failure = null;
        await foreach (var status in scheduler.WatchAsync(runId, cancellationToken).ConfigureAwait(false))
        {
            onProgress?.Invoke(status);
            failure = status.Failure;
        }

        return await scheduler.GetResultAsync(runId, cancellationToken).ConfigureAwait(false)
            ?? throw new RunFailedException(failure ?? "the run has no result.");
    }

    /// <summary>Every run, newest first, fetched a page at a time.</summary>
    public static async IAsyncEnumerable<RunStatus> ListAllAsync(
        this IScheduler scheduler, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        string? next = null;
        do
        {
            var page = await scheduler.ListAsync(next, cancellationToken: cancellationToken).ConfigureAwait(false);
            foreach (var run in page.Runs)
            {
                yield return run;
            }

            next = page.Next;
        }
        while (next is not null);
    }
}
