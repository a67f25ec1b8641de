using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Simulated annealing on the disjunctive graph, for any shop and goal. Each cooling cycle starts from the best schedule known for
/// its scalarisation. Hard rules are a graded penalty whose weight adapts, so the chain may cross infeasible ground.
/// </summary>
internal sealed class GraphAnnealing : AnnealingState
{
    public const ShopFeatures Supported = GraphTables.Supported;

    private const int MovesPerSweep = 128;
    private static readonly double Hot = Tune.Of("hot", 0.3), Cold = Tune.Of("cold", 1), WorkloadWeight = Tune.Of("load", 0.5);
    private static readonly double CycleLength = Tune.Of("len", 1000), SortShare = Tune.Of("sort", 100), ClimbShare = Tune.Of("climb", 0);
    private static readonly double Margin = Tune.Of("margin", 0.5);
    private static readonly long[] Stats = new long[7];
    static GraphAnnealing() { if (Tune.Of("stats", 0) > 0) AppDomain.CurrentDomain.ProcessExit += (_, _) => Console.WriteLine($"draws {Stats[6]} acc {Stats[0]} x{Stats[3] / (1 + Stats[0])} rej {Stats[1]} x{Stats[4] / (1 + Stats[1])} abort {Stats[2]} x{Stats[5] / (1 + Stats[2])}"); }
    private static readonly double Recover = Tune.Of("recover", 0);

    /// <summary>The factors on the penalty after a sweep that ends infeasible or feasible, and its range around one typical move.</summary>
    private const double PenaltyIncrease = 1.03, PenaltyDecrease = 0.99, LeastPenalty = 0.5, MostPenalty = 1e5;

    /// <summary>Offering copies the schedule, so a chain earns one offer with this much work for each operation, and saves some up.</summary>
    private const double WorkPerOffer = 20, MostSavedOffers = 200;

    private readonly SearchContext context;
    private readonly ScalarizingFunction scalarization;
    private readonly Scalarizer scalarizer;
    private readonly TwoPhaseWeights twoPhase;
    private readonly ScheduleGraph graph;
    private readonly GraphMoves moves;
    private readonly NearestSchedule nearest;
    private readonly AdaptiveTemperature temperatureControl = new(ClimbShare);

    /// <summary>The objectives of the cycle's best feasible schedule; empty while there is none.</summary>
    private long[] best = [];
    private bool isFresh;

    /// <summary>The cost of missing a hard rule by a typical duration, in typical moves.</summary>
    private double penalty = 10;
    private double offers = MostSavedOffers;
    private long workSinceSort;

    // The costs of a tick of violation and of a tick of machine time, during a sweep.
    private double violationWeight, workloadWeight;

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
        if (cycle == 0)
        {
            graph.Load(context.Front.Solutions is [var first, ..] ? first.Schedule : nearest.Schedule!);
            scalarizer.Calibrate(GraphSampling.TypicalChanges(graph, moves));
        }

        (var plan, isFresh) = twoPhase.Plan(cycle);
        var known = context.Problem.Goal.SeeksFront ? scalarizer.BestOf(context.Front.Solutions) : context.Front.Solutions.SingleOrDefault();
        StartFrom(isFresh ? new Dispatcher(context.Problem).Build(DispatchingRule.Random(context.Rng), context.Rng) : known?.Schedule);
        double jobs = context.Shop.JobCount;
        var evaluations = plan.Evaluations / (jobs * jobs * Math.Min(jobs, 50)) / 500 * CycleLength * graph.Tables.Count * graph.Tables.Count;
        var forEach = plan.Share * budget.Evaluations / Math.Max(0.01, budget.Progress) / graph.Tables.Count;
        var factor = Recover == 0 ? 1 : Math.Min(1, PortableMath.Pow(forEach / Recover, 0.5));
        return new(plan.Share, evaluations, factor * Hot * plan.Hot, Cold * plan.Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var unit = scalarizer.Unit;
        var temperature = ClimbShare > 0 ? temperatureControl.Begin(heat, unit) : heat * unit;
        violationWeight = penalty * unit / graph.Tables.MeanDuration;
        workloadWeight = WorkloadWeight * unit / graph.Tables.MeanDuration;
        moves.Reset();
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, temperature, context.Rng, MovesPerSweep);
        temperatureControl.End(heat);
        workSinceSort += graph.Timing.Work;
        offers = Math.Min(MostSavedOffers, offers + (graph.Timing.Work / WorkPerOffer / graph.Tables.Count));
        if (workSinceSort >= SortShare * graph.Tables.Count)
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
        if (immigrant is not null && Tune.Of("mig", 1) > 0 && (best.Length == 0 || scalarization.Cost(immigrant.Values) < scalarization.Cost(best)))
        {
            graph.Load(immigrant.Schedule);
            best = [.. immigrant.Values];
            Retarget();
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        scalarizer.Persist(serializer);
        temperatureControl.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref isFresh);
        serializer.Sync(ref penalty);
        serializer.Sync(ref offers);
        serializer.Sync(ref workSinceSort);
        graph.Persist(serializer);
        Retarget();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost() => scalarization.Cost(graph.Totals) + (violationWeight * graph.Violation)
        + (workloadWeight * (graph.Sequences.Totals.Setup + graph.Sequences.Totals.Processing));

