using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Simulated annealing on the disjunctive graph, for any shop and goal. Each cooling cycle starts from the best schedule known
/// for its scalarisation. Hard rules are a graded penalty whose weight adapts, so the chain may cross infeasible ground.
/// </summary>
internal sealed class GraphAnnealing : AnnealingState
{
    public const ShopFeatures Supported = GraphTables.Supported;

    private const int MovesPerSweep = 128;

    /// <summary>
    /// A cycle with so many evaluations for each operation begins at this temperature, in typical moves. More heat only pays with
    /// time to recover from it, so the temperature goes with the square root of that time, within these factors.
    /// </summary>
    private const double UsualEvaluations = 10_000, UsualHeat = 0.3, LeastScale = 0.2, MostScale = 5;

    /// <summary>About what one core makes, for planning a cycle under a budget in time.</summary>
    private const double EvaluationsPerSecond = 4e6;

    /// <summary>
    /// What a mean duration of machine time costs, in typical moves. Without it the chain would spend all slack on slow machines
    /// and setups, wherever no objective sees that yet.
    /// </summary>
    private const double WorkloadWeight = 0.5;

    /// <summary>
    /// A delay may exceed what the temperature allows by so many mean durations, for the gains that are yet to be timed.
    /// </summary>
    private const double DelayMargin = 0.5;

    /// <summary>The work for each operation between two sorts of the list, each of which takes about a tenth of that.</summary>
    private const int WorkBetweenSorts = 100;

    /// <summary>The factors on the penalty after a sweep that ends infeasible or feasible, and its range.</summary>
    private const double PenaltyIncrease = 1.03, PenaltyDecrease = 0.99;
    private const double LeastPenalty = 0.5, InitialPenalty = 10, MostPenalty = 1e5;

    /// <summary>
    /// The most of the budget for one attempt to keep the hard rules, since a chain may settle where it cannot.
    /// </summary>
    private const double AttemptShare = 0.1;

    /// <summary>
    /// Offering copies the schedule, so a chain earns one offer with this much work for each operation, and saves some up.
    /// </summary>
    private const double WorkPerOffer = 40, MostSavedOffers = 50;

    private readonly SearchContext context;
    private readonly ScalarizingFunction scalarization;
    private readonly Scalarizer scalarizer;
    private readonly TwoPhaseWeights twoPhase;
    private readonly ScheduleGraph graph;
    private readonly GraphMoves moves;
    private readonly NearestSchedule nearest;

    /// <summary>The objectives of the cycle's best feasible schedule; empty while there is none.</summary>
    private long[] best = [];
    private bool isFresh;

    /// <summary>The cycles that began while no schedule was known to keep the hard rules.</summary>
    private int attempts;

    /// <summary>The cost of missing a hard rule by a mean duration, in typical moves.</summary>
    private double penalty = InitialPenalty;
    private double offers = MostSavedOffers;
    private long workSinceSort;

    // During a sweep, what a tick costs: of violation, of machine time, of setup, and of delay to one critical job.
    private double violationWeight, workloadWeight, setupWeight, delayWeight;

    public GraphAnnealing(SearchContext context, IslandPlace island, NearestSchedule nearest)
    {
        this.context = context;
        this.nearest = nearest;
        scalarization = new(new Criteria(context.Problem, withExcesses: true));
        scalarizer = new(context, scalarization);
        twoPhase = new(context, scalarizer, island);
        graph = new(scalarization.Criteria);
        moves = new(graph, context.Rng);
    }

    public static bool Supports(Problem problem) => problem.Shop.HasOnly(Supported);

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        var known = context.Front.Solutions;
        if (cycle == 0)
        {
            graph.Load(known.Count > 0 ? known[0].Schedule : nearest.Schedule!);
            scalarizer.Calibrate(GraphSampling.TypicalChanges(graph, moves));
        }

        (var plan, isFresh) = twoPhase.Plan(cycle - attempts);
        var start = scalarizer.BestOf(known)?.Schedule;
        if (known.Count == 0)
        {
            // Attempts begin in turn from the nearest schedule and from nothing.
            plan = plan with { Share = Math.Min(plan.Share, AttemptShare) };
            start = nearest.Schedule;
            isFresh = attempts % 2 == 1;
            penalty = InitialPenalty;
            attempts++;
        }

        StartFrom(isFresh ? new Dispatcher(context.Problem).Build(DispatchingRule.Random(context.Rng), context.Rng) : start!);

        var operations = graph.Tables.Count;
        var length = plan.Evaluations * operations / context.Shop.JobCount;
        var whole = budget.Budget.Evaluations ?? (budget.Budget.Time?.TotalSeconds * EvaluationsPerSecond) ?? length;
        var perOperation = Math.Min(length, plan.Share * whole) / operations;
        var scale = Math.Clamp(Math.Sqrt(perOperation / UsualEvaluations), LeastScale, MostScale);
        return new(plan.Share, length, scale * UsualHeat * plan.Hot, Math.Min(scale, Math.Sqrt(scale)) * plan.Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var unit = scalarizer.Unit;
        SetWeights(unit);
        moves.Reset();
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, heat * unit, context.Rng, MovesPerSweep);
        workSinceSort += graph.Timing.Work;
        offers = Math.Min(MostSavedOffers, offers + (graph.Timing.Work / WorkPerOffer / graph.Tables.Count));
        if (workSinceSort >= (long)WorkBetweenSorts * graph.Tables.Count)
        {
            workSinceSort = 0;
            Tidy();
        }

