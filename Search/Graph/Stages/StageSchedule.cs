using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A schedule of a hybrid flow shop as times alone, each stage being one resource with a unit for each machine. Time runs forwards,
/// or backwards from the end with the stages in reverse. Each pass turns it round.
/// </summary>
internal sealed class StageSchedule(StageTables tables)
{
    /// <summary>The denominator of the weight of an arrival in a priority.</summary>
    public const int WeightScale = 16;

    private readonly int mask = (1 << tables.JobBits) - 1;

    /// <summary>By stage: the jobs in the order in which they were scheduled, as events.</summary>
    private readonly int[] orders = new int[tables.Machines.Length * tables.Jobs];

    /// <summary>By stage and job.</summary>
    private readonly int[] ends = new int[tables.Machines.Length * tables.Jobs];
    private readonly int[] noArrivals = new int[tables.Jobs];
    private readonly int[] machineFree = new int[tables.Machines.Max(group => group.Length)];
    private bool isBackward;
    private int makespan;

    public int Makespan => makespan;

    /// <summary>The mean end of the last stage's machines, after a pass.</summary>
    public double MeanEnd { get; private set; }

    /// <summary>The ends at a stage, by job. Changing them changes the jobs' priorities in the next pass.</summary>
    public Span<int> Ends(int stage) => ends.AsSpan(stage * tables.Jobs, tables.Jobs);

    public void Load(Timeline timeline, ScaledShop shop)
    {
        isBackward = false;
        makespan = 0;
        foreach (ref readonly var scheduled in timeline.Operations)
        {
            var stage = shop.Operations.StepOf(shop.OperationOf(scheduled));
            Ends(stage)[scheduled.Job] = (int)scheduled.End;
            orders[(stage * tables.Jobs) + scheduled.Job] = scheduled.Job;
            makespan = Math.Max(makespan, (int)scheduled.End);
        }
    }

    public void CopyFrom(StageSchedule other)
    {
        other.orders.CopyTo(orders, 0);
        other.ends.CopyTo(ends, 0);
        isBackward = other.isBackward;
        makespan = other.makespan;
    }

    /// <summary>
    /// Justifies the schedule in the other direction (Valls, Ballestín and Quintanilla): at each stage the jobs go in the order of
    /// their mirrored starts, each as early as it can. That never lengthens it. A weight on arrivals moves the order towards first
    /// come, first served.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Turn(int arrivalWeight)
    {
        isBackward = !isBackward;
        Span<int> arrivals = noArrivals;
        Span<int> free = [];
        for (var i = 0; i < tables.Machines.Length; i++)
        {
            var stage = isBackward ? tables.Machines.Length - 1 - i : i;
            var order = orders.AsSpan(stage * tables.Jobs, tables.Jobs);
            var stageEnds = Ends(stage);
            order.Reverse();
            foreach (ref var entry in order)
            {
                var job = entry & mask;
                var priority = (((WeightScale - arrivalWeight) * (long)(makespan - stageEnds[job])) + (arrivalWeight * (long)arrivals[job])) >> 4;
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

        makespan = free[^1];
        MeanEnd = (double)sum / free.Length;
    }

    /// <summary>Gives each job, in the order of the starts, the machine of its stage that has been free longest.</summary>
    public Schedule ToSchedule(int machineCount)
    {
        List<int>[] rows = [.. Enumerable.Range(0, machineCount).Select(_ => new List<int>())];
        var free = new int[machineCount];
        foreach (var (stage, machines) in tables.Machines.Index())
        {
            var times = Ends(stage).ToArray().Select((end, job) => (Start: end - (tables.Work[stage][job] >> tables.JobBits), End: end, job));
            foreach (var (_, end, job) in times.Order())
            {
                var machine = machines.MinBy(m => free[m]);
                rows[machine].Add(job);
                free[machine] = end;
            }
        }

        return tables.ToSchedule(rows, isBackward);
    }

    public void Persist(Core.StateSerializer serializer)
    {
        serializer.Fixed(orders.AsSpan());
        serializer.Fixed(ends.AsSpan());
        serializer.Sync(ref isBackward);
        serializer.Sync(ref makespan);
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

    /// <summary>A job takes the last machine that is free at its arrival, or else the first to become so. Free times stay sorted.</summary>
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
