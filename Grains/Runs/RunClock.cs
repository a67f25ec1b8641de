namespace OrleansSched.Grains;

/// <summary>A run's time. It goes on from what was last stored, and leaves out the spans in which searches were lost.</summary>
internal sealed class RunClock(TimeProvider clock, TimeSpan stored)
{
    private readonly long began = clock.GetTimestamp();
    private long accountedFor = clock.GetTimestamp();
    private TimeSpan down;

    public TimeSpan Elapsed => stored + clock.GetElapsedTime(began) - down;

    /// <summary>Follows a round of calls to all the searches. If one fails, the time since the last round was time down.</summary>
    public async Task Follow(Task round)
    {
        await round.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        down += round.IsCompletedSuccessfully ? TimeSpan.Zero : clock.GetElapsedTime(accountedFor);
        accountedFor = clock.GetTimestamp();
    }
}
