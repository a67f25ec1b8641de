using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Decodes job orders of a hybrid flow shop. The first stage takes the jobs in order, every later one as they arrive, and each
/// job takes the machine that is free first. That machine's last job is also the next to leave the stage, since all that start
/// later end later. So a stage is a small sorted set of events, and yields its jobs in order of arrival at the next without any
/// sorting.
/// </summary>
internal sealed class StageDecoder
{
    /// <summary>The orders that are decoded together, whatever the width of the vectors.</summary>
    public const int Lanes = 16;

    /// <summary>The event of a machine that has run nothing. It sorts before all.</summary>
    private const int Idle = -1;

    private readonly StageTables tables;
    private readonly int mask;

    /// <summary>By position and then lane: the arrivals at a stage, and the durations there.</summary>
    private readonly int[] events, work;

    /// <summary>By rank and then lane: each machine's last event, in rising order.</summary>
    private readonly int[] running;

    public StageDecoder(StageTables tables)
    {
        this.tables = tables;
        mask = (1 << tables.JobBits) - 1;
        var most = tables.Machines.Max(group => group.Length);
        events = new int[tables.Jobs * Lanes];
        work = new int[tables.Jobs * Lanes];
        running = new int[most * Lanes];
    }

    /// <summary>Where to write the orders, by position and then lane. Decoding overwrites them.</summary>
    public Span<int> Orders => events.AsSpan(0, work.Length);

    /// <summary>
    /// Decodes every lane's order, and gives its makespan and the sum of its last stage's machines' ends. Backwards, the jobs
    /// pass the stages in reverse; that schedule's mirror image has the same makespan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(bool isBackward, Span<int> makespans, Span<int> sumsOfEnds)
    {
        var machines = 0;
        for (var i = 0; i < tables.Machines.Length; i++)
        {
            var stage = isBackward ? tables.Machines.Length - 1 - i : i;
            machines = Math.Min(tables.Machines[stage].Length, tables.Jobs);
            Gather(tables.Work[stage]);
            RunStage(machines);
        }

        for (var lane = 0; lane < Lanes; lane++)
        {
            makespans[lane] = events[((tables.Jobs - 1) * Lanes) + lane] >> tables.JobBits;
            sumsOfEnds[lane] = 0;
            for (var position = tables.Jobs - machines; position < tables.Jobs; position++)
            {
                sumsOfEnds[lane] += events[(position * Lanes) + lane] >> tables.JobBits;
            }
        }
    }

    /// <summary>The scalar twin: the makespan of one order, and if wanted each machine's jobs in the order of decoding.</summary>
    public int DecodeOne(ReadOnlySpan<int> order, bool isBackward, List<int>[]? sequences = null)
    {
        var arrivals = events.AsSpan(0, order.Length);
        order.CopyTo(arrivals);
        for (var i = 0; i < tables.Machines.Length; i++)
        {
            var stage = isBackward ? tables.Machines.Length - 1 - i : i;
            var last = running.AsSpan(0, Math.Min(tables.Machines[stage].Length, order.Length));
            last.Fill(Idle);
            for (var position = 0; position < arrivals.Length; position++)
            {
                var job = arrivals[position] & mask;
                var free = 0;
                for (var m = 1; m < last.Length; m++)
                {
                    free = last[m] < last[free] ? m : free;
                }

                if (position >= last.Length)
                {
                    arrivals[position - last.Length] = last[free];
                }

                last[free] = (Math.Max(last[free], arrivals[position]) & ~mask) + tables.Work[stage][job];
                sequences?[tables.Machines[stage][free]].Add(job);
            }

            last.Sort();
            last.CopyTo(arrivals[^last.Length..]);
        }

        return arrivals[^1] >> tables.JobBits;
    }

    /// <summary>Every event's job is one of the table's, so no index needs a check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Gather(int[] durations)
    {
        ref var source = ref MemoryMarshal.GetArrayDataReference(durations);
        ref var arrival = ref MemoryMarshal.GetArrayDataReference(events);
        ref var into = ref MemoryMarshal.GetArrayDataReference(work);
        var jobMask = (uint)mask;
        for (nint i = 0, count = work.Length; i < count; i += 4)
        {
            Unsafe.Add(ref into, i) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref arrival, i) & jobMask);
            Unsafe.Add(ref into, i + 1) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref arrival, i + 1) & jobMask);
            Unsafe.Add(ref into, i + 2) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref arrival, i + 2) & jobMask);
            Unsafe.Add(ref into, i + 3) = Unsafe.Add(ref source, (uint)Unsafe.Add(ref arrival, i + 3) & jobMask);
        }
    }

    /// <summary>
    /// Each job replaces the first of the sorted events, and sinks to its rank by a chain of minima and maxima.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStage(int machines)
    {
        var width = Lanes / Vector<int>.Count;
        var arrivals = MemoryMarshal.Cast<int, Vector<int>>(events.AsSpan(0, work.Length));
        var durations = MemoryMarshal.Cast<int, Vector<int>>(work.AsSpan());
        var last = MemoryMarshal.Cast<int, Vector<int>>(running.AsSpan(0, machines * Lanes));
        var timeMask = new Vector<int>(~mask);
        last.Fill(new(Idle));
        for (var i = 0; i < arrivals.Length; i++)
        {
            var rank = i & (width - 1);
            var leaving = last[rank];
            var sinking = (Vector.Max(leaving, arrivals[i]) & timeMask) + durations[i];
            if (i >= last.Length)
            {
                arrivals[i - last.Length] = leaving;
            }

            for (; rank + width < last.Length; rank += width)
            {
                var next = last[rank + width];
                last[rank] = Vector.Min(sinking, next);
                sinking = Vector.Max(sinking, next);
            }

            last[rank] = sinking;
        }

        last.CopyTo(arrivals[^last.Length..]);
    }
}
