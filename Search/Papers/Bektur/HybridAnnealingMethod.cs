using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Papers;

/// <summary>
/// Bektur, section 3, with the settings of table 4. Two chains bound the tardy count; each count is then a subproblem.
/// </summary>
internal sealed class HybridAnnealingMethod : PaperMethod
{
    private const string TopSpeed = "annealing at the top speed", BottomSpeed = "annealing at the bottom speed";

    /// <summary>Ours, as the paper has no budget: the chains only bound the count, so the subproblems get the most.</summary>
    private const double ChainShare = 0.1;

    /// <summary>About how many times as much it costs to slow an order down as to price it.</summary>
    private const int SlowDownCost = 4;

    private static readonly Parameter First = Setting.Temperature("t0", "1000", "The first temperature.");
    private static readonly Parameter Last = Setting.Temperature("t-final", "1", "The last temperature.");
    private static readonly Parameter Factor =
        Setting.Real("cooling", "0.99", "q, the factor between two temperatures.", least: 0.01, most: 0.99999);
    private static readonly Parameter Batch =
        Setting.Whole("it", "200", "The neighbours at each temperature, and in each iteration.");
    private static readonly Parameter Iterations = Setting.Whole("maxiter", "200", "The iterations for each tardy count.");
    private static readonly Parameter Applications = Setting.Whole("m2max", "50", "The slow-downs of one order.", 1, 10_000);
    private static readonly Parameter Failures = Setting.Whole("maxtry", "20", "Those of them that may miss the count.");
    private static readonly Parameter Draws =
        Setting.Whole("draws", "100000", "The random orders in a row that may miss the count.");

    private static readonly Parameter Refine = Setting.Word(
        "refine", "on", "Whether half or more of a budget goes to orders near the best; not in the paper.", "on", "off");

    public HybridAnnealingMethod() =>
        Requirements = [Preconditions.OneMachine, Preconditions.Speeds, Preconditions.TardyJobsAndEnergy];

    public override string Name => "hybrid-sa";

    public override string Summary =>
        "Annealing bounds the tardy jobs, then a local search saves energy for each count (Bektur).";

    public override IReadOnlyList<Parameter> Parameters =>
        [First, Last, Factor, Batch, Iterations, Applications, Failures, Draws, Refine];

    private protected override string? Refusal(RunSettings run) => run.Number(First) <= run.Number(Last)
        ? $"{First.Name} is not above {Last.Name}, so nothing would be annealed. Raise {First.Name}."
        : base.Refusal(run);

    internal override Plan Next(RunSettings run, RunHistory history) => history.Stages switch
    {
        [] => new Stage([.. Chains(TopSpeed, run), .. Chains(BottomSpeed, run)])
        {
            BudgetShare = ChainShare,
            Migration = Islands(run) > 1 ? Ring : Migration.None,
        },
        [var chains] => new Stage([.. Counts(run.Problem, chains, history.Front).Select(count => Subproblem(run, count))])
        {
            IsSubproblems = true,
        },
        [_, var subproblems, ..] => new EndOfRun(false, [.. Unreached(subproblems)]),
    };

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        if (task.Arguments is [var count])
        {
            var neighbours = run.Count(Iterations) * run.Count(Batch);
            var limits = new TardyCountSearch.Limits(
                neighbours, run.Count(Draws), run.Count(Applications), run.Count(Failures), run.Text(Refine) == "on");
            return new TardyCountSearch(context, count, limits);
        }

        var shop = context.LineShop;
        var tardy = TardyCountSearch.TardyIndex(run.Problem);
        var machine = shop.Machines[0];
        var level = task.Kind == TopSpeed ? machine.FastestLevel : machine.Speeds.Index().MinBy(speed => speed.Item).Index;
        var cooling = new PlateauCooling(run.Number(First), run.Number(Last), run.Number(Factor));
        return new OrderChain(context, new OrderChain.Design(
            () => new Chromosome(DispatchRules.EarliestDueDate(shop, context.Rng), [.. Enumerable.Repeat(level, shop.JobCount)]),
            Neighbourhood.Swap,
            (from, to) => to[tardy] - from[tardy],
            cooling,
            cooling.Plateaus * run.Count(Batch),
            tardy));
    }

    /// <summary>From U_max down to U_min. A chain that was stopped early has no finding, and then the front stands in.</summary>
    private static IEnumerable<long> Counts(Problem problem, IReadOnlyList<TaskReport> chains, IReadOnlyList<Solution> front)
    {
        var tardy = TardyCountSearch.TardyIndex(problem);
        long[] known = [.. front.Select(solution => solution.Values[tardy]).DefaultIfEmpty(problem.Shop.JobCount)];
        long? Found(string kind) =>
            chains.Where(chain => chain.Task.Kind == kind).Min(chain => chain.Findings is [var n] ? n : (long?)null);
        var fewest = Math.Min(Found(TopSpeed) ?? long.MaxValue, known.Min());
        var most = Math.Max(fewest, Found(BottomSpeed) ?? known.Max());
        return Enumerable.Range(0, (int)(most - fewest) + 1).Select(step => most - step);
    }

    private static IEnumerable<string> Unreached(IReadOnlyList<TaskReport> subproblems) =>
        subproblems.Count(report => report.Findings is [0]) is > 0 and var missed
            ? [$"No random order met {missed} of the {subproblems.Count} tardy counts. Give a budget, or raise {Draws.Name}."]
            : [];

    private IEnumerable<SearchTask> Chains(string kind, RunSettings run) => Enumerable.Repeat(NewTask(kind, run), Islands(run));

    private SearchTask Subproblem(RunSettings run, long count)
    {
        var task = NewTask($"at most {count} tardy jobs", run);
        return task with { Arguments = [count], EpochEvaluations = 1 + (task.EpochEvaluations / SlowDownCost) };
    }
}
