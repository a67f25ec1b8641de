using Orleans.Concurrency;

namespace OrleansSched.Grains;

[GrainType("migration"), HomePlacement, Reentrant]
internal sealed class MigrationGrain(TimeProvider clock) : Grain, IMigrationGrain
{
    private readonly Dictionary<(long Epoch, int Sender), Mail> letters = [];
    private readonly Dictionary<int, Mail> farewells = [];
    private TaskCompletionSource arrival = new();
    private bool isClosed;

    public Task Post(Mail mail)
    {
        if (mail.Migrants is null)
        {
            farewells[mail.Sender] = mail;
        }
        else if (!isClosed)
        {
            letters[(mail.Epoch, mail.Sender)] = mail;
        }

        Interlocked.Exchange(ref arrival, new()).SetResult();
        return Task.CompletedTask;
    }

    public Task<Mail[]> Drain()
    {
        Mail[] all = [.. letters.Values];
        letters.Clear();
        return Task.FromResult(all);
    }

    public async Task<Mail[]> Collect(long epoch, int[] senders, TimeSpan wait)
    {
        // An island that resumes from its checkpoint asks the senders again for what is dropped here.
        foreach (var old in letters.Keys.Where(key => key.Epoch < epoch).ToList())
        {
            letters.Remove(old);
        }

        Task? timeout = null;
        while (true)
        {
            Mail[] found =
            [
                .. senders.Select(sender => letters.GetValueOrDefault((epoch, sender)) ?? Farewell(sender, epoch)).OfType<Mail>(),
            ];
            if (found.Length == senders.Length || timeout is { IsCompleted: true })
            {
                return found;
            }

            timeout ??= Task.Delay(wait, clock);
            await Task.WhenAny(arrival.Task, timeout);
        }
    }

    public Task Close()
    {
        isClosed = true;
        letters.Clear();
        return Task.CompletedTask;
    }

    public Task Move()
    {
        this.MigrateOnIdle();
        return Task.CompletedTask;
    }

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private Mail? Farewell(int sender, long epoch) =>
        farewells.GetValueOrDefault(sender) is { } farewell && farewell.Epoch <= epoch ? farewell : null;
}
