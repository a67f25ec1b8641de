namespace OrleansSched.Model;

/// <summary>
/// A schedule laid out in time by the plain rules: a topological pass over its disjunctive graph. This is the definition that
/// every fast kernel is tested against.
/// </summary>
internal sealed class Timeline
{
    private const long Untimed = -1;

    private readonly ScaledShop shop;
    private readonly Schedule schedule;
    private readonly int[][] candidates;
    private readonly ScheduledOperation[] scheduled;

    /// <summary>By machine: where its operations begin in <see cref="scheduled"/>, and how many are timed.</summary>
    private readonly int[] offsets, timed;

    /// <summary>By operation.</summary>
    private readonly long[] ends;

    /// <summary>
    /// The operations that start later than their machines and their jobs allow, as indices of the scheduled ones.
    /// </summary>
    private readonly List<int> delayed = [];

    private Timeline(ScaledShop shop, Schedule schedule, ScheduledOperation[] buffer)
    {
        this.shop = shop;
        this.schedule = schedule;
        scheduled = buffer;
        candidates = ScheduleRules.Check(shop, schedule);
        offsets = new int[shop.MachineCount];
        timed = new int[shop.MachineCount];
        for (var m = 1; m < offsets.Length; m++)
        {
            offsets[m] = offsets[m - 1] + candidates[m - 1].Length;
        }

        ends = new long[shop.Operations.Count];
        Array.Fill(ends, Untimed);
    }

    /// <summary>Every operation, machine by machine, in time order.</summary>
    public ReadOnlySpan<ScheduledOperation> Operations => scheduled.AsSpan(0, ends.Length);

    /// <summary>Times a schedule, into a buffer with room for every operation if one is given.</summary>
    /// <exception cref="ScheduleException">The schedule breaks a rule.</exception>
    public static Timeline Of(ScaledShop shop, Schedule schedule, ScheduledOperation[]? buffer = null)
    {
        var timeline = new Timeline(shop, schedule, buffer ?? new ScheduledOperation[shop.Operations.Count]);
        timeline.TimeAll();
        timeline.CheckResourcesAndDelays();
        timeline.CheckDeadlines();
        return timeline;
    }

    /// <summary>When a job's last operation ends.</summary>
    public long Completion(int job) => ends[shop.Operations.Last(job)];

    /// <summary>When an operation's job is there for it.</summary>
    public long JobReady(int operation) => shop.JobReady(operation, ends);

    /// <summary>
    /// Each machine goes on until it comes to an operation with an untimed predecessor, and is woken by that one.
    /// </summary>
    private void TimeAll()
    {
        var runnable = new Stack<int>(Enumerable.Range(0, shop.MachineCount).Reverse());
        var waiting = new Dictionary<int, List<int>>();
        while (runnable.TryPop(out var m))
        {
            while (timed[m] < candidates[m].Length)
            {
                var operation = shop.Machines[m].OperationOf(candidates[m][timed[m]]);
                if (UntimedPredecessor(operation) is { } predecessor)
                {
                    waiting.TryAdd(predecessor, []);
                    waiting[predecessor].Add(m);
                    break;
                }

                TimeNext(m, operation);
                if (waiting.Count > 0 && waiting.Remove(operation, out var woken))
                {
                    woken.ForEach(runnable.Push);
                }
            }
        }

        foreach (var (predecessor, machines) in waiting)
        {
            var m = machines[0];
            throw ScheduleRules.Fault(
                shop,
                shop.Machines[m].OperationOf(candidates[m][timed[m]]),
                m,
                $"must follow {shop.Operations.Spec(predecessor).Name}, and the sequences make them wait for each other");
        }
    }

    private int? UntimedPredecessor(int operation)
    {
        foreach (var predecessor in shop.Operations.Predecessors(operation))
        {
            if (ends[predecessor] == Untimed)
            {
                return predecessor;
            }
        }

        return null;
    }

