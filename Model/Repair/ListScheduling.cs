using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>
/// The greedy builder for lines (Graham's list scheduling): jobs are taken in an order of priority, and each goes to the end of
/// the line on which it would end soonest.
/// </summary>
internal static class ListScheduling
{
    /// <summary>
    /// A search's first schedule also charges a job twice for the time that it takes up. By its end alone, a job would take a
    /// slow machine just because that is free, and delay all that follow.
    /// </summary>
    private const double OccupancyWeight = 2;

    /// <summary>
    /// The jobs by due date (EDD) where due dates count, else by release; then the longest first (LPT), or the shortest (SPT) for
    /// flow time. Those with pinned starts come before all.
    /// </summary>
    public static int[] ByPriority(Problem problem, IReadOnlyCollection<int> jobs)
    {
        var shop = problem.LineShop;
        var usesDueDates = problem.Functions.Any(function => function.UsesDueDates);
        var direction = problem.Instance.Objectives.Contains(Objective.TotalFlowTime) ? 1 : -1;
        var pinned = PinRepair.Pinned(shop, jobs);
        return
        [
            .. pinned,
            .. jobs.Except(pinned)
                .OrderBy(job => usesDueDates ? shop.Due(job) ?? long.MaxValue : shop.Release(job))
                .ThenBy(job => direction * Work(job)),
        ];

        long Work(int job) => shop.IsFlow
            ? shop.Machines.Sum(machine => machine.Duration(job, machine.FastestLevel))
            : shop.Machines.Where(machine => machine.CanRun(job)).Min(machine => machine.Duration(job, machine.FastestLevel));
    }

    /// <summary>
    /// A whole schedule at full speed. Jobs with pinned starts choose their lines first, and the others are fitted around them.
    /// It may still break a rule.
    /// </summary>
    public static Schedule Build(LineShop shop, int[] order)
    {
        List<int>[] lines = [.. Enumerable.Range(0, shop.LineCount).Select(_ => new List<int>())];
        var pinned = PinRepair.Pinned(shop, order);
        Append(shop, pinned, lines, [.. lines.Select((_, line) => new LineClock(shop, line, levels: null))]);

        LineClock[] afterFrozen = [.. lines.Select((jobs, line) =>
            LineClock.After(shop, line, levels: null, jobs.Where(shop.Machines[line].IsFrozen)))];
        Append(shop, [.. order.Except(pinned)], lines, afterFrozen);
        return AtFullSpeed(shop, [.. lines.Select((jobs, line) => PinRepair.AroundPins(shop, line, jobs, levels: null))]);
    }

    /// <summary>The line on which a job ends soonest, among those where it breaks no rule if there are any.</summary>
    /// <param name="shop">The shop.</param>
    /// <param name="job">The job.</param>
    /// <param name="clocks">Each line as the job would find it; null for one that it must not take. At least one is left.</param>
    /// <param name="occupancyWeight">How often the length of its block is added to its end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ChooseLine(LineShop shop, int job, ReadOnlySpan<LineClock?> clocks, double occupancyWeight = 0)
    {
        var best = 0;
        var least = double.PositiveInfinity;
        for (var line = 0; line < clocks.Length; line++)
        {
            var machine = shop.Machines[line];
            if (clocks[line] is not { } clock || !machine.CanRun(job))
            {
                continue;
            }

            // What a pinned job will follow is not known yet.
            var setup = machine.PinnedStart(job) >= 0 ? machine.LeastSetup(job) : machine.Setup(clock.Last, job);
            var duration = machine.Duration(job, clock.Level(job, 0));
            var slot = machine.Earliest(job, setup, duration, clock.End, shop.Release(job));
            var score = slot.IsBroken ? double.MaxValue : slot.End + (occupancyWeight * (setup + duration));
            if (score < least)
            {
                best = line;
                least = score;
            }
        }

        return best;
    }

    public static Schedule AtFullSpeed(LineShop shop, int[][] sequences)
    {
        int[] Fastest(ScaledMachine machine, int m) =>
            Array.ConvertAll(sequences[shop.IsFlow ? 0 : m], _ => machine.FastestLevel);
        return new(sequences, shop.HasSpeedChoice ? [.. shop.Machines.Select(Fastest)] : null);
    }

    private static void Append(LineShop shop, int[] jobs, List<int>[] lines, LineClock[] clocks)
    {
        if (lines is [var only])
        {
            only.AddRange(jobs);
            return;
        }

        foreach (var job in jobs)
        {
            var line = ChooseLine(shop, job, clocks, OccupancyWeight);
            lines[line].Add(job);
            clocks[line].Run(job);
        }
    }
}
