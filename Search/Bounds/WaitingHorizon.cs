using System.Numerics;

namespace OrleansSched.Search.Bounds;

/// <summary>How long waiting can be of use.</summary>
internal static class WaitingHorizon
{
    /// <summary>
    /// A time by which some schedule for each point of the front has ended. After the last release, due date, pin, one-off period
    /// and one-off price, breaks and prices repeat with a common period. If all machines then stand still for that period
    /// plus the longest time that a shutdown needs, all later work can move up by the period: it meets the same breaks and
    /// prices, no job becomes early, and every shutdown remains one. So no standstill need be that long, and there is at
    /// most one before each operation.
    /// </summary>
    public static long Of(Problem problem)
    {
        var shop = problem.Shop;
        var jobs = Enumerable.Range(0, shop.JobCount);
        List<long> events = [.. jobs.Select(job => Math.Max(shop.Release(job), shop.Due(job) ?? 0))];
        events.AddRange(shop.Machines.SelectMany(machine => machine.Calendar.Unavailable.Select(period => period.To)));
        events.Add(shop.LastHold);
        List<long> periods = [.. shop.Machines.Select(machine => machine.Calendar.Weekly?.Week ?? machine.Calendar.Cycle)];
        var isPriced = problem.Functions.Any(function => function is EnergyCostObjective);
        if ((shop.HasShifts && shop.Wall!.EraCount > 1) || (isPriced && shop.Energy.Prices.FollowsClock))
        {
            throw new InputException(
                "no model covers waiting where the clocks change, as shifts and prices then never repeat. Use --algorithm auto.");
        }

        if (isPriced)
        {
            events.Add(shop.Energy.Prices.Steps.Last().From);
            periods.Add(shop.Energy.Prices.Period);
        }

        var common = periods.Where(period => period > 0)
            .Aggregate(BigInteger.One, (all, period) => all * period / BigInteger.GreatestCommonDivisor(all, period));
        var shutdown = problem.Functions.Any(function => function is EnergyObjective or EnergyCostObjective)
            ? shop.Energy.Machines.Max(power => power.ShortestShutdown == long.MaxValue ? 0 : power.ShortestShutdown)
            : 0;
        var work = jobs.Sum(job =>
        {
            var blocks = shop.Machines.Where(machine => machine.CanRun(job)).Select(machine => machine.LongestBlock(job));
            return shop.IsFlow ? blocks.Sum() : blocks.Max();
        });
        var standstills = (common + shutdown) * shop.JobCount * shop.StageCount;
        return Math.Max(shop.Horizon, (long)(standstills + events.Max() + work));
    }
}
