using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Builds a schedule by simulating the shop: the machine that can next begin something chooses from its queue by a
/// <see cref="DispatchingRule"/>. The schedule may break hard rules, though urgency and penalties steer away from that.
/// </summary>
internal sealed class Dispatcher(Problem problem)
{
    /// <summary>
    /// A machine looks at so many of its queue's most urgent operations, and at so many of those yet to arrive.
    /// </summary>
    private const int QueueDepth = 48, ArrivalDepth = 6;

    /// <summary>
    /// Added to the index of an operation that would break a rule, and taken from that of one whose pin is near.
    /// </summary>
    private const double Decisive = 1e9;

    /// <summary>In choosing a machine, the time that an operation takes up counts this often besides its end.</summary>
    private const double OccupancyWeight = 1;

    private readonly GraphTables tables = GraphTables.Of(problem);
    private readonly ScaledShop shop = problem.Shop;
    private readonly bool usesDueDates = problem.Functions.Any(function => function.UsesDueDates);
    private readonly bool sumsCompletions =
        problem.Functions.Any(function => function is CompletionObjective { IsMaximum: false });

    private SerialScheduler scheduler = null!;
    private DispatchingRule rule;

    // By operation: its latest start for its due date and for hard rules, the part of its index that never changes, and its
    // state.
    private double[] dueStart = [], hardStart = [], bias = [];
    private long[] jobReady = [];
    private bool[] isDone = [];

    // By machine: its operations that are there, by urgency; those that are not yet; its pins; and when it next chooses.
    private PriorityQueue<int, (double, int)>[] queues = [], arrivals = [];
    private Queue<MachineOption>[] pins = [];
    private long[] turns = [];
    private readonly PriorityQueue<int, (long, int)> events = new();

    /// <summary>The slots that it has tried.</summary>
    public long Work { get; set; }

    public Schedule Build(DispatchingRule chosen, Rng rng)
    {
        rule = chosen;
        scheduler = new SerialScheduler(shop);
        Prioritise(rng);
        if (shop.IsPermutation)
        {
            DispatchWholeJobs();
        }
        else
        {
            Simulate();
        }

        return scheduler.ToSchedule();
    }

    /// <summary>A backward pass over the routes gives each operation its own due date.</summary>
    private void Prioritise(Rng rng)
    {
        dueStart = new double[tables.Count];
        hardStart = new double[tables.Count];
        bias = new double[tables.Count];
        // The rule takes the logarithm of a weight, which may be 0.
        const double LeastWeight = 1e-6;
        var undated = usesDueDates ? shop.Horizon : 0;
        var isWeighted = problem.Functions
            .Any(function => function is CompletionObjective jobs && jobs.Weights.ContainsAnyExceptInRange(0, 1));
        foreach (var job in tables.Operations.JobsInOrder.Reverse())
        {
            var noise = rule.Noise == 0 ? 0 : rule.Noise * rng.Exponential();
            var weight = isWeighted ? Math.Max(LeastWeight, (double)shop.Instance.Jobs[job].Weight) : 1;
            var remaining = 1.0;
            for (var operation = tables.Operations.Last(job); operation >= tables.Operations.First(job); operation--)
            {
                var isLast = tables.Arcs[operation].IsLast;
                double due = isLast ? (usesDueDates ? shop.Due(job) : null) ?? undated : double.MaxValue;
                double hard = (isLast ? shop.Deadline(job) : null) ?? double.MaxValue;
                foreach (var successor in tables.Operations.Successors(operation))
                {
                    var allowance = shop.Lag(operation) + ((rule.FlowAllowance - 1) * tables.ShortestDuration[successor]);
                    due = Math.Min(due, dueStart[successor] - allowance);
                    hard = Math.Min(hard, hardStart[successor] - Math.Max(shop.Lag(operation), allowance));
                }

                var first = tables.AssignmentsOf(operation)[0];
                var pin = tables.Machines[first.Machine].PinnedStart(first.Candidate);
                remaining += tables.ShortestDuration[operation];
                hardStart[operation] = pin >= 0 ? pin : hard - tables.ShortestDuration[operation];
                dueStart[operation] = Math.Min(due - tables.ShortestDuration[operation], hardStart[operation]);
                bias[operation] = noise + (sumsCompletions ? PortableMath.Log(remaining / weight) : 0);
            }
        }
    }

