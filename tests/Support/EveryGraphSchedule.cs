namespace OrleansSched.Tests;

/// <summary>
/// Brute force over a tiny shop of any kind: every choice of machines, orders and speeds, and every start that the timing rule
/// allows. Operations are placed in the order of their starts, so whoever gives a resource back is placed before whoever waits
/// for it. It suits about six operations, or four where waiting can help.
/// </summary>
internal sealed class EveryGraphSchedule
{
    private readonly ScaledShop shop;
    private readonly bool triesEveryTick;
    private readonly long lastWait;
    private readonly List<ScheduledOperation>[] sequences;
    private readonly List<ResourceHold> holds = [];
    private readonly long[] ends;
    private readonly bool[] isPlaced;

    private EveryGraphSchedule(Problem problem, bool triesEveryTick, long? lastWait)
    {
        shop = problem.Shop;
        this.triesEveryTick = triesEveryTick;
        this.lastWait = lastWait ?? LastWait(shop);
        sequences = [.. shop.Machines.Select(_ => new List<ScheduledOperation>())];
        ends = new long[shop.Operations.Count];
        isPlaced = new bool[shop.Operations.Count];
    }

    /// <summary>The exact front, in the problem's mode. It is empty if no schedule is feasible.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="lastWait">
    /// The last tick until which a block waits on purpose, or for a resource to open. By default that is <see cref="LastWait"/>.
    /// </param>
    public static IReadOnlyList<Solution> Front(Problem problem, long? lastWait = null) =>
        TryFront(problem, int.MaxValue, lastWait)!;

    /// <summary>Like <see cref="Front"/>, but null if there are more than so many schedules.</summary>
    public static IReadOnlyList<Solution>? TryFront(Problem problem, int mostSchedules, long? lastWait = null)
    {
        var front = new Front(problem.Goal);
        var schedules = new EveryGraphSchedule(problem, problem.WaitingCanHelp, lastWait).Extensions(0, 0);
        foreach (var (count, schedule) in schedules.Index())
        {
            if (count == mostSchedules)
            {
                return null;
            }

            front.Add(problem.Evaluate(schedule));
        }

        return front.Solutions;
    }

    /// <summary>Every valid schedule. One in which two operations start together may come more than once.</summary>
    public static IEnumerable<Schedule> All(Problem problem, long? lastWait = null) =>
        new EveryGraphSchedule(problem, problem.Instance.Waiting, lastWait).Extensions(0, 0);

    /// <summary>
    /// Time for all the work after the last one-off event, and for one period of the tariff. Under breaks, shifts or prices by
    /// the clock a still later wait can lower the energy or its cost, so a search may then beat this front.
    /// </summary>
    public static long LastWait(ScaledShop shop)
    {
        var tariff = shop.Instance.Objectives.Contains(Objective.EnergyCost) ? shop.Instance.Tariff : null;
        var prices = tariff?.Period ?? (tariff?.Prices is [.., var last] ? last.From : 0);
        var calendars = shop.Machines.Select(machine => machine.Calendar).Concat(shop.Resources.Calendars);
        var settled = Enumerable.Range(0, shop.JobCount).Select(job => Math.Max(shop.Release(job), shop.Due(job) ?? 0))
            .Concat(calendars.Select(each => each.Settled)).Append(shop.LastHold).Max();
        var work = Enumerable.Range(0, shop.Operations.Count).Sum(operation => shop.Lag(operation)
            + shop.Operations.Options(operation).Max(option => shop.Machines[option.Machine].LongestBlock(option.Candidate)));
        return settled + work + (long)(prices * shop.TimeScale);
    }

