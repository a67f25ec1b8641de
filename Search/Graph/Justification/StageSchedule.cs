using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A schedule of a hybrid flow shop as times alone, each stage being one resource with a unit for each machine.
/// Its ends and its order are kept stage by stage.
/// </summary>
internal sealed class StageSchedule(StageTables tables, ScaledShop shop) : JustifiedSchedule(shop.Operations.Count)
{
    /// <summary>
    /// A priority is a weighted mean of the mirrored start and the arrival, in sixteenths. So many go to the arrival at most.
    /// </summary>
    private const int WeightBits = 4, MostArrivalWeight = 4;

    private readonly int mask = (1 << tables.JobBits) - 1;

    private readonly int[] noArrivals = new int[tables.Jobs];
    private readonly int[] machineFree = new int[tables.Machines.Max(group => group.Length)];

    public override ref int End(int job, int step) => ref Ends[(step * tables.Jobs) + job];

    public override void Load(Timeline timeline)
    {
        IsBackward = false;
        Makespan = 0;
        foreach (ref readonly var scheduled in timeline.Operations)
        {
            var stage = shop.Operations.StepOf(shop.OperationOf(scheduled));
            End(scheduled.Job, stage) = (int)scheduled.End;
            Order[(stage * tables.Jobs) + scheduled.Job] = scheduled.Job;
            Makespan = Math.Max(Makespan, (int)scheduled.End);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Turn(double eagerness)
    {
        var arrivalWeight = (int)(eagerness * (MostArrivalWeight + 1));
        var startWeight = (1 << WeightBits) - arrivalWeight;
        IsBackward = !IsBackward;
        Span<int> arrivals = noArrivals;
        Span<int> free = [];
        for (var i = 0; i < tables.Machines.Length; i++)
        {
            var stage = IsBackward ? tables.Machines.Length - 1 - i : i;
            var order = Order.AsSpan(stage * tables.Jobs, tables.Jobs);
            var stageEnds = Ends.AsSpan(stage * tables.Jobs, tables.Jobs);
            order.Reverse();
            foreach (ref var entry in order)
            {
                var job = entry & mask;
                var weighted = (startWeight * (long)(Makespan - stageEnds[job])) + (arrivalWeight * (long)arrivals[job]);
                var priority = weighted >> WeightBits;
                entry = ((int)priority << tables.JobBits) | job;
            }

            SortNearlySorted(order);
            free = machineFree.AsSpan(0, tables.Machines[stage].Length);
            RunStage(order, tables.Work[stage], arrivals, stageEnds, free);
            arrivals = stageEnds;
        }

        var sum = 0L;
        foreach (var end in free)
        {
            sum += end;
        }

        Makespan = free[^1];
        MeanEnd = (double)sum / free.Length;
    }

    /// <summary>Gives each job, in the order of the starts, the machine of its stage that has been free longest.</summary>
    public override Schedule ToSchedule()
    {
        List<int>[] rows = [.. Enumerable.Range(0, shop.MachineCount).Select(_ => new List<int>())];
        var free = new int[shop.MachineCount];
        foreach (var (stage, machines) in tables.Machines.Index())
        {
            var times = Ends.Skip(stage * tables.Jobs).Take(tables.Jobs)
                .Select((end, job) => (Start: end - (tables.Work[stage][job] >> tables.JobBits), End: end, job));
            foreach (var (_, end, job) in times.Order())
            {
                var machine = machines.MinBy(m => free[m]);
                rows[machine].Add(job);
                free[machine] = end;
            }
        }

        return tables.ToSchedule(rows, IsBackward);
    }

    /// <summary>Two passes of neighbouring exchanges, without branches, leave the insertion sort little to mispredict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortNearlySorted(Span<int> values)
    {
        var carried = values[0];
        for (var i = 1; i < values.Length; i++)
        {
            var larger = HeadsAndTails.Max(carried, values[i]);
            values[i - 1] = carried + values[i] - larger;
            carried = larger;
        }

        for (var i = values.Length - 2; i >= 0; i--)
        {
            var larger = HeadsAndTails.Max(carried, values[i]);
            carried = carried + values[i] - larger;
            values[i + 1] = larger;
        }

        values[0] = carried;
        for (var i = 1; i < values.Length; i++)
        {
            var value = values[i];
            var place = i;
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
            }

            values[place] = value;
        }
    }

    /// <summary>
    /// A job takes the last machine that is free at its arrival, or else the first to become so. Free times stay sorted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStage(ReadOnlySpan<int> order, int[] work, ReadOnlySpan<int> arrivals, Span<int> stageEnds, Span<int> free)
    {
        var bits = tables.JobBits;
        free.Clear();
        foreach (var entry in order)
        {
            var job = entry & mask;
            var arrival = arrivals[job];
            var kept = free[0];
            var sinking = HeadsAndTails.Max(kept, arrival) + (work[job] >> bits);
            stageEnds[job] = sinking;
            for (var rank = 1; rank < free.Length; rank++)
            {
                // The machine before this one stays if this one is free in time too.
                var next = free[rank];
                var staying = kept + ((next - kept) & ((arrival - next) >> 31));
                var larger = HeadsAndTails.Max(staying, sinking);
                free[rank - 1] = staying + sinking - larger;
                sinking = larger;
                kept = next;
            }

            free[^1] = sinking;
        }
    }
}