    /// <summary>A flow shop keeps one job order, so each job goes through all machines in its turn.</summary>
    private void DispatchWholeJobs()
    {
        var ready = new PriorityQueue<int, (double, double, int)>();
        foreach (var job in tables.Operations.JobsInOrder)
        {
            Offer(tables.Operations.First(job));
        }

        while (ready.TryDequeue(out var first, out _))
        {
            var last = tables.Operations.Last(tables.Arcs[first].Job);
            for (var operation = first; operation <= last; operation++)
            {
                scheduler.Append(tables.Operations.Options(operation)[0], tables.Machines[operation - first].FastestLevel);
            }

            foreach (var successor in tables.Operations.Successors(last))
            {
                Offer(successor);
            }
        }

        Work += tables.Count;

        void Offer(int first)
        {
            if (scheduler.IsReady(first))
            {
                var isFrozen = tables.IsFrozen[first];
                var urgency = Urgency(first) + (shop.Release(tables.Arcs[first].Job) / tables.MeanDuration);
                ready.Enqueue(first, (isFrozen ? hardStart[first] : double.MaxValue, urgency, first));
            }
        }
    }

    private void Simulate()
    {
        jobReady = new long[tables.Count];
        isDone = new bool[tables.Count];
        queues = [.. tables.Machines.Select(_ => new PriorityQueue<int, (double, int)>())];
        arrivals = [.. tables.Machines.Select(_ => new PriorityQueue<int, (double, int)>())];
        pins = [.. tables.Machines.Select((machine, m) => new Queue<MachineOption>(
            Enumerable.Range(0, machine.HasPinnedStarts ? machine.CandidateCount : 0)
                .Where(c => machine.PinnedStart(c) >= 0 && tables.AssignmentsOf(machine.OperationOf(c)).Length == 1)
                .OrderBy(c => (machine.PinnedStart(c), machine.Duration(c, 0))).Select(c => new MachineOption(m, c))))];
        turns = [.. tables.Machines.Select(_ => long.MaxValue)];
        ScheduleFrozenWork();
        foreach (var operation in Enumerable.Range(0, tables.Count).Where(each => !isDone[each] && scheduler.IsReady(each)))
        {
            Release(operation);
        }

        while (events.TryDequeue(out var m, out var turn))
        {
            if (turn.Item1 == turns[m])
            {
                turns[m] = long.MaxValue;
                TakeTurn(m, turn.Item1);
            }
        }
    }

    /// <summary>
    /// What has begun goes first, in the order in which it ran. Of those that start together, the routes decide.
    /// </summary>
    private void ScheduleFrozenWork()
    {
        var frozen =
            from job in shop.HasPinnedStarts ? tables.Operations.JobsInOrder : []
            let first = tables.Operations.First(job)
            from operation in Enumerable.Range(first, tables.Operations.Last(job) - first + 1)
            let start = tables.FrozenStart(operation)
            where start < tables.SettledUntil
            let only = tables.Operations.Options(operation)[0]
            orderby start, tables.ShortestDuration[operation] > 0
            select (operation, only, tables.Machines[only.Machine].FastestLevel);
        foreach (var (operation, option, level) in frozen.Where(each => scheduler.IsReady(each.operation)))
        {
            scheduler.Append(option, level);
            isDone[operation] = true;
        }
    }

    /// <summary>Enters an operation whose predecessors are scheduled into its machines' queues.</summary>
    private void Release(int operation)
    {
        jobReady[operation] = scheduler.JobReady(operation);
        foreach (var (m, candidate, _, _) in tables.AssignmentsOf(operation))
        {
            var machine = tables.Machines[m];
            var pin = machine.PinnedStart(candidate);
            var arrival = pin >= 0 ? pin - machine.LeastSetup(candidate) : Math.Max(jobReady[operation], machine.FrozenUntil);
            arrivals[m].Enqueue(operation, (arrival, operation));
            Wake(m, arrival);
        }
    }

