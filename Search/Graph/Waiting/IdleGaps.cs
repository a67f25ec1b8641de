using OrleansSched.Search.Bounds;

namespace OrleansSched.Search.Graph;

/// <summary>How long one machine may usefully stand idle, and what that adds to each objective.</summary>
internal sealed class IdleGaps
{
    private readonly Problem problem;
    private readonly int machine;
    private readonly int job;
    private readonly long settled;
    private readonly long shutdown;
    private readonly Dictionary<long, long[]> gaps = [];
    private readonly Dictionary<long, long[]> surcharges = [];

    public IdleGaps(Problem problem, int machine)
    {
        this.problem = problem;
        this.machine = machine;
        job = Enumerable.Range(0, problem.Shop.JobCount).FirstOrDefault(problem.Shop.Machines[machine].CanRun);
        var horizon = new WaitingHorizon(problem, machine);
        settled = horizon.Settled;
        shutdown = horizon.Shutdown;
        Longest = horizon.IsExact ? settled + horizon.Standstill : double.PositiveInfinity;
    }

    /// <summary>The ticks to try for a machine's first operation, and no fewer than for any other.</summary>
    public double Longest { get; }

    /// <summary>The numbers in its tables so far.</summary>
    public long Cells { get; private set; }

    private int Width => problem.Functions.Count;

    /// <summary>An operation need not begin this late: see <see cref="WaitingHorizon"/>.</summary>
    public long TooLate(long machineFree) => Math.Max(machineFree - settled, 0) + (long)Longest;

    /// <summary>The values of a gap from a time, for each length from 0 up to <see cref="TooLate"/>.</summary>
    public long[] GapsFrom(long machineFree)
    {
        if (!gaps.TryGetValue(machineFree, out var row))
        {
            var cells = Enumerable.Range(0, (int)(TooLate(machineFree) - machineFree) * Width);
            row = [.. cells.Select(i => Gap(i % Width, machineFree, machineFree + (i / Width)))];
            gaps[machineFree] = row;
            Cells += row.Length;
        }

        return row;
    }

    /// <summary>
    /// Some values, less what idling from time 0 would add on a machine that never shuts down. There a longer gap always costs
    /// the same more, so these can be compared whatever their free times.
    /// </summary>
    public long[] LessIdling(long[] values, long machineFree) =>
        shutdown > 0 ? values : [.. values.Select((value, k) => value - Gap(k, 0, machineFree))];

    /// <summary>
    /// For each lead from 0 to the time of a shutdown: the most that the next gap can cost more if the machine is free that much
    /// before a time. A greater lead costs no more than the last. The longer gap either idles through the lead too, or is a
    /// shutdown where the shorter one idles, or both are the same shutdown.
    /// </summary>
    public long[] Surcharges(long machineFree)
    {
        if (!surcharges.TryGetValue(machineFree, out var most))
        {
            most = new long[(Math.Min(machineFree, shutdown) + 1) * Width];
            surcharges[machineFree] = most;
            for (var i = Width; i < most.Length; i++)
            {
                var (lead, k) = Math.DivRem(i, Width);
                var earlier = machineFree - lead;
                var restart = earlier + shutdown;
                var more = Math.Max(Gap(k, earlier, machineFree), Gap(k, earlier, restart) - Gap(k, machineFree, restart));
                most[i] = Math.Max(most[i - Width], more);
            }

            Cells += most.Length;
        }

        return most;
    }

    /// <summary>The objective's own price of a gap: the term of an operation of no length that follows it.</summary>
    private long Gap(int objective, long from, long to) => problem.Functions[objective] is OperationObjective function
        ? function.Term(new ScheduledOperation(job, machine, 0, from, to, to, to))
        : 0;
}
