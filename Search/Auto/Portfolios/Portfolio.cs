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

    /// <summary>An island sends about so many schedules of a front in an epoch, to all others together.</summary>
    private const int MigrantsInAll = 300;

    /// <summary>However many islands there are, a message holds enough schedules to span a front.</summary>
    private const int LeastMigrants = 8;

    /// <summary>The share of the budget after which a construction hands over, so that most is left for improving.</summary>
    private const double ConstructionUntil = 0.3;

    /// <summary>The beam plans its widths to end by the first share. The second stops a pass that takes longer.</summary>
    private const double BeamPlannedUntil = 0.6, BeamUntil = 0.95;

    /// <summary>
    /// Where a chain hands a front over to Pareto local search. The on-time search visits every tardy count itself, and so
    /// leaves less to fill in.
    /// </summary>
    private const double GeneralChainUntil = 0.9, OnTimeChainUntil = 0.97;

    // The evaluations in an epoch of each kind, from its kernel's rough speed. Shorter epochs migrate sooner, at more overhead.
    private const int FlowEpochOperations = 150_000_000;
    private const int BlockDescentEpoch = 8_000_000;
    private const int BlockAnnealingEpoch = 300_000;
    private const int RuinAndRecreateEpoch = 4_000_000;
    private const int OnTimeEpoch = 1_000_000;
    private const int GeneralEpochOperations = 400_000_000;
    private const long GeneralEpochPerJob = 20_000;

    /// <summary>What an evaluation costs besides the operations that it times, counted in operations.</summary>
    private const int FlowOverhead = 2, GeneralOverhead = 300;

    private static readonly IslandKind FlowGreedy = new(
        "iterated greedy on heads and tails",
        shop => FlowEpochOperations / (shop.MachineCount + FlowOverhead),
        (context, _) => new AnnealingChain(new FlowGreedy(context)));

    private static readonly IslandKind FlowBeam = new(
        "beam search, then iterated greedy",
        FlowGreedy.Epoch,
        (context, island) => new SequentialStrategy(
            (() => new WideningBeam(context, island.Index, BeamPlannedUntil), BeamUntil),
            (() => FlowGreedy.Create(context, island), 1)));

    private static readonly IslandKind BlockMoves = new(
        "block moves",
        shop => shop.JobCount <= BlockMoveSearch.MostJobsForDescents ? BlockDescentEpoch : BlockAnnealingEpoch,
        (context, island) => new SequentialStrategy(
            (() => new CheapestInsertion(context, island.Index), ConstructionUntil),
            (() => new AnnealingChain(BlockMoveSearch.For(context)), 1)));

    private static readonly IslandKind RuinAndRecreate = new(
        "annealing by ruin and recreate",
        _ => RuinAndRecreateEpoch,
        (context, _) => new AnnealingChain(new ParallelAnnealing(context)));

    private static readonly IslandKind OnTime = new(
        "annealing for each tardy count",
        _ => OnTimeEpoch,
        (context, island) =>
            ThenFilling(context, OnTimeChainUntil, until => new AnnealingChain(new OnTimeSets(context, island), until)));

    private static readonly IslandKind Annealing = General("annealing", (context, inserter) => new SmallMoves(context, inserter));

    private static readonly IslandKind Greedy =
        General("iterated greedy", (context, inserter) => new IteratedGreedy(context, inserter));

    private static readonly IslandKind Population = new("NSGA-II", GeneralEpoch, (context, _) => Memetic.Population(context));

    private static readonly IslandKind Filling =
        new("Pareto local search", GeneralEpoch, (context, _) => LocalSearch(context));

    private static readonly IslandKind[] Kinds =
        [FlowGreedy, FlowBeam, BlockMoves, RuinAndRecreate, OnTime, Annealing, Greedy, Population, Filling];

    /// <summary>Every island sends what it has just found to all others, after every epoch.</summary>
    public static Migration Migration(Problem problem, int islands) => new(
        islands <= MostFullyConnected ? Topology.Full : Topology.Random,
        Interval: 1,
        Migrants: problem.Goal.SeeksFront ? Math.Max(LeastMigrants, MigrantsInAll / islands) : 1,
        MigrantSelection.Fresh);

    /// <summary>Islands of the kinds that push the front forward.</summary>
    public static IReadOnlyList<SearchTask> Tasks(Problem problem, int count)
    {
        if (problem.Shop is not LineShop)
        {
            return GraphIsland.Tasks(problem, count);
        }

        var kinds = Leaders(problem);
        return [.. Enumerable.Range(0, count).Select(i => kinds[i % kinds.Length].Task(problem, new(i, count), share: 1))];
    }

    /// <summary>
    /// The minor islands that a front of a general shop gets besides: they recombine and fill in what the others find.
    /// </summary>
    public static IReadOnlyList<SearchTask> MinorTasks(Problem problem) =>
        problem is { Shop: LineShop, Goal.SeeksFront: true } && Leaders(problem).Contains(Annealing)
        ? [Population.Task(problem, new(0, 1), MinorShare), Filling.Task(problem, new(0, 1), MinorShare)]
        : [];

    /// <summary>Every island begins by dispatching, so that it has a schedule at once.</summary>
    public static Strategy Create(SearchTask task, SearchContext context)
    {
        if (GraphIsland.Runs(task))
        {
            return new GraphIsland(context, task);
        }

        var kind = Kinds.Single(known => known.Name == task.Kind);
        var island = new IslandPlace((int)task.Arguments[0], (int)task.Arguments[1]);
        return new SequentialStrategy((() => new InitialSchedules(context), 1), (() => kind.Create(context, island), 1));
    }

    private static IslandKind[] Leaders(Problem problem) =>
        WideningBeam.Supports(problem) ? [FlowBeam]
        : TaillardKernel.Supports(problem) ? [FlowGreedy]
        : BlockMoveSearch.Supports(problem) ? [BlockMoves]
        : OnTimeSets.Supports(problem) ? [OnTime]
        : ParallelAnnealing.Supports(problem) ? [RuinAndRecreate]
        : [Annealing, Greedy];

    private static IslandKind General(string name, Func<SearchContext, InsertionEvaluator, IGeneralMoves> moves) =>
        new(name, GeneralEpoch, (context, island) =>
        {
            Strategy Construction() =>
                DueWindows.Supports(context.Problem) ? new DueWindows(context) : new CheapestInsertion(context, island.Index);
            Strategy Chain(double until) => new AnnealingChain(new GeneralAnnealing(context, moves, island), until);
            return new SequentialStrategy(
                (Construction, ConstructionUntil), (() => ThenFilling(context, GeneralChainUntil, Chain), 1));
        });

    private static ParetoLocalSearch LocalSearch(SearchContext context) => new(context, new InsertionNeighbourhood(context));

    /// <summary>For a front, the last part of the budget goes to the schedules between those that the chain has found.</summary>
    private static Strategy ThenFilling(SearchContext context, double until, Func<double, Strategy> chain) =>
        context.Problem.Goal.SeeksFront
            ? new SequentialStrategy((() => chain(until), until), (() => LocalSearch(context), 1))
            : chain(1);

    private static long GeneralEpoch(LineShop shop)
    {
        var lineOperations = shop.JobCount * shop.StageCount / shop.LineCount;
        return Math.Min(GeneralEpochPerJob * shop.JobCount, GeneralEpochOperations / (lineOperations + GeneralOverhead));
    }

    /// <param name="Name">What users see.</param>
    /// <param name="Epoch">The evaluations of about a twentieth of a second, by its kernel's rough speed.</param>
    /// <param name="Create">Makes it, given its place among the islands.</param>
    private sealed record IslandKind(string Name, Func<LineShop, long> Epoch, Func<SearchContext, IslandPlace, Strategy> Create)
    {
        public SearchTask Task(Problem problem, IslandPlace place, double share) =>
            new(Name, 1 + (long)(share * Epoch(problem.LineShop))) { Share = share, Arguments = [place.Index, place.Count] };
    }
}
