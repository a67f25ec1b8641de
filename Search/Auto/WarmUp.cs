using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Auto;

/// <summary>
/// A short run of a heuristic island, so that solvers begin near the front and a run that times out has
/// schedules.
/// </summary>
internal sealed class WarmUp(Strategy island, long epoch, long evaluations) : Strategy
{
    /// <summary>The most of the budget that it plans to use: the solvers need the bulk.</summary>
    private const double BudgetShare = 0.2;

    /// <summary>It lasts n² / this many epochs, as the insertion neighbourhood grows with n².</summary>
    private const double InsertionsPerEpoch = 25;

    /// <summary>About ten seconds. On a shop that needs more, a better start will not lead to a proof.</summary>
    private const double MostEpochs = 200;

    /// <summary>
    /// The first stage. It lasts as long as the instance's size deserves, or a fifth of the budget if that is
    /// less.
    /// </summary>
    public static Stage Plan(RunSettings run)
    {
        const int Islands = 2;
        var tasks = Portfolio.Tasks(run.Problem, Islands);
        var jobs = run.Problem.Shop.JobCount;
        var epochs = (long)Math.Clamp(jobs / InsertionsPerEpoch * jobs, 1, MostEpochs);
        var isTight = run.Time?.TotalSeconds * BudgetShare < epochs * WaitingIsland.EpochSeconds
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
        var whole = Budget.OfEvaluations(evaluations);
        var own = new EpochBudget(whole, budget.Evaluations, epoch, TimeSpan.Zero, budget.Cancellation);
        island.Step(own);
        budget.Spend(own.Evaluations - budget.Evaluations);
        Outcome = island.Outcome is not null || own.Progress >= 1 ? Outcome.Stopped : null;
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants) => island.ReceiveMigrants(immigrants);

    public override void Persist(StateSerializer serializer) => island.Persist(serializer);
}
