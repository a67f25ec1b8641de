using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Evolution;

/// <summary>
/// A memetic NSGA-II: a few jobs of each child are reinserted at their best positions, for a random weighted sum.
/// </summary>
internal static class Memetic
{
    /// <summary>Small, because each child costs a local search. A larger population covers more and converges later.</summary>
    private const int Size = 40;

    /// <summary>The length of that local search: better children against more generations.</summary>
    private const int JobsReinserted = 8;

    public static Strategy Population(SearchContext context)
    {
        var inserter = new InsertionEvaluator(context, withExcesses: false);
        return Nsga2.ForAnyShop(context, Size, Improve, inserter.Working.Kernel);

        void Improve(WorkingSchedule child, EpochBudget budget)
        {
            inserter.Scalarization.Clear();
            foreach (var (k, range) in Scalarizer.Ranges(context).Index())
            {
                inserter.Scalarization.Weights[k] = context.Rng.Exponential() / Math.Max(1, range);
            }

            inserter.Scalarization.ForbidBrokenBlocks();
            inserter.Working.CopyFrom(child);
            for (var i = 0; i < JobsReinserted; i++)
            {
                var job = inserter.Working.DrawJob(context.Rng);
                inserter.Lift(job);
                inserter.PlaceBest(job, budget);
            }

            child.CopyFrom(inserter.Working);
        }
    }
}
