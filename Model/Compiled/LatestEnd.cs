namespace OrleansSched.Model;

/// <summary>A time by which every schedule without waits has ended, also one with broken blocks.</summary>
internal static class LatestEnd
{
    /// <summary>
    /// Once every job is released and every one-off period and pin is past, the last completion ends a chain of operations, each
    /// of which delays the next by a bounded time. It has at most one step for each job and, in a flow shop, one for each
    /// machine.
    /// </summary>
    public static long Of(ScaledShop shop)
    {
        var jobs = Enumerable.Range(0, shop.JobCount);
        var byJob = new long[shop.JobCount];
        long byMachines = 0, settled = Math.Max(jobs.Max(shop.Release), shop.LastHold);
        foreach (var machine in shop.Machines)
        {
            var calendar = machine.Calendar;
            settled = Math.Max(settled, calendar.Unavailable.Count > 0 ? calendar.Unavailable[^1].To : 0);
            var longest = 0L;
            var usable = UsableEachWeek(machine, jobs);
            foreach (var job in jobs.Where(machine.CanRun))
            {
                var delay = Delay(machine, job, usable);
                byJob[job] = Math.Max(byJob[job], delay);
                longest = Math.Max(longest, delay);
            }

            // A run of blocks on a machine with shifts begins and ends within a week.
            var edges = calendar.HasShifts ? checked(3 * shop.Week) : 0;
            byMachines = shop.Instance.Shop == ShopKind.Flow ? checked(byMachines + longest + edges) : Math.Max(byMachines, edges);
        }

        var end = checked(settled + byJob.Sum() + byMachines);
        var wall = shop.HasShifts ? shop.Wall : null;
        for (var era = 1; era < wall?.EraCount && wall.Begin(era) <= end; era++)
        {
            // A clock change can spoil one week's only working period that is long enough.
            end = checked(end + shop.Week + Math.Abs(wall.Lead(era) - wall.Lead(era - 1)));
        }

        return end;
    }

    /// <summary>
    /// With breaks: the block, a window's tail too short for it, and a break. With shifts: in each usable period, the work done
    /// and the block that did not fit add up to more than its length, and no block counts more than twice.
    /// </summary>
    private static long Delay(ScaledMachine machine, int job, long usableEachWeek)
    {
        var calendar = machine.Calendar;
        var block = machine.LongestBlock(job);
        return checked(calendar.Weekly is { } weekly ? (long)(2 * Math.BigMul(block, weekly.Week) / usableEachWeek) + 1
            : calendar.Cycle == 0 ? block
            : machine.CanPause(job) ? block + (((block / calendar.Window) + 2) * (calendar.Cycle - calendar.Window))
            : (2 * block) + calendar.Cycle - calendar.Window);
    }

    /// <summary>The length of a week's working periods in which any block can run.</summary>
    private static long UsableEachWeek(ScaledMachine machine, IEnumerable<int> jobs)
    {
        if (machine.Calendar.Weekly is not { } weekly)
        {
            return 0;
        }

        var longest = jobs.Where(job => machine.CanRun(job) && !machine.CanPause(job)).Select(machine.LongestBlock)
            .DefaultIfEmpty().Max();
        return weekly.Stretches.Where(length => length >= Math.Min(longest, machine.Calendar.Window)).Sum();
    }
}
