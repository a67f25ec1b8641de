using Microsoft.Extensions.Options;

namespace OrleansSched.Grains;

/// <summary>
/// The threads that search, apart from the thread pool so that grain calls stay quick. Of the runs that wait, the one that has
/// had the least time goes next, whatever its number of islands; within a run, work is done in the order of its arrival.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    /// <summary>Exact searches recurse once for each job.</summary>
    private const int StackSize = 16 << 20;

    /// <summary>How far a run can fall behind the others, and so how long it can hold them up when it returns.</summary>
    private static readonly TimeSpan LargestCredit = TimeSpan.FromMilliseconds(200);

    /// <summary>An epoch takes a small part of this. A native solver holds its thread until its subproblem is solved.</summary>
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(1);

    private readonly Dictionary<string, Account> accounts = [];
    private readonly List<(Account Run, long Since)> working = [];
    private readonly TimeProvider clock;
    private readonly ITimer relief;
    private TimeSpan lastServed;
    private int spareThreads;
    private bool isDisposed;

    public ComputePool(IOptions<SearchHostOptions> options, TimeProvider clock)
    {
        this.clock = clock;
        for (var i = 0; i < options.Value.ComputeThreads; i++)
        {
            StartThread(isSpare: false);
        }

        relief = clock.CreateTimer(_ => Relieve(), null, Overdue / 2, Overdue / 2);
    }

    private IEnumerable<Account> Hogs =>
        working.Where(work => clock.GetElapsedTime(work.Since) > Overdue).Select(work => work.Run);

    public Task<T> Run<T>(string run, Func<T> work)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (accounts)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            var account = accounts.GetValueOrDefault(run) ?? new Account { Used = lastServed };
            accounts[run] = account;
            account.Used = account.Used > lastServed - LargestCredit ? account.Used : lastServed - LargestCredit;
            account.Waiting.Enqueue(() =>
            {
                try
                {
                    done.SetResult(work());
                }
                catch (Exception error)
                {
                    done.SetException(error);
                }
            });
            Monitor.PulseAll(accounts);
        }

        return done.Task;
    }

    public void Dispose()
    {
        relief.Dispose();
        lock (accounts)
        {
            isDisposed = true;
            Monitor.PulseAll(accounts);
        }
    }

    /// <summary>Lends the other runs a thread for each that is held too long, and forgets the runs that are idle.</summary>
    private void Relieve()
    {
        lock (accounts)
        {
            for (; spareThreads < Hogs.Count() && Neediest(isSpare: true) is not null; spareThreads++)
            {
                StartThread(isSpare: true);
            }

            foreach (var (run, account) in accounts)
            {
                if (account.Waiting.Count == 0 && !working.Exists(work => work.Run == account))
                {
                    accounts.Remove(run);
                }
            }
        }
    }

    private void StartThread(bool isSpare) => new Thread(
        () =>
        {
            while (RunNext(isSpare))
            {
            }
        },
        StackSize)
    { IsBackground = true, Name = "search" }.UnsafeStart();

    private Account? Neediest(bool isSpare) =>
        accounts.Values.Where(run => run.Waiting.Count > 0 && !(isSpare && Hogs.Contains(run))).MinBy(run => run.Used);

    /// <summary>A method of its own, so that a waiting thread keeps no finished search alive.</summary>
    private bool RunNext(bool isSpare)
    {
        Action work;
        (Account Run, long Since) turn;
        lock (accounts)
        {
            var next = Neediest(isSpare);
            while (next is null || (isSpare && spareThreads > Hogs.Count()))
            {
                if (isDisposed || (isSpare && spareThreads > Hogs.Count()))
                {
                    spareThreads -= isSpare ? 1 : 0;
                    return false;
                }

                Monitor.Wait(accounts, isSpare ? Overdue : Timeout.InfiniteTimeSpan);
                next = Neediest(isSpare);
            }

            work = next.Waiting.Dequeue();
            turn = (next, clock.GetTimestamp());
            lastServed = next.Used > lastServed ? next.Used : lastServed;
            working.Add(turn);
        }

        work();
        lock (accounts)
        {
            working.Remove(turn);
            turn.Run.Used += clock.GetElapsedTime(turn.Since);
        }

        return true;
    }

    private sealed class Account
    {
        public Queue<Action> Waiting { get; } = [];

        /// <summary>Its time on the threads, counted from where the others stood when it came.</summary>
        public TimeSpan Used { get; set; }
    }
}
