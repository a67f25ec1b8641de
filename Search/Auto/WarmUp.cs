using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Auto;

/// <summary>
/// A short run of a heuristic island, so that solvers begin near the front and a run that times out has
/// schedules.
/// </summary>
internal sealed class WarmUp(Strategy island, long epoch, long evaluations) : Strategy
{
    private const double BudgetShare = 0.2;
    private const double EpochSeconds = 0.05;

    /// <summary>
    /// The first stage. It lasts as long as the instance's size deserves, or a fifth of the budget if that is
    /// less.
    /// </summary>
    public static Stage Plan(RunSettings run)
    {
        const int Islands = 2;
        var tasks = Portfolio.Tasks(run.Problem, Islands);
        var epochs = (long)Math.Clamp(run.Problem.Shop.JobCount / 25.0 * run.Problem.Shop.JobCount, 1, 200);
        var isTight = run.Time?.TotalSeconds * BudgetShare < epochs * EpochSeconds
            || run.Evaluations * BudgetShare < epochs * tasks.Sum(task => task.EpochEvaluations);
        return new Stage([.. tasks.Select(task => task with { Arguments = [isTight ? 0 : epochs, .. task.Arguments] })])
        {
            BudgetShare = isTight ? BudgetShare : 2 * BudgetShare,
            Migration = Portfolio.Migration(run.Problem, Islands),
        };
    }

    public static Strategy Create(SearchTask task, SearchContext context)
    {
        var epochs = task.Arguments[0];
        var island = Portfolio.Create(task with { Arguments = task.Arguments[1..] }, context);
        return epochs == 0 ? island : new WarmUp(island, task.EpochEvaluations, epochs * task.EpochEvaluations);
    }

    /// <summary>The island sees a budget of its own, so that it cools down within it.</summary>
    public override void Step(EpochBudget budget)
    {
        var own = new EpochBudget(Budget.OfEvaluations(evaluations), budget.Evaluations, epoch, TimeSpan.Zero, budget.Cancellation);
        island.Step(own);
        budget.Spend(own.Evaluations - budget.Evaluations);
        Outcome = island.Outcome is not null || own.Progress >= 1 ? Outcome.Stopped : null;
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants) => island.ReceiveMigrants(immigrants);

    public override void Persist(StateSerializer serializer) => island.Persist(serializer);
}
