using System.Collections.Concurrent;

namespace OrleansSched.Grains;

/// <summary>
/// A silo's orderly exit. Its searches store their checkpoints before Orleans begins to stop, because they need the archive
/// for that, and on the last silo it would be stopping too.
/// </summary>
internal sealed class Departure : IDisposable
{
    private readonly CancellationTokenSource begun = new();
    private readonly ConcurrentDictionary<TaskCompletionSource, bool> searches = [];

    public CancellationToken Token => begun.Token;

    /// <summary>Runs a search's loop, and makes the departure wait for it.</summary>
    public async Task WaitFor(Func<Task> loop)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        searches[done] = true;
        try
        {
            await loop();
        }
        finally
        {
            searches.TryRemove(done, out _);
            done.SetResult();
        }
    }

    /// <summary>Asks every search to hand over, and returns when all have.</summary>
    public async Task Begin()
    {
        await begun.CancelAsync();
        await Task.WhenAll(searches.Keys.Select(search => search.Task));
    }

    public void Dispose() => begun.Dispose();
}
