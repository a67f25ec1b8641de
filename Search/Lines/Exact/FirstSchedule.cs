using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>A schedule to begin with: jobs in due-date order, at top speed, each on the line where it adds up to least.</summary>
internal static class FirstSchedule
{
    public static void OfferTo(SearchContext context)
    {
        var shop = context.Shop;
        var lines = Enumerable.Range(0, shop.LineCount).Select(_ => new List<int>()).ToArray();
        var loads = new long[lines.Length];
        var byDue = Enumerable.Range(0, shop.JobCount).OrderBy(job => (shop.Due(job) ?? long.MaxValue, shop.Release(job)));
        foreach (var job in byDue)
        {
            var line = Enumerable.Range(0, lines.Length).Where(m => shop.Machines[m].CanRun(job))
                .MinBy(m => (shop.Machines[m].IsOverlong(job, Length(m, job)), loads[m] + Length(m, job)));
            loads[line] += Length(line, job);
            lines[line].Add(job);
        }

        var levels = shop.Machines.Select((machine, m) => lines[shop.IsFlow ? 0 : m].Select(_ => machine.FastestLevel).ToArray());
        var schedule = new Schedule([.. lines.Select(jobs => jobs.ToArray())], shop.HasSpeedChoice ? [.. levels] : null);
        try
        {
            context.Offer(context.Problem.Evaluate(schedule));
        }
        catch (ScheduleException)
        {
            // A block is too long, or misses its pin. The search will find an order in which none does, if there is one.
        }

        long Length(int m, int job) => shop.Machines[m].Setup(lines[m].Count > 0 ? lines[m][^1] : ScaledMachine.NoJob, job)
            + shop.Machines[m].Duration(job, shop.Machines[m].FastestLevel);
    }
}
