using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Ruiz and Stützle's destruction and construction, for any shop and scalarisation: take some jobs out, put each back at its
/// cheapest place, and sometimes search locally by reinsertion.
/// </summary>
internal sealed class IteratedGreedy(SearchContext context, InsertionEvaluator inserter) : IGeneralMoves
{
    /// <summary>The jobs that a move takes out. More jump further, but cost more and are accepted less often.</summary>
    private const int LeastRemoved = 2, MostRemoved = 8;

    /// <summary>The reinsertions of a local search. It costs more than the rest of a move, so only a share get one.</summary>
    private const int LocalSearchSteps = 20;
    private const double LocalSearchShare = 0.15;

    /// <summary>The share of a flow shop's jobs that come back with one speed redrawn. Most keep those that fitted.</summary>
    private const double SpeedShare = 0.3;

    /// <summary>For estimating a move's work: further machines add little, as their lines are shorter.</summary>
    private const int MostLinesCounted = 4;

    private readonly WorkingSchedule before = new(inserter.Working.Kernel);

    public int Scans => MostRemoved * Math.Min(MostLinesCounted, context.LineShop.LineCount);

    /// <summary>Higher than for small moves, because a worse result of this one is still a greedily built schedule.</summary>
    public double ClimbShare => 0.35;

    public double Propose(double temperature, EpochBudget budget)
    {
        var jobs = inserter.Working.Movable;
        before.CopyFrom(inserter.Working);
        Span<int> removed = stackalloc int[Math.Min(jobs.Length, context.Rng.Between(LeastRemoved, MostRemoved))];
        Destroy(jobs, removed);
        Construct(removed, budget);
        if (context.Rng.Chance(LocalSearchShare))
        {
            SearchLocally(jobs, removed, budget);
        }

        return inserter.Cost;
    }

    public void Accept()
    {
    }

    /// <summary>What is worse for this scalarisation may still be new to the front.</summary>
    public void Reject()
    {
        inserter.Working.OfferTo(context);
        inserter.Working.CopyFrom(before);
    }

    /// <summary>Takes out as many of the jobs as <paramref name="removed"/> holds.</summary>
    private void Destroy(int[] jobs, Span<int> removed)
    {
        var working = inserter.Working;
        var count = 0;
        while (count < removed.Length)
        {
            var job = jobs[context.Rng.Next(jobs.Length)];
            var line = working.LineOf(job);
            if (line == WorkingSchedule.Unplaced)
            {
                continue;
            }

            // Its successors go with it half of the time, which opens room in one place.
            var position = working.PositionOf(job);
            do
            {
                removed[count] = working.Line(line)[position];
                inserter.Lift(removed[count]);
                count++;
            }
            while (count < removed.Length && position < working.Line(line).Length && context.Rng.Chance(0.5));
        }
    }

    private void Construct(Span<int> removed, EpochBudget budget)
    {
        var shop = context.LineShop;
        var rng = context.Rng;
        rng.Shuffle(removed);
        for (int i = 0, pinned = 0; shop.HasPinnedStarts && i < removed.Length; i++)
        {
            // Pinned jobs go back first, before others fill their time.
            if (PinRepair.FirstPin(shop, removed[i]) >= 0)
            {
                (removed[pinned], removed[i]) = (removed[i], removed[pinned]);
                pinned++;
            }
        }

        foreach (var job in removed)
        {
            if (shop.IsFlow && shop.HasSpeedChoice && rng.Chance(SpeedShare))
            {
                // In a flow shop an insertion keeps a job's speeds, whose combinations are too many to try.
                var stage = rng.Next(shop.StageCount);
                inserter.Working.Levels[(job * shop.StageCount) + stage] = rng.Next(shop.Machines[stage].LevelCount);
            }

            inserter.PlaceBest(job, budget);
        }
    }

    /// <summary>Reinserts the jobs that went back before the last, which may now have better places, then any.</summary>
    private void SearchLocally(int[] jobs, ReadOnlySpan<int> removed, EpochBudget budget)
    {
        for (var i = 0; i < LocalSearchSteps; i++)
        {
            var job = i < removed.Length - 1 ? removed[i] : jobs[context.Rng.Next(jobs.Length)];
            inserter.Lift(job);
            inserter.PlaceBest(job, budget);
        }
    }
}
