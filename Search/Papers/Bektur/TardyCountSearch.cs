using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Lines;

namespace OrleansSched.Search.Papers;

/// <summary>
/// Bektur's local search for the least energy with at most so many tardy jobs. Method 1 draws orders until one meets
/// the count at the top speed; method 2 then slows its jobs down. A step draws one order.
/// </summary>
internal sealed class TardyCountSearch(SearchContext context, long mostTardy, TardyCountSearch.Limits limits) : Strategy
{
    /// <summary>The paper's search may take this much of a budget before the refinement takes over.</summary>
    private const double PaperShare = 0.5;

    /// <summary>The refinement slows an order down once, almost greedily, where the paper does it often and blindly.</summary>
    private const int MostEntrants = 12;

    /// <summary>The refinement wanders among orders whose energy exceeds the least by up to this share of one job's.</summary>
    private const double Leeway = 0.25;

    /// <summary>A refined order is a geometric number of moves from the last: 2.5 on average, to leave local optima.</summary>
    private const double FurtherMoveChance = 0.6;

    private readonly Decoder decoder = new(context.Problem);
    private readonly int tardy = TardyIndex(context.Problem);
    private readonly int[] order = [.. Enumerable.Range(0, context.Shop.JobCount)];
    private int[] anchor = [];
    private long leastEnergy = long.MaxValue;
    private long neighbours;
    private long misses;
    private bool isRefining;

    private WorkingSchedule Working => decoder.Working;

    private bool MeetsCount => Working.IsFeasible && Working.Totals[tardy] <= mostTardy;

    /// <summary>Where the count stands among the two objectives.</summary>
    public static int TardyIndex(Problem problem) => problem.Instance.Objectives[0] == Objective.TardyJobs ? 0 : 1;

    public override void Step(EpochBudget budget)
    {
        DrawOrder();
        decoder.Load(new Chromosome(order, []));
        budget.Spend(1);
        if (MeetsCount)
        {
            Working.OfferTo(context);
            SlowJobsDown(budget);
            neighbours++;
            misses = 0;
        }
        else
        {
            misses++;
        }

        var isRuleMet = neighbours >= limits.Neighbours || misses >= limits.Draws;
        if (budget.IsBounded)
        {
            isRefining = isRefining || (limits.Refines && (isRuleMet || budget.Progress >= PaperShare));
        }
        else if (isRuleMet)
        {
            Outcome = new Outcome(false, [neighbours]);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Fixed(order.AsSpan());
        serializer.Sync(ref anchor);
        serializer.Sync(ref leastEnergy);
        serializer.Sync(ref neighbours);
        serializer.Sync(ref misses);
        serializer.Sync(ref isRefining);
    }

    private void DrawOrder()
    {
        if (isRefining && anchor.Length == 0 && Cheapest() is { } best)
        {
            anchor = best.Schedule.Sequences[0];
            leastEnergy = best.Values[1 - tardy];
        }

        if (anchor.Length == 0)
        {
            context.Rng.Shuffle(order.AsSpan());
            return;
        }

        anchor.CopyTo(order, 0);
        do
        {
            Mutation mutation = context.Rng.Chance(0.5) ? Mutations.Insert : Mutations.Swap;
            mutation(order, context.Rng);
        }
        while (context.Rng.Chance(FurtherMoveChance));
    }

    private Solution? Cheapest() =>
        context.Front.Solutions.Where(known => known.Values[tardy] <= mostTardy).MinBy(known => known.Values[1 - tardy]);

    private void SlowJobsDown(EpochBudget budget)
    {
        var slowDown = new SlowDown(context.Problem, order, Working.Levels, mostTardy - Working.Totals[tardy]);
        var (applications, entrants) = isRefining ? (1, context.Rng.Between(2, MostEntrants)) : (limits.Applications, 1);
        for (long applied = 0, failures = 0; applied < applications && failures < limits.Failures; applied++)
        {
            slowDown.Apply(Working.Levels, context.Rng, entrants);
            Working.Evaluate(0);
            Working.OfferTo(context);
            budget.Spend(1);
            failures += MeetsCount ? 0 : 1;
        }

        var energy = Working.Totals[1 - tardy];
        if (isRefining && MeetsCount && energy <= leastEnergy * (1 + (Leeway / order.Length)))
        {
            anchor = [.. order];
            leastEnergy = Math.Min(leastEnergy, energy);
        }
    }

    /// <summary>The paper's stopping rules.</summary>
    /// <param name="Neighbours">The orders that meet the count: maxiter · IT.</param>
    /// <param name="Draws">The orders in a row that may miss it.</param>
    /// <param name="Applications">The applications of method 2 to one order: M2max.</param>
    /// <param name="Failures">Those of them that may miss the count: maxtry.</param>
    /// <param name="Refines">Whether the rest of a budget goes to orders near the best one, not to random ones.</param>
    internal sealed record Limits(long Neighbours, long Draws, long Applications, long Failures, bool Refines);
}