    /// <summary>About what it costs to delay one critical job by a tick.</summary>
    private double DelayCost()
    {
        var cost = double.Epsilon;
        for (var k = 0; k < graph.Criteria.ObjectiveCount; k++)
        {
            cost += context.Problem.Functions[k] is CompletionObjective { Deviation: Deviation.Late } ? scalarization.Weights[k] : 0;
        }

        return cost;
    }

    private void StartFrom(Schedule? schedule)
    {
        if (schedule is not null)
        {
            graph.Load(schedule);
        }

        best = [];
        Record();
        Retarget();
    }

    /// <summary>Sorts the list by time, and closes gaps where waits count. Each is kept only if it costs nothing.</summary>
    private void Tidy()
    {
        var cost = Cost();
        KeepIfNoWorse(graph.SortChronologically());
        graph.Timing.LatestEnds.Update(graph.List, graph.Sequences.Nodes, graph.Timing.Times);
        if (moves.TimeMoves is { } timeMoves)
        {
            timeMoves.RightShiftAll();
            graph.Sequences.Derive();
            KeepIfNoWorse(graph.Settle(delays: true));
            graph.DropIdleHolds();
        }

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

        if (best.Length == 0)
        {
            best = graph.Objectives.ToArray();
        }
        else if (scalarization.Cost(graph.Objectives) < scalarization.Cost(best))
        {
            graph.Objectives.CopyTo(best);
        }
    }

    private struct Walk(GraphAnnealing chain) : IWalk
    {
        private readonly ScheduleGraph graph = chain.graph;
        private readonly double setupWeight = chain.graph.SetupObjective < 0 ? 0 : chain.scalarization.Weights[chain.graph.SetupObjective];
        private readonly double delayCost = chain.DelayCost();
        private double cost = chain.Cost();
        private double before;

        public double Propose(double tolerance)
        {
            Stats[6]++;
            var wasFeasible = graph.Violation == 0;
            if (!chain.moves.Draw())
            {
                return double.PositiveInfinity;
            }

            // What the sequences alone cost is known before any timing. Off the critical paths, timing seldom makes up for it.
            var now = graph.Sequences.Totals;
            var kept = graph.Sequences.Kept;
            var untimed = ((setupWeight + chain.workloadWeight) * (now.Setup - kept.Setup))
                + (chain.workloadWeight * (now.Processing - kept.Processing))
                + (chain.violationWeight * graph.Tables.MeanDuration * (now.Forbidden - kept.Forbidden));
            if (untimed > tolerance && wasFeasible && !chain.moves.IsCritical)
            {
                return chain.temperatureControl.Note(untimed, tolerance);
            }

            if (wasFeasible && Margin < 100)
            {
                graph.Timing.Allowance = (long)((Math.Max(0, tolerance - untimed) / delayCost) + (Margin * graph.Tables.MeanDuration));
            }

            var w0 = graph.Timing.Work;
            var r = chain.moves.Settle() ? chain.temperatureControl.Note(chain.Cost() - cost, tolerance) : double.PositiveInfinity;
            var cls = r <= tolerance ? 0 : double.IsFinite(r) ? 1 : 2;
            Stats[cls]++; Stats[cls + 3] += graph.Timing.Work - w0;
            return r;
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