        penalty = Math.Clamp(penalty * (graph.Violation > 0 ? PenaltyIncrease : PenaltyDecrease), LeastPenalty, MostPenalty);
        nearest.Note(graph);
        scalarizer.AdaptPenalties(graph.Totals);
        Record();
        Retarget();
        graph.Charge(budget);
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        var immigrant = isFresh ? null : scalarizer.BestOf(immigrants.Where(context.Front.Holds));
        if (immigrant is not null && IsBetterThanBest(immigrant.Values))
        {
            StartFrom(immigrant.Schedule);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        scalarizer.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref isFresh);
        serializer.Sync(ref attempts);
        serializer.Sync(ref penalty);
        serializer.Sync(ref offers);
        serializer.Sync(ref workSinceSort);
        graph.Persist(serializer);
        Retarget();
    }

    private void SetWeights(double unit)
    {
        violationWeight = penalty * unit / graph.Tables.MeanDuration;
        workloadWeight = WorkloadWeight * unit / graph.Tables.MeanDuration;
        setupWeight = graph.SetupObjective < 0 ? 0 : scalarization.Weights[graph.SetupObjective];
        delayWeight = 0;
        for (var k = 0; k < graph.Criteria.ObjectiveCount; k++)
        {
            var isLateness = context.Problem.Functions[k] is CompletionObjective { Deviation: Deviation.Late };
            delayWeight += isLateness ? scalarization.Weights[k] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost() => scalarization.Cost(graph.Totals) + (violationWeight * graph.Violation)
        + (workloadWeight * (graph.Sequences.Totals.Setup + graph.Sequences.Totals.Processing));

    /// <summary>What the edits add to the cost by their sequences alone, which is known before any timing.</summary>
    private double UntimedRise()
    {
        var now = graph.Sequences.Totals;
        var kept = graph.Sequences.Kept;
        return ((setupWeight + workloadWeight) * (now.Setup - kept.Setup))
            + (workloadWeight * (now.Processing - kept.Processing))
            + (violationWeight * graph.Tables.MeanDuration * (now.Forbidden - kept.Forbidden));
    }

    private bool IsBetterThanBest(ReadOnlySpan<long> values) =>
        best.Length == 0 || scalarization.Cost(values) < scalarization.Cost(best);

    private void StartFrom(Schedule schedule)
    {
        graph.Load(schedule);
        best = [];
        graph.UpdateLatestEnds();
        Record();
        Retarget();
    }

    /// <summary>Sorts the list by time, and closes gaps where waits count. Each is kept only if it costs nothing.</summary>
    private void Tidy()
    {
        var cost = Cost();
        KeepIfNoWorse(graph.SortChronologically());
        if (moves.TimeMoves is { } timeMoves)
        {
            timeMoves.RightShiftAll();
            graph.Sequences.Derive();
            KeepIfNoWorse(graph.Settle(delays: true));
            graph.DropIdleHolds();
        }

        graph.UpdateLatestEnds();

        void KeepIfNoWorse(bool isValid)
        {
            if (isValid && Cost() <= cost)
            {
                cost = Cost();
                graph.Keep();
            }
            else
            {
                graph.Undo();
            }
        }
    }

    /// <summary>Keeps the target of each excess just below what the cycle's best schedule has reached.</summary>
    private void Retarget()
    {
        for (var k = 0; k < graph.Criteria.ObjectiveCount; k++)
        {
            if (graph.Criteria.ExcessOf(k) != Criteria.None)
            {
                graph.SetTarget(k, scalarizer.TargetBelow(k, best.Length > 0 ? best[k] : graph.Objectives[k]));
            }
        }
    }

    private void Record()
    {
        if (graph.Violation > 0)
        {
            return;
        }

        if (offers >= 1 && graph.IsNewTo(context))
        {
            offers--;
            graph.OfferTo(context);
        }

        if (IsBetterThanBest(graph.Objectives))
        {
            Array.Resize(ref best, graph.Objectives.Length);
            graph.Objectives.CopyTo(best);
        }
    }

    private struct Walk(GraphAnnealing chain) : IWalk
    {
        private readonly ScheduleGraph graph = chain.graph;
        private double cost = chain.Cost();
        private double before;

        /// <summary>
        /// While the schedule keeps the rules, two short cuts refuse most bad moves before they are timed in full.
        /// </summary>
        public readonly double Propose(double tolerance)
        {
            var isFeasible = graph.Violation == 0;
            if (!chain.moves.Draw())
            {
                return double.PositiveInfinity;
            }

            // Off the critical paths, timing seldom makes up for what the sequences cost.
            var untimed = chain.UntimedRise();
            if (isFeasible && untimed > tolerance && !chain.moves.IsCritical)
            {
                return untimed;
            }

            if (isFeasible && chain.delayWeight > 0)
            {
                var delay = Math.Max(0, tolerance - untimed) / chain.delayWeight;
                graph.Timing.Allowance = (long)(delay + (DelayMargin * graph.Tables.MeanDuration));
            }

            var isTimed = chain.moves.Settle();
            graph.Timing.Allowance = long.MaxValue;
            return isTimed ? chain.Cost() - cost : double.PositiveInfinity;
        }

        public void Accept()
        {
            graph.Keep();
            before = cost;
            cost = chain.Cost();
            if (cost != before)
            {
                chain.Record();
            }
        }

        public readonly void Reject() => graph.Undo();

        public readonly bool ChangedAsPredicted(double rise) => Rounding.IsChange(before, cost, rise)
            && (graph.Violation > 0 || graph.Objectives.SequenceEqual(chain.context.Problem.Evaluate(graph.ToSchedule()).Values));
    }
}
