using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>
/// One island's side of migration. Under a budget in time it takes whatever has come, and waits for nobody. Otherwise epoch
/// <c>e</c> takes exactly what the neighbours sent after epoch <c>e − 2</c>, which makes the run reproducible without a
/// barrier. For that, a sender keeps its mail, in its checkpoints too, until every island has checkpointed past it.
/// </summary>
internal sealed class MigrationEndpoint(
    IGrainFactory grains, SearchId id, Assignment assignment, long seed, IEnumerable<Mail> kept)
{
    /// <summary>How many epochs after its own a message is taken.</summary>
    public const int Delay = 2;

    /// <summary>After this long a missing message is taken for lost, and asked for again.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Neighbours neighbours =
        new(Enum.Parse<Topology>(assignment.Migration.Topology), id.Index, assignment.Count, seed);
    private readonly bool isLockstep = assignment.Task.Time is null;
    private readonly List<Mail> sent = [.. kept];
    private readonly List<Mail> unsent = [];

    private readonly Migration migration = new(
        Enum.Parse<Topology>(assignment.Migration.Topology),
        assignment.Migration.Interval,
        assignment.Migration.Migrants,
        Enum.Parse<MigrantSelection>(assignment.Migration.Selection));

    /// <summary>The mail that a checkpoint must hold.</summary>
    public Mail[] Kept => [.. sent];

    /// <summary>What to send after an epoch, if anything. It changes nothing here, so a compute thread may call it.</summary>
    public Mail? Compose(long epoch, IReadOnlyList<Solution> front, IReadOnlyList<Solution> fresh) =>
        migration.SendsAfter(epoch) && neighbours.Receivers(epoch).Any()
            ? new Mail(id.Index, epoch, Elite.From(migration.Select(front, fresh)))
            : null;

    /// <summary>How many migrants a message delivers, to all its receivers together.</summary>
    public int Deliveries(Mail? mail) => mail?.Migrants is { } migrants ? migrants.Length * Receivers(mail).Count() : 0;

    public void Queue(Mail? mail)
    {
        if (mail is not null && (isLockstep || mail.Migrants is [_, ..]))
        {
            unsent.Add(mail);
            sent.AddRange(isLockstep ? [mail] : []);
        }
    }

    /// <summary>Queues the news that no mail of this epoch or a later one will come.</summary>
    public void QueueFarewell(long epoch) => Queue(new Mail(id.Index, epoch, null));

    public void Forget(long before) => sent.RemoveAll(mail => mail.Epoch < before && mail.Migrants is not null);

    public Task Send()
    {
        Mail[] mails = [.. unsent];
        unsent.Clear();
        return Task.WhenAll(mails.SelectMany(mail => Receivers(mail).Select(receiver => Inbox(receiver).Post(mail))));
    }

    public Task Close() => assignment.Migration.Topology == nameof(Topology.None) ? Task.CompletedTask : Inbox(id.Index).Close();

    public Task Resend(int receiver) =>
        Task.WhenAll(Kept.Where(mail => Receivers(mail).Contains(receiver)).Select(Inbox(receiver).Post));

    /// <summary>The immigrants with which an epoch begins; none once <paramref name="stop"/> is signalled.</summary>
    public async Task<Solution[]> Collect(long epoch, CancellationToken stop)
    {
        int[] senders = [.. neighbours.Senders(epoch - Delay)];
        if (senders.Length == 0 || (isLockstep && !migration.SendsAfter(epoch - Delay)))
        {
            return [];
        }

        while (!stop.IsCancellationRequested)
        {
            var inbox = Inbox(id.Index);
            var collecting = isLockstep ? inbox.Collect(epoch - Delay, senders, Patience) : inbox.Drain();
            await ((Task)collecting).WaitAsync(stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            if (stop.IsCancellationRequested)
            {
                break;
            }

            var mails = await collecting;
            if (!isLockstep || mails.Length == senders.Length)
            {
                return Elite.ToSolutions(mails.SelectMany(mail => mail.Migrants ?? []));
            }

            var silent = senders.Except(mails.Select(mail => mail.Sender));
            await Task.WhenAll(
                silent.Select(sender => grains.GetGrain<IIslandGrain>((id with { Index = sender }).ToString()).Resend(id.Index)));
        }

        return [];
    }

    private IEnumerable<int> Receivers(Mail mail) =>
        mail.Migrants is null ? neighbours.Audience : neighbours.Receivers(mail.Epoch);

    private IMigrationGrain Inbox(int island) => grains.GetGrain<IMigrationGrain>((id with { Index = island }).ToString());
}
