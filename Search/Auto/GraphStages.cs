using OrleansSched.Search.Graph;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Auto;

/// <summary>
/// The stages of <c>auto</c> on the graph engine. A small shop gets a short search, then a try at a proof, and the islands again
/// if that fails. Any other gets the islands alone.
/// </summary>
internal static class GraphStages
{
    /// <summary>Beyond this many operations a solver seldom proves one best schedule in seconds, or a whole front.</summary>
    private const int MostOperationsToProve = 40, MostOperationsToProveAFront = 16;

    /// <summary>The makespan of a plain job shop is what its propagation does best.</summary>
    private const int MostOperationsOfAPlainShop = 100;

    /// <summary>
    /// The first stage has this many epochs for each island, and one more for so many operations; but at most this share.
    /// </summary>
    private const double TrialEpochs = 2, OperationsPerTrialEpoch = 8, LargestTrialShare = 0.15;

    /// <param name="run">The run.</param>
    /// <param name="history">Its stages so far.</param>
    /// <param name="islands">The stage of the islands, with all the remaining budget.</param>
    public static Plan Next(RunSettings run, RunHistory history, Stage islands)
    {
        var operations = run.Problem.Shop.Operations.Count;
        var isPlain = run.Problem.Shop.Features == ShopFeatures.Routes && run.Problem.Instance.Objectives is [Objective.Makespan]
            && !GraphTables.Of(run.Problem).HasMachineChoice;
        var mostForOneBest = isPlain ? MostOperationsOfAPlainShop : MostOperationsToProve;
        var isSmall = operations <= (run.Problem.Goal.SeeksFront ? MostOperationsToProveAFront : mostForOneBest);
        if (history.Stages.Count == 0)
        {
            var epochs = TrialEpochs + (operations / OperationsPerTrialEpoch);
            return isSmall ? islands with { BudgetShare = Math.Min(LargestTrialShare, ShareOf(epochs, run, islands)) } : islands;
        }

        var isOver = !isSmall || (history.Stages.Count > 1 && GraphIsland.Runs(history.Stages[^1][0].Task));
        var plan = isOver
            ? EndOfRun.Unproved
            : SolverStages.Next(run, history) ?? (history.IsBudgetSpent ? EndOfRun.Unproved : islands);
        return plan is EndOfRun end ? end with { Notes = GraphIsland.Notes(run.Problem, history) } : plan;
    }

    /// <summary>The share of a run's budget that gives each task of a stage so many epochs.</summary>
    public static double ShareOf(double epochs, RunSettings run, Stage stage) =>
        (epochs * WaitingIsland.EpochSeconds / run.Time?.TotalSeconds)
        ?? (epochs * stage.Tasks.Sum(task => task.EpochEvaluations) / run.Evaluations)
        ?? 1;
}
