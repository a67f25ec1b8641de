using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Search.Auto;

/// <summary>
/// <c>auto</c>, with start times searched too where waiting can help. A short first stage shows how much waits are worth, which
/// decides how the last shares its budget between the kernels and the waits. Between the two, a tiny instance gets a try at a
/// proof.
/// </summary>
internal sealed class WaitingAutoMethod : AutoMethod
{
    /// <summary>Beyond these a solver seldom proves a front with waits in seconds.</summary>
    private const int MostJobsToProve = 8, MostOperationsToProve = 16, MostPointsToProve = 150;

    /// <summary>The most of the remaining budget for one round of subproblems. One that needs more ends the try.</summary>
    private const double RoundShare = 0.3;

    private const double LargestTrialShare = 0.08, TickShare = 0.6;

    private static readonly EpsilonMethod Epsilon = new();

    internal override bool SearchesWaits => true;

    internal override Plan Next(RunSettings run, RunHistory history)
    {
        if (!run.Problem.WaitingCanHelp)
        {
            return base.Next(run, history);
        }

        if (history.Stages.Count == 0)
        {
            var trial = Islands(run, kernelShare: 0.5);
            return trial with { BudgetShare = TrialShare(run, trial) };
        }

        if (history.Stages.Count > 1 && WaitingIsland.Runs(history.Stages[^1][0].Task))
        {
            return EndOfRun.Unproved;
        }

        return Proof(run, history) ?? Islands(run, WaitingBudget.KernelShare(run.Problem, history.Front));
    }

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        WaitingIsland.Runs(task) ? new WaitingIsland(context, task)
        : task.Kind == TimeIndexedDp.Kind ? new TimeIndexedDp(context)
        : task.Kind == Subproblem.Kind ? new BoxSearch(context, new EpsilonSettings(ForEpsilon(run)), Subproblem.Of(task))
        : base.Create(run, task, context);

    private static RunSettings ForEpsilon(RunSettings run) => run with { Parameters = new(Epsilon.Parameters) };

    /// <summary>A tiny instance needs only a moment, and should not keep its proof waiting.</summary>
    private static double TrialShare(RunSettings run, Stage trial)
    {
        var shop = run.Problem.Shop;
        var epochs = 2 + (shop.JobCount * shop.JobCount * shop.StageCount / 8.0);
        var enough = (epochs * WaitingIsland.EpochSeconds / run.Time?.TotalSeconds)
            ?? (epochs * trial.Tasks.Sum(task => task.EpochEvaluations) / run.Evaluations);
        return Math.Min(LargestTrialShare, enough ?? 1);
    }

    /// <summary>The next stage of a proof, or its conclusion; null if there is no hope of one.</summary>
    private static Plan? Proof(RunSettings run, RunHistory history)
    {
        if (TimeIndexedDp.IsLikelyToFinish(run.Problem, run.Evaluations, run.Time))
        {
            return history.Stages.Count > 1 ? null
                : new Stage([new(TimeIndexedDp.Kind, EpochEvaluations: 1)]) { IsSubproblems = true, BudgetShare = TickShare };
        }

        var shop = run.Problem.Shop;
        var settings = ForEpsilon(run);
        var isInReach = shop.JobCount <= MostJobsToProve && shop.JobCount * shop.StageCount <= MostOperationsToProve
            && history.Front.Count <= MostPointsToProve
            && history.Stages.Skip(1).SelectMany(stage => stage).All(report => report.Findings is [(long)Ending.Finished, ..]);
        return !isInReach || Epsilon.Refusal(settings) is not null ? null : Epsilon.Next(settings, history) switch
        {
            Stage round => round with { BudgetShare = RoundShare },
            EndOfRun { IsProved: true } proved => proved,
            _ => null,
        };
    }

    private Stage Islands(RunSettings run, double kernelShare)
    {
        var stage = (Stage)base.Next(run, RunHistory.Empty);
        return stage with { Tasks = [.. stage.Tasks.Select(task => WaitingIsland.Task(task, kernelShare))] };
    }
}
