using System.Numerics;

namespace OrleansSched.Search.Bounds;

/// <summary>
/// How long waiting can be of use. After the last release, pin, one-off period, one-off price and, for earliness, due date, the
/// calendars of machines and resources and the prices repeat with a common period. If no block or lag then runs for that period
/// plus the longest time that a shutdown needs, all later work can move up by the period: it meets the same breaks and prices, no
/// job becomes early or misses its deadline, and every shutdown remains one. So no standstill need be that long, and there is at
/// most one before each operation.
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
        var calendars = machines.Select(m => shop.Machines[m].Calendar)
            .Concat(shop.Has(ShopFeatures.ResourceCalendars) ? shop.Resources.Calendars : []).ToList();
        var prices = problem.Functions.Any(function => function is EnergyCostObjective) ? shop.Energy.Prices : null;
        var countsEarliness = problem.Functions.Any(function => function is CompletionObjective { IsRegular: false });

        Settled = Enumerable.Range(0, shop.JobCount)
            .Select(job => Math.Max(shop.Release(job), countsEarliness ? shop.Due(job) ?? 0 : 0))
            .Concat(calendars.Select(calendar => calendar.Settled))
            .Append(shop.LastHold)
            .Append(prices is { Period: 0 } ? prices.Steps.Last().From : 0)
            .Max();
        Shutdown = problem.Functions.Any(function => function.CountsEnergy)
            ? machines.Select(m => shop.Energy.Machines[m].ShortestShutdown)
                .Where(time => time < long.MaxValue).DefaultIfEmpty().Max()
            : 0;
        var period = calendars.Select(calendar => calendar.Period).Append(prices?.Period ?? 0)
            .Where(each => each > 0)
            .Aggregate(BigInteger.One, (all, each) => all * each / BigInteger.GreatestCommonDivisor(all, each));
        Standstill = (double)(period + Shutdown);
        IsExact = !(calendars.Exists(calendar => calendar.HasShifts) && shop.Wall!.EraCount > 1)
            && prices is not { FollowsClock: true };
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
        var table = shop.Operations;
        var work = Enumerable.Range(0, table.Count).Sum(operation => shop.Lag(operation)
            + table.Options(operation).Max(option => shop.Machines[option.Machine].LongestBlock(option.Candidate)));
        return Math.Max(shop.Horizon, Settled + work + (Standstill * table.Count));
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

    /// <summary>
    /// The end for a proof. Without <c>waiting</c>, a block that moves up must still follow an opening of its resource, which
    /// lies less than a period before it. So work moves up only from one period later on.
    /// </summary>
    /// <exception cref="InputException">There is none.</exception>
    /// <exception cref="OverflowException">It is too late.</exception>
    public static long ForProof(Problem problem)
    {
        var horizon = new WaitingHorizon(problem);
        var waits = problem.Instance.Waiting ? "waiting" : "waits for a resource's later shifts";
        return horizon.IsExact
            ? checked((long)(horizon.End() + (problem.Instance.Waiting ? 0 : horizon.Standstill)))
            : throw new InputException(
                $"no model covers {waits} where the clocks change, as shifts and prices then never repeat. "
                + "Use --algorithm auto.");
    }
}
