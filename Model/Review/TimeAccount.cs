namespace OrleansSched.Model;

/// <summary>
/// Says where a job's time went. For each of its operations, a job is charged with the entries of that machine's account between
/// its arrival and its end there. Before its first arrival it waits for the jobs that it comes after, and between an end and the
/// next arrival for a lag. Nothing leaves a gap, so the parts add up.
/// </summary>
internal sealed class TimeAccount
{
    private const int MostAhead = 10;

    private static readonly TimeUse[] Uses = Enum.GetValues<TimeUse>();

    private readonly ScaledShop shop;
    private readonly MachineAccount[] accounts;

    /// <summary>By operation.</summary>
    private readonly Visit[] visits;

    /// <summary>What the late jobs, and those that they waited for, lost at each machine and resource.</summary>
    private readonly Dictionary<Place, long> losses = [];

    public TimeAccount(ScaledShop shop, Timeline timeline)
    {
        this.shop = shop;
        var use = new ResourceUse(shop, timeline.Operations);
        ResourceProfile[] profiles = [.. shop.Resources.Units.Select((units, r) => new ResourceProfile(units, use.Of(r)))];
        accounts = [.. shop.Machines.Select(machine => new MachineAccount(shop, machine, profiles))];
        visits = new Visit[shop.Operations.Count];
        foreach (var scheduled in timeline.Operations)
        {
            var operation = shop.OperationOf(scheduled);
            var account = accounts[scheduled.Machine];
            var jobReady = timeline.JobReady(operation);
            account.Add(scheduled, jobReady);
            visits[operation] = new(scheduled.Machine, jobReady, scheduled.End, account.Entries.Count - 1);
        }

        int[] late = [.. Enumerable.Range(0, shop.JobCount).Where(job => Tardiness(job) > 0).OrderByDescending(Tardiness)];
        LateJobs = Array.ConvertAll(late, job => Explain(job, Charge(job)));
        ChargeAwaited(late);
        Bottleneck = losses.Count == 0 ? null : Longest(losses).First();
    }

    /// <inheritdoc cref="ScheduleReview.LateJobs"/>
    public IReadOnlyList<LateJob> LateJobs { get; }

    /// <inheritdoc cref="ScheduleReview.Bottleneck"/>
    public Delay? Bottleneck { get; }

    private static void Add<TKey>(Dictionary<TKey, long> sums, TKey key, long ticks)
        where TKey : notnull
    {
        if (ticks > 0)
        {
            sums[key] = sums.GetValueOrDefault(key) + ticks;
        }
    }

    private long Completion(int job) => visits[shop.Operations.Last(job)].End;

    private long Tardiness(int job) => Completion(job) - shop.Due(job) ?? 0;

    /// <summary>Of the jobs that it comes after, the one that kept it waiting longest; null if none did.</summary>
    private int? Awaited(int job)
    {
        var first = shop.Operations.First(job);
        foreach (var predecessor in shop.Operations.Predecessors(first))
        {
            var ready = visits[predecessor].End + shop.Lag(predecessor);
            if (ready == visits[first].JobReady && ready > shop.Release(job))
            {
                return shop.Operations.JobOf(predecessor);
            }
        }

        return null;
    }

    /// <summary>An assembly is late where its parts were held up, even without due dates. Each part counts once.</summary>
    private void ChargeAwaited(int[] late)
    {
        var charged = late.ToHashSet();
        foreach (var job in late)
        {
            for (var part = Awaited(job); part is { } awaited && charged.Add(awaited); part = Awaited(awaited))
            {
                Charge(awaited);
            }
        }
    }

    /// <summary>Sums up a job's time, and adds what it lost to the <see cref="losses"/>.</summary>
    private Charges Charge(int job)
    {
        var charges = new Charges();
        var first = shop.Operations.First(job);
        if (Awaited(job) is { } awaited)
        {
            charges.Add(TimeUse.OtherJobs, new(DelayKind.Job, awaited), visits[first].JobReady - shop.Release(job));
        }

        for (var operation = first; operation <= shop.Operations.Last(job); operation++)
        {
            ChargeVisit(operation, charges);
            if (operation < shop.Operations.Last(job))
            {
                charges.Add(TimeUse.Lags, new(DelayKind.Lag, visits[operation].Machine, operation), shop.Lag(operation));
            }
        }

        foreach (var (place, ticks) in charges.Delays.Where(delay => delay.Key.Kind is DelayKind.Machine or DelayKind.Resource))
        {
            Add(losses, place with { Operation = null }, ticks);
        }

        return charges;
    }

