using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Search.Auto;

/// <summary>The default: the portfolio's islands, and beside them the exact search wherever it is likely to finish.</summary>
internal sealed class AutoMethod : Method
{
    /// <summary>The main islands of a run that must not depend on the machine.</summary>
    private const int ReproducibleIslands = 4;

    /// <summary>With fewer islands than this, the minor ones would take the places of those that lead the search.</summary>
    private const int LeastIslandsWithMinor = 4;

    public override string Name => "auto";

    public override string Summary =>
        "A portfolio of islands chosen by the instance's structure, with a proof where one is in reach.";

    internal override ShopFeatures Supported => GraphAnnealing.Supported;

    internal override bool SearchesWaits => true;

    internal override Plan Next(RunSettings run, RunHistory history) =>
        run.Problem.Shop is not LineShop ? GraphStages.Next(run, history, Islands(run))
        : run.Problem.WaitingCanHelp ? WaitingStages.Next(run, history, Islands(run))
        : history.Stages.Count == 0 ? Islands(run)
        : EndOfRun.Unproved;

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) => task.Kind switch
    {
        ExactSearches.Kind => ExactSearches.Create(context),
        TimeIndexedDp.Kind => new TimeIndexedDp(context),
        Subproblem.Kind => new BoxSearch(context, new EpsilonSettings(SolverStages.Settings(run)), Subproblem.Of(task)),
        _ when WaitingIsland.Runs(task) => new WaitingIsland(context, task),
        _ => Portfolio.Create(task, context),
    };

    private static Stage Islands(RunSettings run)
    {
        // One main island for each core. A number that the user gives includes the minor ones, if it leaves room for them.
        var minor = run.Islands < LeastIslandsWithMinor ? [] : Portfolio.MinorTasks(run.Problem);
        var main = (run.Islands - minor.Count) ?? Math.Max(2, run.Cores ?? ReproducibleIslands);
        SearchTask[] proof = ExactSearches.IsLikelyToFinish(run)
            ? [ExactSearches.Task(run.Problem) with { Share = Math.Max(1, main / 2) }]
            : [];
        SearchTask[] tasks = [.. proof, .. Portfolio.Tasks(run.Problem, main), .. minor];
        return new Stage(tasks) { Migration = Portfolio.Migration(run.Problem, tasks.Length) };
    }
}
