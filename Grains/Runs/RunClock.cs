namespace OrleansSched.Grains;

/// <summary>A run's time. It goes on from what was last stored, and leaves out the spans in which searches were lost.</summary>
internal sealed class RunClock(TimeProvider clock, TimeSpan stored)
{
    private readonly long began = clock.GetTimestamp();
    private long accountedFor = clock.GetTimestamp();
    private TimeSpan down;

    public TimeSpan Elapsed => stored + clock.GetElapsedTime(began) - down;

    /// <summary>
    /// Follows a round of calls to the searches. Unless all are at work, the time since the last was time down.
    /// </summary>
    public async Task Follow(Task<bool[]> round)
    {
        await ((Task)round)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        down += round.IsCompletedSuccessfully && !(await round).Contains(false)
            ? TimeSpan.Zero
            : clock.GetElapsedTime(accountedFor);
        accountedFor = clock.GetTimestamp();
    }
}