    private void TimeNext(int m, int operation)
    {
        var machine = shop.Machines[m];
        var k = timed[m];
        var index = offsets[m] + k;
        var candidate = candidates[m][k];
        var previous = k == 0 ? ScaledMachine.NoJob : candidates[m][k - 1];
        var machineFree = k == 0 ? 0 : scheduled[index - 1].End;
        var level = machine.LevelOf(candidate, schedule.Levels?[m][k] ?? 0);
        var setup = machine.Setup(previous, candidate);
        var duration = machine.Duration(candidate, level);
        if (machine.IsForbidden(previous, candidate))
        {
            var other = shop.Operations.Spec(machine.OperationOf(previous)).Name;
            throw ScheduleRules.Fault(shop, operation, m, $"follows {other}, and that changeover is forbidden");
        }

        var slot = machine.Earliest(candidate, setup, duration, machineFree, JobReady(operation));
        if (slot.IsBroken)
        {
            throw machine.IsOverlong(candidate, setup + duration) || machine.PinnedStart(candidate) == ScaledMachine.Unpinned
                ? ScheduleRules.Fault(shop, operation, m, $"fits between no two breaks with its setup")
                : ScheduleRules.Fault(shop, operation, m, $"misses its pin: the earliest is {shop.Describe(slot.Start)}");
        }

        if (schedule.Starts?[m][k] is { } start && start != slot.Start)
        {
            slot = Delayed(new(m, candidate), setup, duration, slot.Start, start);
            delayed.Add(index);
        }

        var job = shop.Operations.JobOf(operation);
        scheduled[index] = slot.ToOperation(candidate, m, level, previous, machineFree) with { Job = job };
        ends[operation] = slot.End;
        timed[m]++;
    }

    /// <summary>The slot of a block that could start processing at one time, and is to start at another.</summary>
    private Slot Delayed(MachineOption option, long setup, long duration, long earliest, long start)
    {
        var (m, candidate) = option;
        var machine = shop.Machines[m];
        if (start < earliest || machine.PinnedStart(candidate) != ScaledMachine.Unpinned)
        {
            throw CannotStart($"{(start < earliest ? "the earliest is" : "it is pinned to")} {shop.Describe(earliest)}");
        }

        if (!shop.Instance.Waiting && machine.Demands(candidate).Length == 0)
        {
            throw Waits(option, start);
        }

        var slot = start <= ScaledShop.Limit ? machine.StartingFrom(candidate, setup, duration, start) : default;
        var closed = machine.ResourceCalendarsOf(candidate) is null ? "the machine" : "the machine or a resource";
        return slot.Start == start && !slot.IsBroken ? slot : throw CannotStart($"{closed} is unavailable");

        ScheduleException CannotStart(string reason) =>
            ScheduleRules.Fault(shop, machine.OperationOf(candidate), m, $"cannot start at {shop.Describe(start)}: {reason}");
    }

    private ScheduleException Waits(MachineOption option, long start) => ScheduleRules.Fault(
        shop,
        shop.Machines[option.Machine].OperationOf(option.Candidate),
        option.Machine,
        $"waits until {shop.Describe(start)}, and the instance allows no waiting");

    /// <summary>
    /// Without <c>waiting</c>, a block may be late only for a resource that it holds: it then begins as soon as it fits after a
    /// moment at which that is given back or opens. Slots never fall as that moment rises, so the last such moment decides.
    /// </summary>
    private void CheckResourcesAndDelays()
    {
        if (!shop.Has(ShopFeatures.Resources))
        {
            return;
        }

        var use = new ResourceUse(shop, Operations);
        use.CheckCapacity();
        foreach (var index in shop.Instance.Waiting ? [] : delayed)
        {
            ref readonly var late = ref scheduled[index];
            var machine = shop.Machines[late.Machine];
            var previous = index == offsets[late.Machine] ? ScaledMachine.NoJob : scheduled[index - 1].Candidate;
            var jobReady = JobReady(shop.OperationOf(late));
            var justified = machine.EarliestAfter(previous, late.Candidate, late.Level, use.LastAvailable(late), jobReady);
            if (justified.Start != late.Start)
            {
                throw Waits(new(late.Machine, late.Candidate), late.Start);
            }
        }
    }

    private void CheckDeadlines()
    {
        for (var job = 0; shop.Has(ShopFeatures.Deadlines) && job < shop.JobCount; job++)
        {
            if (shop.Deadline(job) is { } deadline && Completion(job) > deadline)
            {
                var excess = shop.DescribeLength(Completion(job) - deadline);
                throw new ScheduleException($"job \"{shop.Instance.Jobs[job].Id}\" misses its deadline by {excess}");
            }
        }
    }
}