    private void Wake(int m, long time)
    {
        time = Math.Max(time, scheduler.MachineFree(m));
        if (time < turns[m])
        {
            turns[m] = time;
            events.Enqueue(m, (time, m));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeTurn(int m, long now)
    {
        while (arrivals[m].TryPeek(out var operation, out var arrival) && (arrival.Item1 <= now || isDone[operation]))
        {
            arrivals[m].Dequeue();
            queues[m].Enqueue(operation, (Urgency(operation), operation));
        }

        while (queues[m].TryPeek(out var operation, out _) && isDone[operation])
        {
            queues[m].Dequeue();
        }

        if (queues[m].Count > 0 && scheduler.MachineFree(m) <= now)
        {
            var best = (Index: double.MaxValue, Operation: -1);
            Consider(queues[m], QueueDepth, m, now, ref best);
            Consider(arrivals[m], ArrivalDepth, m, now, ref best);
            Schedule(best.Operation);
        }

        if (queues[m].Count > 0)
        {
            Wake(m, now);
        }
        else if (arrivals[m].TryPeek(out _, out var next))
        {
            Wake(m, Math.Max(now + 1, (long)next.Item1));
        }
    }

    /// <summary>Looks at the top of a heap, where its first entries are.</summary>
    private void Consider(
        PriorityQueue<int, (double, int)> heap, int depth, int m, long now, ref (double Index, int Operation) best)
    {
        var machine = tables.Machines[m];
        foreach (var (operation, _) in heap.UnorderedItems)
        {
            if (depth-- == 0)
            {
                return;
            }

            if (isDone[operation])
            {
                continue;
            }

            var option = new MachineOption(m, tables.Operations.CandidateOn(operation, m));
            var slot = scheduler.Peek(option, machine.FastestLevel);
            var setup = machine.Setup(scheduler.LastOn(m), option.Candidate);
            var slower = machine.Duration(option.Candidate, machine.FastestLevel) - tables.ShortestDuration[operation];
            var slack = dueStart[operation] - now;
            var index = bias[operation] + ((sumsCompletions ? Math.Max(0, slack) : slack) / rule.LookAhead / tables.MeanDuration)
                + (((rule.SetupWeight * (setup + slower)) + (rule.IdleWeight * (slot.Begin - now))) / tables.MeanDuration)
                + (Breaks(option, slot) ? Decisive : 0)
                - (hardStart[operation] < slot.End + tables.MeanDuration ? (Decisive / 2) - (hardStart[operation] - now) : 0);
            best = index < best.Index ? (index, operation) : best;
            Work++;
        }
    }

    /// <summary>Whether a slot breaks a rule itself, or takes the time of the machine's next pin.</summary>
    private bool Breaks(MachineOption option, in Slot slot)
    {
        var machine = tables.Machines[option.Machine];
        while (pins[option.Machine].TryPeek(out var past) && isDone[machine.OperationOf(past.Candidate)])
        {
            pins[option.Machine].Dequeue();
        }

        return slot.IsBroken || (pins[option.Machine].TryPeek(out var pinned) && pinned != option
            && slot.End + machine.Setup(option.Candidate, pinned.Candidate) > machine.PinnedStart(pinned.Candidate));
    }

    /// <summary>Gives an operation to the machine on which it ends soonest and takes up least.</summary>
    private void Schedule(int operation)
    {
        var options = tables.Operations.Options(operation);
        var best = (Score: double.MaxValue, Option: options[0]);
        foreach (var option in options.Count > 1 ? options.AsSpan() : [])
        {
            var machine = tables.Machines[option.Machine];
            var slot = scheduler.Peek(option, machine.FastestLevel);
            var setup = machine.Setup(scheduler.LastOn(option.Machine), option.Candidate);
            var score = slot.End + (OccupancyWeight * machine.Duration(option.Candidate, machine.FastestLevel))
                + (rule.SetupWeight * setup) + (Breaks(option, slot) ? Decisive * tables.MeanDuration : 0);
            best = score < best.Score ? (score, option) : best;
            Work++;
        }

        scheduler.Append(best.Option, tables.Machines[best.Option.Machine].FastestLevel);
        isDone[operation] = true;
        foreach (var successor in tables.Operations.Successors(operation))
        {
            if (scheduler.IsReady(successor))
            {
                Release(successor);
            }
        }
    }

    private double Urgency(int operation) => bias[operation] + (dueStart[operation] / rule.LookAhead / tables.MeanDuration);
}
