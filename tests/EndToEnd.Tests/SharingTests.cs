using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using OrleansSched.Grains;

namespace OrleansSched.Tests;

/// <summary>How runs share the threads and count their time, on a clock that the test moves.</summary>
public sealed class SharingTests
{
    private readonly FakeTimeProvider clock = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Runs_get_equal_time_whatever_their_islands_and_epochs()
    {
        using var pool = Pool();
        using var gate = new ManualResetEventSlim();
        var order = new List<int>();
        List<Task> work = [pool.Run("gate", () => gate.Wait(Eventually.Limit, Token))];
        work.AddRange(
            new[] { 50, 5 }.SelectMany(milliseconds => Enumerable.Range(0, 100).Select(_ => pool.Run($"{milliseconds}", () =>
        {
            clock.Advance(TimeSpan.FromMilliseconds(milliseconds));
            order.Add(milliseconds);
            return true;
        }))));
        gate.Set();
        await Task.WhenAll(work);

        // Ten short epochs to each long one.
        Assert.InRange(order.Take(99).Count(milliseconds => milliseconds == 50), 8, 10);
    }

    [Fact]
    public async Task A_solver_that_keeps_the_only_thread_does_not_stop_another_run()
    {
        using var pool = Pool();
        using var solved = new ManualResetEventSlim();
        var began = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var solver = pool.Run("solver", () => began.TrySetResult() && solved.Wait(Eventually.Limit, Token));
        await began.Task;
        var (sameRun, otherRun) = (pool.Run("solver", () => solved.IsSet), pool.Run("other", () => solved.IsSet));
        clock.Advance(TimeSpan.FromSeconds(2));
        Assert.False(await otherRun);
        solved.Set();
        Assert.True(await solver && await sameRun);
    }

    [Fact]
    public async Task The_time_in_which_searches_are_lost_does_not_count()
    {
        var time = new RunClock(clock, stored: TimeSpan.FromSeconds(30));
        foreach (var answer in new bool?[] { true, null, false, true, true })
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            await time.Follow(answer is { } isAtWork
                ? Task.FromResult<bool[]>([true, isAtWork])
                : Task.FromException<bool[]>(new TimeoutException()));
        }

        Assert.Equal(TimeSpan.FromSeconds(33), time.Elapsed);
    }

    private ComputePool Pool() => new(Options.Create(new SearchHostOptions { ComputeThreads = 1 }), clock);
}