    private void ChargeVisit(int operation, Charges charges)
    {
        var (machine, jobReady, end, lastEntry) = visits[operation];
        var job = shop.Operations.JobOf(operation);
        var account = accounts[machine];
        var lostAtMachine = end - jobReady;
        for (var i = lastEntry; i >= 0 && account.Entries[i].To > jobReady; i--)
        {
            var entry = account.Entries[i];
            var closed = entry.From >= jobReady ? entry.Closed : account.Closed(jobReady, entry.To);
            var open = entry.To - Math.Max(jobReady, entry.From) - closed;
            var use = entry.Use == TimeUse.Processing && entry.Job != job ? TimeUse.Queue : entry.Use;
            charges.Time[(int)TimeUse.Breaks] += closed;
            charges.Time[(int)use] += open;
            lostAtMachine -= use is TimeUse.Processing or TimeUse.Resources ? open : 0;
            if (use == TimeUse.Queue)
            {
                Add(charges.Ahead, entry.Job, open);
            }
            else if (use == TimeUse.Resources)
            {
                Add(charges.Delays, new(DelayKind.Resource, entry.Resource), open);
            }
        }

        Add(charges.Delays, new(DelayKind.Machine, machine, operation), lostAtMachine);
    }

    private LateJob Explain(int job, Charges charges)
    {
        // The shop knows no release before the plan's start.
        var jobs = shop.Instance.Jobs;
        var early = Scaling.Units(Math.Max(0, -jobs[job].Release), shop.TimeScale);
        charges.Time[(int)TimeUse.Frozen] += early;
        return new(
            jobs[job].Id,
            shop.ToTime(shop.Release(job) - early),
            shop.ToTime(shop.Due(job)!.Value),
            shop.ToTime(Completion(job)),
            Uses.ToDictionary(use => use, use => shop.ToTime(charges.Time[(int)use])),
            [
                .. charges.Ahead.OrderBy(other => (-other.Value, other.Key)).Take(MostAhead)
                .Select(other => new JobAhead(jobs[other.Key].Id, shop.ToTime(other.Value))),
            ])
        {
            Delays = [.. Longest(charges.Delays)],
        };
    }

    private IEnumerable<Delay> Longest(Dictionary<Place, long> delays) => delays
        .OrderBy(delay => (-delay.Value, delay.Key.Kind, delay.Key.Operation, delay.Key.Index))
        .Select(delay => new Delay(delay.Key.Kind, IdOf(delay.Key), shop.ToTime(delay.Value))
        {
            Step = delay.Key.Operation is { } operation ? shop.Operations.Spec(operation).StepId : null,
        });

    private string IdOf(Place place) => place.Kind switch
    {
        DelayKind.Job => shop.Instance.Jobs[place.Index].Id,
        DelayKind.Resource => shop.Instance.Resources[place.Index].Id,
        _ => shop.Instance.Machines[place.Index].Id,
    };

    /// <summary>An operation on its machine, with the index of its last entry in that machine's account.</summary>
    private readonly record struct Visit(int Machine, long JobReady, long End, int LastEntry);

    /// <summary>What a <see cref="Delay"/> names, by the index of its machine, resource or job.</summary>
    private readonly record struct Place(DelayKind Kind, int Index, int? Operation = null);

    /// <summary>One job's ticks: by use, by the job ahead, and by where they were lost.</summary>
    private sealed class Charges
    {
        public long[] Time { get; } = new long[Uses.Length];

        public Dictionary<int, long> Ahead { get; } = [];

        public Dictionary<Place, long> Delays { get; } = [];

        public void Add(TimeUse use, Place place, long ticks)
        {
            Time[(int)use] += ticks;
            TimeAccount.Add(Delays, place, ticks);
        }
    }
}
