namespace OrleansSched.Model;

/// <summary>
/// The serial schedule generation scheme, for any shop: operations are given one by one, each after its predecessors, and each
/// goes to the end of a machine as early as that, its job and its resources allow. In a flow shop the caller keeps one job order.
/// </summary>
internal sealed class SerialScheduler
{
    private readonly ScaledShop shop;
    private readonly ResourcePool pool;
    private readonly List<ScheduledOperation>[] sequences;
    private readonly long[] ends;

    /// <summary>By operation: its predecessors that are not scheduled yet.</summary>
    private readonly int[] open;
    private bool waits;

    public SerialScheduler(ScaledShop shop)
    {
        this.shop = shop;
        pool = new ResourcePool(shop.Resources);
        sequences = [.. shop.Machines.Select(_ => new List<ScheduledOperation>())];
        ends = new long[shop.Operations.Count];
        open = [.. Enumerable.Range(0, ends.Length).Select(operation => shop.Operations.Predecessors(operation).Length)];
    }

    /// <summary>Lays operations out as a schedule.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="sequences">Each machine's operations in order.</param>
    /// <param name="waits">Whether any waits on purpose. If not, starts are given only where they share out resources.</param>
    public static Schedule ToSchedule(ScaledShop shop, IReadOnlyList<List<ScheduledOperation>> sequences, bool waits)
    {
        var jobs = Rows(operation => operation.Job);
        return new(
            shop.IsPermutation ? [jobs[0]] : jobs,
            shop.HasSpeedChoice ? Rows(operation => operation.Level) : null,
            waits || shop.Has(ShopFeatures.Resources) ? Rows(operation => operation.Start) : null)
        {
            Steps = shop.Has(ShopFeatures.Routes) ? Rows(operation => shop.Operations.StepOf(shop.OperationOf(operation))) : null,
        };

        T[][] Rows<T>(Func<ScheduledOperation, T> part) => [.. sequences.Select(row => row.Select(part).ToArray())];
    }

    /// <summary>Whether all of an operation's predecessors are scheduled.</summary>
    public bool IsReady(int operation) => open[operation] == 0;

    /// <summary>When the job of an operation that <see cref="IsReady"/> is there for it.</summary>
    public long JobReady(int operation) => shop.JobReady(operation, ends);

    public long MachineFree(int machine) => sequences[machine] is [.., var last] ? last.End : 0;

    /// <summary>A machine's last candidate, or <see cref="ScaledMachine.NoJob"/>.</summary>
    public int LastOn(int machine) => sequences[machine] is [.., var last] ? last.Candidate : ScaledMachine.NoJob;

    /// <summary>Where an operation would lie. The slot is broken if it breaks a rule of its own, a deadline aside.</summary>
    /// <param name="option">The operation, on one of its machines.</param>
    /// <param name="level">Its speed level.</param>
    /// <param name="hold">Where waiting is allowed, a time before which it does not begin.</param>
    public Slot Peek(MachineOption option, int level, long hold = 0)
    {
        var (m, candidate) = option;
        var machine = shop.Machines[m];
        var setup = machine.Setup(LastOn(m), candidate);
        var duration = machine.Duration(candidate, level);
        var ready = Math.Max(Math.Max(MachineFree(m), hold), pool.AvailableFor(machine.Demands(candidate), setup, duration));
        var slot = machine.Earliest(candidate, setup, duration, ready, JobReady(machine.OperationOf(candidate)));
        return machine.IsForbidden(LastOn(m), candidate) ? slot with { IsBroken = true } : slot;
    }

    /// <summary>Schedules an operation where <see cref="Peek"/> says, also if that is broken.</summary>
    public Slot Append(MachineOption option, int level, long hold = 0)
    {
        var (m, candidate) = option;
        var machine = shop.Machines[m];
        var operation = machine.OperationOf(candidate);
        var slot = Peek(option, level, hold);
        var scheduled = slot.ToOperation(candidate, m, machine.LevelOf(candidate, level), LastOn(m), MachineFree(m));
        sequences[m].Add(scheduled with { Job = shop.Operations.JobOf(operation) });
        pool.Take(machine.Demands(candidate), slot.Begin, slot.Start, slot.End);
        ends[operation] = slot.End;
        waits |= hold > 0;
        foreach (var successor in shop.Operations.Successors(operation))
        {
            open[successor]--;
        }

        return slot;
    }

    /// <summary>The schedule, once every operation is in it.</summary>
    public Schedule ToSchedule() => ToSchedule(shop, sequences, waits);
}
