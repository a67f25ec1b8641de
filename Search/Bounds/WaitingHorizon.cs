using System.Numerics;

namespace OrleansSched.Search.Bounds;

/// <summary>
/// How long waiting can be of use. After the last release, pin, one-off period, one-off price and, for earliness, due date, breaks
/// and prices repeat with a common period. If the machines then stand still for that period plus the longest time that a shutdown
/// needs, all later work can move up by the period: it meets the same breaks and prices, no job becomes early, and every shutdown
/// remains one. So no standstill need be that long, and there is at most one before each operation.
/// </summary>
internal sealed class WaitingHorizon
{
    private readonly ScaledShop shop;

    /// <param name="problem">The problem.</param>
    /// <param name="machine">A machine whose work depends on no other's; null for the whole shop.</param>
    public WaitingHorizon(Problem problem, int? machine = null)
    {
        shop = problem.Shop;
        int[] machines = machine is { } only ? [only] : [.. Enumerable.Range(0, shop.MachineCount)];
        var calendars = machines.Select(m => shop.Machines[m].Calendar).ToList();
        var prices = problem.Functions.Any(function => function is EnergyCostObjective) ? shop.Energy.Prices : null;
        var countsEarliness = problem.Functions.Any(function => function is CompletionObjective { IsRegular: false });

        Settled = Enumerable.Range(0, shop.JobCount)
            .Select(job => Math.Max(shop.Release(job), countsEarliness ? shop.Due(job) ?? 0 : 0))
            .Concat(calendars.SelectMany(calendar => calendar.Unavailable.Select(period => period.To)))
            .Append(shop.LastHold)
            .Append(prices is { Period: 0 } ? prices.Steps.Last().From : 0)
            .Max();
        Shutdown = problem.Functions.Any(function => function.CountsEnergy)
            ? machines.Select(m => shop.Energy.Machines[m].ShortestShutdown).Where(time => time < long.MaxValue).DefaultIfEmpty().Max()
            : 0;
        var period = calendars.Select(calendar => calendar.Weekly?.Week ?? calendar.Cycle).Append(prices?.Period ?? 0)
            .Where(each => each > 0)
            .Aggregate(BigInteger.One, (all, each) => all * each / BigInteger.GreatestCommonDivisor(all, each));
        Standstill = (double)(period + Shutdown);
        IsExact = !(calendars.Exists(calendar => calendar.HasShifts) && shop.Wall!.EraCount > 1) && prices is not { FollowsClock: true };
    }

    /// <summary>From this time on everything repeats.</summary>
    public long Settled { get; }

    /// <summary>The longest time that a shutdown needs; 0 if none counts.</summary>
    public long Shutdown { get; }

    /// <summary>No standstill after <see cref="Settled"/> need be this long.</summary>
    public double Standstill { get; }

    /// <summary>Whether the argument holds. Where the clocks change, shifts and prices only nearly repeat.</summary>
    public bool IsExact { get; }

    /// <summary>A time by which some schedule for each point of the front has ended.</summary>
    public double End()
    {
        var isFlow = shop.Has(ShopFeatures.FlowLine);
        var work = Enumerable.Range(0, shop.JobCount).Sum(job =>
        {
            var blocks = shop.Machines.Where(machine => machine.CanRun(job)).Select(machine => machine.LongestBlock(job));
            return isFlow ? blocks.Sum() : blocks.Max();
        });
        return Math.Max(shop.Horizon, Settled + work + (Standstill * shop.JobCount * (isFlow ? shop.MachineCount : 1)));
    }

    /// <summary>The end for a heuristic: no later than the objectives can count in whole numbers.</summary>
    public static long ForSearch(Problem problem)
    {
        var horizon = problem.Shop.Horizon;
        var steepest = problem.Functions.Max(function => function is CompletionObjective jobs
            ? jobs.Weights.ToArray().Sum(weight => (double)weight)
            : function.Ceiling / Math.Max(1.0, horizon));
        return Math.Max(horizon, (long)Math.Min(new WaitingHorizon(problem).End(), ScaledShop.Limit / Math.Max(1, steepest)));
    }

    /// <summary>The end for a proof.</summary>
    /// <exception cref="InputException">There is none.</exception>
    /// <exception cref="OverflowException">It is too late.</exception>
    public static long ForProof(Problem problem) => new WaitingHorizon(problem) is { IsExact: true } horizon
        ? checked((long)horizon.End())
        : throw new InputException(
            "no model covers waiting where the clocks change, as shifts and prices then never repeat. Use --algorithm auto.");
}
