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
    private const string Justification = "annealing with forward-backward improvement";
    private const string JobOrders = "annealing of job orders, then of their schedules";

    /// <summary>About a twentieth of a second.</summary>
    private const long EpochEvaluations = 500_000;

    // The shares of the budget at which dispatching hands over, a front's chain does, and an island without a schedule gives up.
    private const double DispatchUntil = 0.04, ChainUntil = 0.92, GiveUpAt = 0.95;

    /// <summary>The share of the budget from which tabu search polishes a hybrid flow shop's schedule.</summary>
    private const double PolishFrom = 0.96;

    private readonly SearchContext context;
    private readonly NearestSchedule nearest;
    private readonly Strategy strategy;

    public GraphIsland(SearchContext context, SearchTask task)
    {
        this.context = context;
        nearest = new(context);
        var place = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        strategy = new SequentialStrategy(
            (() => new DispatchSampling(context, nearest), DispatchUntil),
            (() => Search(task.Kind, place), 1));
    }

    public static bool Runs(SearchTask task) => task.Kind is Annealing or Tabu or JobOrders or Justification;

    public static SearchTask[] Tasks(Problem problem, int count) =>
        [.. Enumerable.Range(0, count)
            .Select(i => new SearchTask(KindFor(problem), EpochEvaluations) { Arguments = [i, count] })];

    /// <summary>If a run has no schedule, what the nearest one of its islands misses.</summary>
    public static string[] Notes(Problem problem, RunHistory history) => history.Front.Count > 0
        ? []
        : Miss.Describe(
            problem.Shop,
            history.Stages.SelectMany(stage => stage).Where(each => Runs(each.Task)).Select(each => each.Findings ?? []));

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
        JobOrderAnnealing.Supports(problem) ? JobOrders
        : MemeticTabuSearch.Supports(problem) ? Tabu
        : ResourceSchedule.Supports(problem) ? Justification
        : Annealing;

    private Strategy Search(string kind, IslandPlace place) => kind switch
    {
        // Only frozen work that contradicts itself leaves these shops without a schedule.
        Tabu when context.Front.Solutions.Count > 0 => new MemeticTabuSearch(context),
        Justification => new AnnealingChain(JustificationAnnealing.ForResources(context)),
        JobOrders => new SequentialStrategy(
            (() => new AnnealingChain(new HybridFlowAnnealing(context, place), PolishFrom), PolishFrom),
            (() => new MemeticTabuSearch(context), 1)),
        _ when !context.Problem.Goal.SeeksFront => Chain(place, until: 1),
        _ => new SequentialStrategy(
            (() => Chain(place, ChainUntil), ChainUntil),
            (() => new ParetoLocalSearch(context, new GraphNeighbourhood(context)), 1)),
    };

    private AnnealingChain Chain(IslandPlace place, double until) => new(new GraphAnnealing(context, place, nearest), until);
}
