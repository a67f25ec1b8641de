namespace OrleansSched.Model;

/// <summary>A time by which every schedule without waits has ended, also one with broken blocks.</summary>
internal static class LatestEnd
{
    public static long Of(ScaledShop shop)
    {
        var settled = shop.Machines.Select(machine => machine.Calendar).Concat(shop.Resources.Calendars)
            .Select(each => each.Settled)
            .Concat(Enumerable.Range(0, shop.JobCount).Select(shop.Release)).Append(shop.LastHold).Max();
        var end = checked(settled + (shop.HasOnly(LineShop.Supported) ? LongestLine(shop) : LongestPath(shop)));
        var wall = shop.Has(ShopFeatures.Shifts | ShopFeatures.ResourceCalendars) ? shop.Wall : null;
        for (var era = 1; era < wall?.EraCount && wall.Begin(era) <= end; era++)
        {
            // A clock change can spoil one week's only working period that is long enough.
            end = checked(end + shop.Week + Math.Abs(wall.Lead(era) - wall.Lead(era - 1)));
        }

        return end;
    }

    /// <summary>In a graph, the chain of operations that ends last may pass through all of them.</summary>
    private static long LongestPath(ScaledShop shop)
    {
        return Enumerable.Range(0, shop.Operations.Count).Sum(operation => checked(Longest(operation) + shop.Lag(operation)));

        long Longest(int operation) =>
            shop.Operations.Options(operation).Max(option => Delay(shop.Machines[option.Machine], option.Candidate));
    }

    /// <summary>The longest time from when an operation is ready until its end.</summary>
    private static long Delay(ScaledMachine machine, int candidate)
    {
        var block = machine.LongestBlock(candidate);
        if (machine.ResourceCalendarsOf(candidate) is { Setup: { Reach: > 0 } joint } calendars)
        {
            // Work that pauses takes as long as from any other phase of the calendars, give or take their period.
            var from = joint.GiveUpAfter(0);
            var paused = machine.CanPause(candidate)
                ? calendars.FitPausing(from, from, machine.GreatestSetup(candidate), block)?.End - from
                : null;
            return checked((paused ?? block) + joint.Reach);
        }

        return machine.Calendar.Weekly is not { } weekly ? Delay(machine, candidate, usableEachWeek: 0)
            : checked(machine.CanPause(candidate) ? ((block / weekly.Stretches.Sum()) + 1) * weekly.Week : block + weekly.Week);
    }

    /// <summary>
    /// Once every job is released and every one-off period and pin is past, the last completion ends a chain of operations, each
    /// of which delays the next by a bounded time. It has at most one step for each job and, in a flow shop, one for each
    /// machine.
    /// </summary>
    private static long LongestLine(ScaledShop shop)
    {
        var jobs = Enumerable.Range(0, shop.JobCount);
        var byJob = new long[shop.JobCount];
        var byMachines = 0L;
        foreach (var machine in shop.Machines)
        {
            var calendar = machine.Calendar;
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
            byMachines = shop.IsPermutation ? checked(byMachines + longest + edges) : Math.Max(byMachines, edges);
        }

        return checked(byJob.Sum() + byMachines);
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
