using OrleansSched.Search.Bounds;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// The times at which a block of operations is likely to begin or end. A piecewise linear cost has its minima at breakpoints, so
/// no search needs to step through the ticks.
/// </summary>
internal sealed class Breakpoints
{
    /// <summary>Later ones are left out, so that the tables do not grow with the horizon. Work may still go there.</summary>
    private const int MostOfAKind = 20_000;

    private readonly long[][] openings;
    private readonly long[][] closings;

    private Breakpoints(Problem problem)
    {
        var shop = problem.Shop;
        var prices = problem.Functions.Any(function => function is EnergyCostObjective) ? shop.Energy.Prices : null;
        Latest = WaitingHorizon.ForSearch(problem);
        var changes = prices?.Changes(0, Latest).Take(MostOfAKind).ToLookup(
            change => Math.Sign(change.Price - prices.At(change.From - 1)), change => change.From);
        var closed = shop.Machines.Select(machine => machine.Calendar.Closed(0, Latest).Take(MostOfAKind).ToList()).ToList();
        openings = [.. closed.Select(periods => Sorted(periods.Select(period => period.To), changes?[-1]))];
        closings = [.. closed.Select(periods => Sorted(periods.Select(period => period.From), changes?[1]))];
        TypicalLength = Math.Max(1, Enumerable.Range(0, shop.Operations.Count).Average(operation =>
            shop.Operations.Options(operation)
                .Average(each => (double)shop.Machines[each.Machine].ShortestBlock(each.Candidate))));

        static long[] Sorted(IEnumerable<long> times, IEnumerable<long>? more) => [.. times.Union(more ?? []).Order()];
    }

    /// <summary>No operation is made to end later than this.</summary>
    public long Latest { get; }

    /// <summary>The length of an average operation.</summary>
    public double TypicalLength { get; }

    public static Breakpoints Of(Problem problem) => Shared<Breakpoints>.Of(problem, key => new(key));

    /// <summary>The index of the first of some sorted times that is later than a time.</summary>
    public static int After(long[] times, long time) => WallClock.LastUpTo(times, time) + 1;

    /// <summary>When the machine opens or the price falls: where a block begins.</summary>
    public long[] Openings(int machine) => openings[machine];

    /// <summary>When the machine closes or the price rises: where a block ends.</summary>
    public long[] Closings(int machine) => closings[machine];
}
