using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// An NSGA-II population whose children are mended: a few of their jobs go to their best places, for a random trade-off.
/// </summary>
internal static class Memetic
{
    private const int Size = 40;
    private const int JobsMended = 8;

    public static Strategy Population(SearchContext context)
    {
        var inserter = new InsertionEvaluator(context, withExcesses: false);
        return Nsga2.ForAnyShop(context, Size, Mend, inserter.Working.Kernel);

        void Mend(WorkingSchedule child, EpochBudget budget)
        {
            inserter.Scalarization.Clear();
            foreach (var (k, range) in Scalarizer.Ranges(context).Index())
            {
                inserter.Scalarization.Weights[k] = context.Rng.Exponential() / Math.Max(1, range);
            }

            inserter.Scalarization.ForbidBrokenBlocks();
            inserter.Working.CopyFrom(child);
            for (var i = 0; i < JobsMended; i++)
            {
                var job = inserter.Working.DrawJob(context.Rng);
                inserter.Lift(job);
                inserter.PlaceBest(job, budget);
            }

            child.CopyFrom(inserter.Working);
        }
    }
}
