using OrleansSched.Search.Graph;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Auto;

/// <summary>
/// The stages of <c>auto</c> where waiting can help. A short first stage shows how much waits are worth, which
/// decides how the last shares its budget between the kernels and the waits. Between the two, a tiny instance gets a try at a
/// proof.
/// </summary>
internal static class WaitingStages
{
    /// <summary>Beyond these a solver seldom proves a front with waits in seconds.</summary>
    private const int MostJobsToProve = 8, MostOperationsToProve = 16;

    /// <summary>The most of the budget for the first stage, which only has to show what waits are worth.</summary>
    private const double LargestTrialShare = 0.08;

    /// <summary>Before anything is known, the kernels and the waits get the same.</summary>
    private const double TrialKernelShare = 0.5;

    /// <summary>The first stage needs two epochs, and one more for so many insertions of an operation (n²·m).</summary>
    private const double InsertionsPerTrialEpoch = 8;

    /// <summary>The share of the remaining budget for the time-indexed proof. If it fails, islands get the rest.</summary>
    private const double TimeIndexedShare = 0.6;

    /// <param name="run">The run.</param>
    /// <param name="history">Its stages so far.</param>
    /// <param name="islands">The stage that it would have without waiting.</param>
    public static Plan Next(RunSettings run, RunHistory history, Stage islands)
    {
        if (history.Stages.Count == 0)
        {
            var trial = WithWaits(islands, TrialKernelShare);
            return trial with { BudgetShare = TrialShare(run, trial) };
        }

        if (history.Stages.Count > 1 && WaitingIsland.Runs(history.Stages[^1][0].Task))
        {
            return EndOfRun.Unproved;
        }

        return Proof(run, history) ?? WithWaits(islands, WaitingBudget.KernelShare(run.Problem, history.Front));
    }

    /// <summary>A tiny instance needs only a moment, and should not keep its proof waiting.</summary>
    private static double TrialShare(RunSettings run, Stage trial)
    {
        var shop = run.Problem.LineShop;
        var epochs = 2 + (shop.JobCount * shop.JobCount * shop.StageCount / InsertionsPerTrialEpoch);
        return Math.Min(LargestTrialShare, GraphStages.ShareOf(epochs, run, trial));
    }

    /// <summary>The next stage of a proof, or its conclusion; null if there is no hope of one.</summary>
    private static Plan? Proof(RunSettings run, RunHistory history)
    {
        if (TimeIndexedDp.IsLikelyToFinish(run.Problem, run.Evaluations, run.Time))
        {
            SearchTask task = new(TimeIndexedDp.Kind, EpochEvaluations: 1);
            return history.Stages.Count > 1 ? null : new Stage([task]) { IsSubproblems = true, BudgetShare = TimeIndexedShare };
        }

        var shop = run.Problem.LineShop;
        var isInReach = shop.JobCount <= MostJobsToProve && shop.JobCount * shop.StageCount <= MostOperationsToProve;
        return isInReach ? SolverStages.Next(run, history) : null;
    }

    private static Stage WithWaits(Stage islands, double kernelShare) =>
        islands with { Tasks = [.. islands.Tasks.Select(task => WaitingIsland.Task(task, kernelShare))] };
}