    private IEnumerable<Schedule> Extensions(int placed, long lastStart)
    {
        if (placed == ends.Length)
        {
            yield return SerialScheduler.ToSchedule(shop, sequences, triesEveryTick);
            yield break;
        }

        foreach (var next in Placements().Where(each => each.Start >= lastStart && KeepsCapacityAndDeadline(each)).ToList())
        {
            var operation = shop.OperationOf(next);
            var held = holds.Count;
            holds.AddRange(ResourceUse.HoldsOf(shop, next));
            sequences[next.Machine].Add(next);
            ends[operation] = next.End;
            isPlaced[operation] = true;
            foreach (var schedule in Extensions(placed + 1, next.Start))
            {
                yield return schedule;
            }

            isPlaced[operation] = false;
            sequences[next.Machine].RemoveAt(sequences[next.Machine].Count - 1);
            holds.RemoveRange(held, holds.Count - held);
        }
    }

    private IEnumerable<ScheduledOperation> Placements() =>
        from operation in Enumerable.Range(0, ends.Length)
        where !isPlaced[operation] && shop.Operations.Predecessors(operation).ToArray().All(other => isPlaced[other])
        from option in shop.Operations.Options(operation)
        where KeepsJobOrder(option)
        let machine = shop.Machines[option.Machine]
        from level in Enumerable.Range(0, machine.LevelCount)
        where machine.LevelOf(option.Candidate, level) == level
        from placement in Placements(option, level)
        select placement with { Job = shop.Operations.JobOf(operation) };

    private bool KeepsJobOrder(MachineOption option) =>
        !shop.IsPermutation || option.Machine == 0 || sequences[0][sequences[option.Machine].Count].Candidate == option.Candidate;

    private IEnumerable<ScheduledOperation> Placements(MachineOption option, int level)
    {
        var (m, candidate) = option;
        var machine = shop.Machines[m];
        var (previous, machineFree) = sequences[m] is [.., var last] ? (last.Candidate, last.End) : (ScaledMachine.NoJob, 0);
        var jobReady = shop.JobReady(machine.OperationOf(candidate), ends);
        var first = From(machineFree);
        if (first.IsBroken || machine.IsForbidden(previous, candidate))
        {
            return [];
        }

        var later = Moments(Placed(first)).Where(moment => moment > first.Begin).Select(From)
            .Concat(triesEveryTick && machine.PinnedStart(candidate) == ScaledMachine.Unpinned ? Waits() : []);
        return later.Prepend(first).Where(slot => !slot.IsBroken).Distinct().Select(Placed);

        Slot From(long moment) => machine.EarliestAfter(previous, candidate, level, moment, jobReady);
        ScheduledOperation Placed(Slot slot) => slot.ToOperation(candidate, m, level, previous, machineFree);

        // By start and not by beginning: a setup that ends as its setter leaves may be followed by any of several starts.
        IEnumerable<Slot> Waits()
        {
            for (var slot = Next(first); !slot.IsBroken && slot.Begin <= lastWait; slot = Next(slot))
            {
                yield return slot;
            }
        }

        Slot Next(Slot slot) => machine.StartingFrom(
            candidate, machine.Setup(previous, candidate), machine.Duration(candidate, level), slot.Start + 1);
    }

    /// <summary>When a resource that an operation holds is given back, or opens.</summary>
    private IEnumerable<long> Moments(ScheduledOperation operation) =>
        ResourceUse.HoldsOf(shop, operation).Select(hold => hold.Resource).Distinct().SelectMany(resource =>
            holds.Where(hold => hold.Resource == resource).Select(hold => hold.To).Concat(Openings(resource)));

    private IEnumerable<long> Openings(int resource) =>
        shop.Resources.Calendars[resource].Closed(0, lastWait).Select(closed => closed.To).Where(time => time <= lastWait);

    /// <summary>The use of a resource is greatest at a moment when some of it is taken.</summary>
    private bool KeepsCapacityAndDeadline(ScheduledOperation operation)
    {
        var all = holds.Concat(ResourceUse.HoldsOf(shop, operation)).ToList();
        return !(operation.End > shop.Deadline(operation.Job))
            && all.TrueForAll(taken => Held(taken.Resource, taken.From) <= shop.Resources.Units[taken.Resource]);

        int Held(int resource, long time) =>
            all.Where(hold => hold.Resource == resource && hold.From <= time && time < hold.To).Sum(hold => hold.Units);
    }
}
