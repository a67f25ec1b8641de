using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Auto;

/// <summary>
/// An island of the graph engine: it dispatches, and then runs the search of its kind. If the budget runs out before any schedule
/// keeps the hard rules, it ends by reporting what the nearest one misses.
/// </summary>
internal sealed class GraphIsland : Strategy
{
    private const string Annealing = "annealing on the graph";
    private const string Tabu = "tabu search with path relinking";
    private const string JobOrders = "annealing of job orders, then tabu search";

    /// <summary>About a twentieth of a second.</summary>
    private const long EpochEvaluations = 500_000;

    // The shares of the budget at which dispatching hands over, a front's chain does, and an island without a schedule gives up.
    private const double DispatchUntil = 0.04, ChainUntil = 0.92, GiveUpAt = 0.95;

    private static readonly double JobOrdersUntil = Tune.Of("until", 0.3), JustificationUntil = Tune.Of("juntil", 0.95);

    private readonly SearchContext context;
    private readonly NearestSchedule nearest;
    private readonly Strategy strategy;

    public GraphIsland(SearchContext context, SearchTask task)
    {
        this.context = context;
        nearest = new(context);
        var place = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        strategy = new SequentialStrategy((() => new DispatchSampling(context, nearest), DispatchUntil), (() => Search(task.Kind, place), 1));
    }

    public static bool Runs(SearchTask task) => task.Kind is Annealing or Tabu or JobOrders;

    public static SearchTask[] Tasks(Problem problem, int count) =>
        [.. Enumerable.Range(0, count).Select(i => new SearchTask(KindFor(problem), EpochEvaluations) { Arguments = [i, count] })];

    /// <summary>If a run has no schedule, what the nearest one of its islands misses.</summary>
    public static string[] Notes(Problem problem, RunHistory history) => history.Front.Count > 0
        ? []
        : Miss.Describe(
            problem.Shop, history.Stages.SelectMany(stage => stage).Where(each => Runs(each.Task)).Select(each => each.Findings ?? []));

    public override void Step(EpochBudget budget)
    {
        strategy.Step(budget);
        if (context.Front.Solutions.Count == 0 && budget.Progress >= GiveUpAt)
        {
            Outcome = new(ProvesFront: false, nearest.Findings);
        }
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants) => strategy.ReceiveMigrants(immigrants);

    public override void Persist(StateSerializer serializer)
    {
        nearest.Persist(serializer);
        strategy.Persist(serializer);
    }

    private static string KindFor(Problem problem) =>
        Tune.Of("sa", 0) > 0 ? Annealing : JobOrderAnnealing.Supports(problem) ? JobOrders : PathRelinking.Supports(problem) ? Tabu : Annealing;

    private Strategy Search(string kind, IslandPlace place) => kind switch
    {
        // Only frozen work that contradicts itself leaves these shops without a schedule.
        Tabu when context.Front.Solutions.Count > 0 => new PathRelinking(context),
        JobOrders => new SequentialStrategy(
            (() => new AnnealingChain(new JobOrderAnnealing(context), JobOrdersUntil), JobOrdersUntil),
            (() => new AnnealingChain(new JustificationAnnealing(context), JustificationUntil), JustificationUntil),
            (() => new PathRelinking(context), 1)),
        _ when !context.Problem.Goal.SeeksFront => Chain(place, until: 1),
        _ => new SequentialStrategy(
            (() => Chain(place, ChainUntil), ChainUntil),
            (() => new ParetoLocalSearch(context, new GraphNeighbourhood(context)), 1)),
    };

    private AnnealingChain Chain(IslandPlace place, double until) => new(new GraphAnnealing(context, place, nearest), until);
}
