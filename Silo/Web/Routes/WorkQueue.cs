namespace OrleansSched.Silo;

/// <summary>
/// Where files are read, schedules timed and reports written. That can take seconds and much memory, so only two such tasks run
/// at a time, and not on the thread pool, which the grains and every status call need.
/// </summary>
internal static class WorkQueue
{
    public const int MostAtOnce = 2;

    private static readonly SemaphoreSlim Workers = new(MostAtOnce);

    public static async Task<T> Do<T>(Func<T> work, CancellationToken aborted)
    {
        await Workers.WaitAsync(aborted);
        try
        {
            return await Task.Factory.StartNew(
                work,
                aborted,
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
                TaskScheduler.Default);
        }
        finally
        {
            Workers.Release();
        }
    }
}
