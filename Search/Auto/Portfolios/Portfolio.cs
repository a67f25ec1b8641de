using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Auto;

/// <summary>The heuristic islands that suit an instance's structure. Other methods use them for a warm start.</summary>
internal static class Portfolio
{
    /// <summary>Beyond this many islands, sending to all would cost more than it brings.</summary>
    private const int MostFullyConnected = 40;

    /// <summary>The budget of an island that only rounds a front off, against 1 for those that push it forward.</summary>
    private const double MinorShare = 0.03;

    private static readonly IslandKind FlowGreedy = new(
        "iterated greedy on heads and tails",
        shop => 150_000_000 / (shop.MachineCount + 2),
        (context, _) => new AnnealingChain(new FlowGreedy(context)));

    private static readonly IslandKind FlowBeam = new(
        "beam search, then iterated greedy",
        FlowGreedy.Epoch,
        (context, island) => new SequentialStrategy(
            (() => new WideningBeam(context, island.Index, until: 0.6), 0.95),
            (() => FlowGreedy.Create(context, island), 1)));

    private static readonly IslandKind BlockMoves = new(
        "block moves",
        shop => shop.JobCount <= BlockMoveSearch.MostJobsForDescents ? 8_000_000 : 300_000,
        (context, island) =>
            new SequentialStrategy((() => new CheapestInsertion(context, island.Index), 0.3), (() => new AnnealingChain(BlockMoveSearch.For(context)), 1)));

    private static readonly IslandKind Rebuilding = new(
        "annealing by ruin and recreate",
        _ => 4_000_000,
        (context, _) => new AnnealingChain(new ParallelAnnealing(context)));

    private static readonly IslandKind OnTime = new(
        "annealing for each tardy count",
        _ => 1_000_000,
        (context, island) => ThenFilling(context, 0.97, until => new AnnealingChain(new OnTimeSets(context, island), until)));

    private static readonly IslandKind Annealing = General("annealing", (context, inserter) => new SmallMoves(context, inserter));

    private static readonly IslandKind Greedy = General("iterated greedy", (context, inserter) => new IteratedGreedy(context, inserter));

    private static readonly IslandKind Population = new("NSGA-II", GeneralEpoch, (context, _) => Memetic.Population(context));

    private static readonly IslandKind Filling =
        new("Pareto local search", GeneralEpoch, (context, _) => new ParetoLocalSearch(context, new InsertionNeighbourhood(context)));

    private static readonly IslandKind[] Kinds =
        [FlowGreedy, FlowBeam, BlockMoves, Rebuilding, OnTime, Annealing, Greedy, Population, Filling];

    /// <summary>Every island sends what it has just found to all others, after every epoch.</summary>
    public static Migration Migration(Problem problem, int islands) => new(
        islands <= MostFullyConnected ? Topology.Full : Topology.Random,
        Interval: 1,
        Migrants: problem.Goal.SeeksFront ? Math.Max(8, 300 / islands) : 1,
        MigrantSelection.Fresh);

    /// <summary>Islands of the kinds that push the front forward.</summary>
    public static IReadOnlyList<SearchTask> Tasks(Problem problem, int count)
    {
        var kinds = Leaders(problem);
        return [.. Enumerable.Range(0, count).Select(i => kinds[i % kinds.Length].Task(problem, new(i, count), share: 1))];
    }

    /// <summary>
    /// The minor islands that a front of a general shop gets besides: they recombine and fill in what the others find.
    /// </summary>
    public static IReadOnlyList<SearchTask> MinorTasks(Problem problem) =>
        problem.Goal.SeeksFront && Leaders(problem).Contains(Annealing)
        ? [Population.Task(problem, new(0, 1), MinorShare), Filling.Task(problem, new(0, 1), MinorShare)]
        : [];

    /// <summary>Every island begins by dispatching, so that it has a schedule at once.</summary>
    public static Strategy Create(SearchTask task, SearchContext context)
    {
        var kind = Kinds.Single(known => known.Name == task.Kind);
        var island = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        return new SequentialStrategy((() => new InitialSchedules(context), 1), (() => kind.Create(context, island), 1));
    }

    private static IslandKind[] Leaders(Problem problem) =>
        WideningBeam.Supports(problem) ? [FlowBeam]
        : TaillardKernel.Supports(problem) ? [FlowGreedy]
        : BlockMoveSearch.Supports(problem) ? [BlockMoves]
        : OnTimeSets.Supports(problem) ? [OnTime]
        : ParallelAnnealing.Supports(problem) ? [Rebuilding]
        : [Annealing, Greedy];

    private static IslandKind General(string name, Func<SearchContext, InsertionEvaluator, IGeneralMoves> moves) =>
        new(name, GeneralEpoch, (context, island) => new SequentialStrategy(
            (() => DueWindows.Supports(context.Problem) ? new DueWindows(context) : new CheapestInsertion(context, island.Index), 0.3),
            (() => ThenFilling(context, 0.9, until => new AnnealingChain(new GeneralAnnealing(context, moves, island), until)), 1)));

    /// <summary>For a front, the last part of the budget goes to the schedules between those that the chain has found.</summary>
    private static Strategy ThenFilling(SearchContext context, double until, Func<double, Strategy> chain) =>
        context.Problem.Goal.SeeksFront
            ? new SequentialStrategy((() => chain(until), until), (() => new ParetoLocalSearch(context, new InsertionNeighbourhood(context)), 1))
            : chain(1);

    private static long GeneralEpoch(LineShop shop) =>
        Math.Min(20_000L * shop.JobCount, 400_000_000 / ((shop.JobCount * shop.StageCount / shop.LineCount) + 300));

    /// <param name="Name">What users see.</param>
    /// <param name="Epoch">The evaluations of about a twentieth of a second, by its kernel's rough speed.</param>
    /// <param name="Create">Makes it, given its place among the islands.</param>
    private sealed record IslandKind(string Name, Func<LineShop, long> Epoch, Func<SearchContext, IslandPlace, Strategy> Create)
    {
        public SearchTask Task(Problem problem, IslandPlace place, double share) =>
            new(Name, 1 + (long)(share * Epoch(problem.LineShop))) { Share = share, Arguments = [place.Index, place.Count] };
    }
}
