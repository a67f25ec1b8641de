namespace OrleansSched.Client;

/// <summary>
/// Submits runs and follows them. A cancellation token ends a call, never a run; <see cref="CancelAsync"/> does that.
/// </summary>
/// <remarks>
/// Every call outlasts the loss of a node: it is repeated until the cluster answers, and throws
/// <see cref="SchedulerUnavailableException"/> only when the scheduler's patience is over. A call that names an unknown run
/// throws <see cref="RunNotFoundException"/>.
/// </remarks>
public interface IScheduler
{
    /// <summary>Starts or queues a run, and returns its id once it is stored.</summary>
    /// <exception cref="InputException">The instance or the options are faulty, or the method refuses them.</exception>
    /// <exception cref="QueueFullException">Too many runs are waiting.</exception>
    Task<string> SubmitAsync(Instance instance, SolveOptions? options = null, CancellationToken cancellationToken = default);

    /// <summary>The run's status.</summary>
    Task<RunStatus> GetStatusAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>The run's status, at once and then several times a second. The last is that of the ended run.</summary>
    IAsyncEnumerable<RunStatus> WatchAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>The result; of a run in progress, the front so far. Null while there is no schedule.</summary>
    Task<Result?> GetResultAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>The instance that the run solves.</summary>
    Task<Instance> GetInstanceAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>Asks a run to end with the best front so far.</summary>
    Task CancelAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>Deletes a run with its instance and its result. Deleting an unknown run does nothing.</summary>
    /// <exception cref="InputException">The run has not ended.</exception>
    Task DeleteAsync(string runId, CancellationToken cancellationToken = default);

    /// <summary>A page of the runs, newest first.</summary>
    /// <param name="after">The <see cref="RunPage.Next"/> of the page before; null for the first.</param>
    /// <param name="limit">The most runs on the page, up to 200.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    Task<RunPage> ListAsync(string? after = null, int limit = 50, CancellationToken cancellationToken = default);
}
