namespace OrleansSched.Model;

/// <summary>
/// Says where a job's time went. Each machine's time is cut into stretches with one use each, and a job is charged with those
/// between its arrival at the machine and its end there. The stretches leave no gap, so the parts add up.
/// </summary>
internal sealed class TimeAccount
{
    private const int MostAhead = 10;

    private static readonly TimeUse[] Uses = Enum.GetValues<TimeUse>();

    private readonly ScaledShop shop;
    private readonly long[] completions;
    private readonly List<Stretch>[] stretches;

    /// <summary>For each job and stage: the machine, when the job was there, and the index of its processing's stretch.</summary>
    private readonly List<(int Machine, long There, int Last)>[] visits;

    public TimeAccount(ScaledShop shop, Timeline timeline)
    {
        this.shop = shop;
        stretches = [.. shop.Machines.Select(_ => new List<Stretch>())];
        visits = [.. shop.Instance.Jobs.Select(_ => new List<(int, long, int)>())];
        completions = [.. Enumerable.Range(0, shop.JobCount).Select(shop.Release)];
        foreach (var operation in timeline.Operations)
        {
            Cut(operation, completions[operation.Job]);
            visits[operation.Job].Add((operation.Machine, completions[operation.Job], stretches[operation.Machine].Count - 1));
            completions[operation.Job] = operation.End;
        }
    }

    public IReadOnlyList<LateJob> LateJobs() =>
    [
        .. Enumerable.Range(0, shop.JobCount).Where(job => completions[job] > shop.Due(job))
        .OrderByDescending(job => completions[job] - shop.Due(job)).Select(Explain),
    ];

    private void Cut(ScheduledOperation operation, long jobReady)
    {
        var machine = shop.Machines[operation.Machine];
        var list = stretches[operation.Machine];
        var job = operation.Job;
        var (previous, now) = list.Count == 0 ? (ScaledMachine.NoJob, 0) : (list[^1].Job, list[^1].To);
        var setup = machine.Setup(previous, job);
        Until(Math.Min(operation.Begin, machine.FrozenUntil), TimeUse.Frozen);
        Until(Math.Min(operation.Begin, machine.BeginAllowedBy(jobReady, setup)), TimeUse.Starved);
        var possible = machine.StartingFrom(job, setup, machine.Duration(job, operation.Level), Math.Max(now + setup, jobReady));
        Until(Math.Min(operation.Begin, possible.Begin), TimeUse.BeforeBreaks);
        Until(operation.Begin, TimeUse.Held);
        Until(operation.Start, TimeUse.Changeovers);
        Until(operation.End, TimeUse.Processing);

        void Until(long time, TimeUse use)
        {
            if (time > now || use == TimeUse.Processing)
            {
                list.Add(new(now, time, Closed(operation.Machine, now, time), use, job));
                now = time;
            }
        }
    }

    private long Closed(int machine, long from, long to) => from >= to ? 0
        : shop.Machines[machine].Calendar.Closed(from, to).Sum(period => Math.Min(to, period.To) - Math.Max(from, period.From));

    private LateJob Explain(int job)
    {
        var time = new long[Uses.Length];
        var ahead = new Dictionary<int, long>();
        foreach (var (machine, jobReady, last) in visits[job])
        {
            for (var i = last; i >= 0 && stretches[machine][i] is var stretch && stretch.To > jobReady; i--)
            {
                var closed = stretch.From >= jobReady ? stretch.Closed : Closed(machine, jobReady, stretch.To);
                var open = stretch.To - Math.Max(jobReady, stretch.From) - closed;
                var use = stretch.Use == TimeUse.Processing && stretch.Job != job ? TimeUse.Queue : stretch.Use;
                time[(int)TimeUse.Breaks] += closed;
                time[(int)use] += open;
                if (use == TimeUse.Queue && open > 0)
                {
                    ahead[stretch.Job] = ahead.GetValueOrDefault(stretch.Job) + open;
                }
            }
        }

        // The shop knows no release before the plan's start.
        var jobs = shop.Instance.Jobs;
        var early = Scaling.Units(Math.Max(0, -jobs[job].Release), shop.TimeScale);
        time[(int)TimeUse.Frozen] += early;
        return new(
            jobs[job].Id,
            shop.ToTime(shop.Release(job) - early),
            shop.ToTime(shop.Due(job)!.Value),
            shop.ToTime(completions[job]),
            Uses.ToDictionary(use => use, use => shop.ToTime(time[(int)use])),
            [
                .. ahead.OrderBy(other => (-other.Value, other.Key)).Take(MostAhead)
                .Select(other => new JobAhead(jobs[other.Key].Id, shop.ToTime(other.Value))),
            ]);
    }

    /// <summary>A span of a machine's time before or within a job's block. It has its use but for the closed part.</summary>
    private readonly record struct Stretch(long From, long To, long Closed, TimeUse Use, int Job);
}
