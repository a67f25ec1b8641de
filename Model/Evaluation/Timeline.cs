namespace OrleansSched.Model;

/// <summary>
/// A schedule laid out in time by the plain rules. This is the definition that every fast kernel is tested against.
/// </summary>
internal sealed class Timeline
{
    private readonly ReadOnlyMemory<ScheduledOperation> blocks;
    private readonly long[] completions;

    private Timeline(ReadOnlyMemory<ScheduledOperation> blocks, long[] completions)
    {
        this.blocks = blocks;
        this.completions = completions;
    }

    /// <summary>Every operation, machine by machine, in time order.</summary>
    public ReadOnlySpan<ScheduledOperation> Operations => blocks.Span;

    /// <summary>When each job's last operation ends.</summary>
    public ReadOnlySpan<long> Completions => completions;

    /// <summary>Times a schedule.</summary>
    /// <exception cref="ScheduleException">The schedule breaks a rule.</exception>
    public static Timeline Of(ScaledShop shop, Schedule schedule) =>
        Of(shop, schedule, new ScheduledOperation[shop.JobCount * (shop.Has(ShopFeatures.FlowLine) ? shop.MachineCount : 1)]);

    /// <summary>Times a schedule into a buffer with room for every operation.</summary>
    internal static Timeline Of(ScaledShop shop, Schedule schedule, ScheduledOperation[] blocks)
    {
        ScheduleRules.Check(shop, schedule);
        var jobReady = new long[shop.JobCount];
        for (var job = 0; job < jobReady.Length; job++)
        {
            jobReady[job] = shop.Release(job);
        }

        for (int m = 0, count = 0; m < shop.MachineCount; m++)
        {
            var machine = shop.Machines[m];
            var sequence = schedule.Sequences[shop.Instance.Shop == ShopKind.Flow ? 0 : m];
            var previous = ScaledMachine.NoJob;
            var machineFree = 0L;
            for (var k = 0; k < sequence.Length; k++)
            {
                var job = sequence[k];
                var level = schedule.Levels?[m][k] ?? 0;
                var setup = machine.Setup(previous, job);
                var duration = machine.Duration(job, level);
                var slot = machine.Earliest(job, setup, duration, machineFree, jobReady[job]);
                if (slot.IsBroken)
                {
                    throw machine.IsOverlong(job, setup + duration)
                        ? ScheduleRules.Fault(shop, job, m, $"fits between no two breaks with its setup")
                        : ScheduleRules.Fault(shop, job, m, $"misses its pin: the earliest is {shop.Describe(slot.Start)}");
                }

                if (schedule.Starts?[m][k] is { } start && start != slot.Start)
                {
                    slot = Delayed(shop, (job, m), (setup, duration), slot.Start, start);
                }

                blocks[count++] = slot.ToOperation(job, m, machine.LevelOf(job, level), previous, machineFree);
                previous = job;
                machineFree = slot.End;
                jobReady[job] = slot.End;
            }
        }

        return new Timeline(blocks.AsMemory(0, shop.JobCount * (shop.Has(ShopFeatures.FlowLine) ? shop.MachineCount : 1)), jobReady);
    }

    /// <summary>The slot of a block that could start processing at one time, and is to start at another.</summary>
    private static Slot Delayed(
        ScaledShop shop, (int Job, int Machine) operation, (long Setup, long Duration) block, long earliest, long start)
    {
        var ((job, m), machine) = (operation, shop.Machines[operation.Machine]);
        var slot = start > earliest && start <= ScaledShop.Limit
            ? machine.StartingFrom(job, block.Setup, block.Duration, start)
            : default;
        return start < earliest ? throw Fault($"cannot start at {Time()}: the earliest is {shop.Describe(earliest)}")
            : machine.PinnedStart(job) >= 0 ? throw Fault($"cannot start at {Time()}: it is pinned to {shop.Describe(earliest)}")
            : !shop.Instance.Waiting ? throw Fault($"waits until {Time()}, and the instance allows no waiting")
            : slot.Start != start ? throw Fault($"cannot start at {Time()}: the machine is unavailable")
            : slot;

        string Time() => shop.Describe(start);
        ScheduleException Fault(FormattableString what) => ScheduleRules.Fault(shop, job, m, what);
    }
}
