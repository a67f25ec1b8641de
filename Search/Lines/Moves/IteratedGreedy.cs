using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Ruiz and Stützle's move for any shop and aim: take some jobs out, put each back at its cheapest place, and polish by
/// reinsertion.
/// </summary>
internal sealed class IteratedGreedy(SearchContext context, InsertionEvaluator inserter) : IGeneralMoves
{
    private const int MostRemoved = 8;

    /// <summary>The reinsertions of a Polish, which only some moves get.</summary>
    private const int Polish = 20;

    private const double PolishShare = 0.15;

    private readonly WorkingSchedule before = new(inserter.Working.Kernel);

    public int Scans => MostRemoved * Math.Min(4, context.LineShop.LineCount);

    public double ClimbShare => 0.35;

    public double Propose(double temperature, EpochBudget budget)
    {
        var working = inserter.Working;
        var rng = context.Rng;
        var jobs = inserter.Working.Movable;
        before.CopyFrom(working);
        Span<int> removed = stackalloc int[Math.Min(jobs.Length, rng.Between(2, MostRemoved))];
        for (var i = 0; i < removed.Length;)
        {
            var job = jobs[rng.Next(jobs.Length)];
            if (working.LineOf(job) is not WorkingSchedule.Unplaced and var line)
            {
                // Its successors go with it half of the time, which opens room in one place.
                var position = working.PositionOf(job);
                do
                {
                    inserter.Lift(removed[i++] = working.Line(line)[position]);
                }
                while (i < removed.Length && position < working.Line(line).Length && rng.Chance(0.5));
            }
        }

        rng.Shuffle(removed);
        for (int i = 0, pinned = 0; context.Shop.HasPinnedStarts && i < removed.Length; i++)
        {
            // Pinned jobs go back first, before others fill their time.
            if (PinRepair.FirstPin(context.LineShop, removed[i]) >= 0)
            {
                (removed[pinned], removed[i]) = (removed[i], removed[pinned]);
                pinned++;
            }
        }

        foreach (var job in removed)
        {
            if (context.LineShop.IsFlow && context.Shop.HasSpeedChoice && rng.Chance(0.3))
            {
                // In a flow shop the placer keeps a job's speeds, whose combinations are too many to try.
                var stage = rng.Next(context.LineShop.StageCount);
                working.Levels[(job * context.LineShop.StageCount) + stage] = rng.Next(context.Shop.Machines[stage].LevelCount);
            }

            inserter.PlaceBest(job, budget);
        }

        for (int i = 0, count = rng.Chance(PolishShare) ? Polish : 0; i < count; i++)
        {
            var job = i < removed.Length - 1 ? removed[i] : jobs[rng.Next(jobs.Length)];
            inserter.Lift(job);
            inserter.PlaceBest(job, budget);
        }

        return inserter.Cost;
    }

    public void Accept()
    {
    }

    /// <summary>What is worse for this aim may still be new to the front.</summary>
    public void Reject()
    {
        inserter.Working.OfferTo(context);
        inserter.Working.CopyFrom(before);
    }
}
