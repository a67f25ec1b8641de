using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Annealing for any shop and goal. Each cycle starts from the best schedule known for its scalarisation.</summary>
internal sealed class GeneralAnnealing : AnnealingState
{
    /// <summary>The operations that the scans of a step time, which keeps it short; and what a scan costs besides.</summary>
    private const int WorkPerSweep = 20_000, ScanOverhead = 50;

    /// <summary>However small the shop, penalties and temperature adapt after this many moves.</summary>
    private const int MostMovesPerSweep = 64;

    /// <summary>The typical move is measured in so many cycles: on the first schedule, and again on an annealed one.</summary>
    private const int CalibratedCycles = 2;

    /// <summary>A shop of up to so many jobs gets full heat, and so does a cycle with so many evaluations for each job.</summary>
    private const double JobsThatRecover = 300, EvaluationsToRecover = 100_000;

    /// <summary>Before this share of the budget, the evaluations so far say too little about how many it holds.</summary>
    private const double LeastProgress = 0.01;

    private readonly SearchContext context;
    private readonly InsertionEvaluator inserter;
    private readonly Scalarizer scalarizer;
    private readonly IGeneralMoves moves;
    private readonly AdaptiveTemperature temperatureControl;
    private readonly TwoPhaseWeights twoPhase;
    private readonly int movesPerSweep;
    private readonly long[] targets;

    /// <summary>The objectives of the cycle's best schedule.</summary>
    private long[] best = [];
    private bool isFresh;

    public GeneralAnnealing(
        SearchContext context, Func<SearchContext, InsertionEvaluator, IGeneralMoves> moves, IslandPlace island)
    {
        this.context = context;
        inserter = new InsertionEvaluator(context);
        scalarizer = new Scalarizer(context, inserter.Scalarization);
        this.moves = moves(context, inserter);
        twoPhase = new TwoPhaseWeights(context, scalarizer, island);
        temperatureControl = new AdaptiveTemperature(this.moves.ClimbShare);
        targets = new long[inserter.Criteria.ObjectiveCount];
        var lineOperations = context.Shop.JobCount * context.LineShop.StageCount / context.LineShop.LineCount;
        movesPerSweep = Math.Clamp(WorkPerSweep / (lineOperations + ScanOverhead) / this.moves.Scans, 1, MostMovesPerSweep);
    }

    private Goal Goal => context.Problem.Goal;

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        if (cycle < CalibratedCycles)
        {
            inserter.Working.Load(Dispatching.BestKnown(context));
            scalarizer.Calibrate(MoveSampling.TypicalChanges(context, inserter.Working, budget));
        }

        (var plan, isFresh) = twoPhase.Plan(cycle);
        var front = context.Front.Solutions;
        var known = Goal.SeeksFront ? scalarizer.BestOf(front) : front is [var only] ? only : null;
        var random = isFresh ? ListScheduling.Build(context.LineShop, context.Rng.Permutation(context.Shop.JobCount)) : null;
        StartFrom(random ?? known?.Schedule ?? inserter.Working.ToSchedule());
        return Tempered(plan, budget);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var temperature = temperatureControl.Begin(heat, scalarizer.Unit);
        var walk = new Walk(this, temperature, budget);
        Annealer<Metropolis>.Run(ref walk, temperature, context.Rng, movesPerSweep);
        temperatureControl.End(heat);
        scalarizer.AdaptPenalties(inserter.Working.Totals);
        Retarget();
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        var immigrant = isFresh ? null : scalarizer.BestOf(immigrants.Where(context.Front.Holds));
        if (immigrant is not null && inserter.Scalarization.Cost(immigrant.Values) < inserter.Scalarization.Cost(best))
        {
            StartFrom(immigrant.Schedule);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        scalarizer.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref isFresh);
        temperatureControl.Persist(serializer);
        serializer.Fixed(targets.AsSpan());
        ApplyTargets();
        inserter.Working.Persist(serializer);
    }

    /// <summary>
    /// A large shop that is heated does not find its way back in a short cycle, so it gets only the heat that it has time for.
    /// </summary>
    private CoolingCycle Tempered(CoolingCycle cycle, EpochBudget budget)
    {
        double jobs = context.Shop.JobCount;
        var forEachJob = cycle.Share * budget.Evaluations / Math.Max(LeastProgress, budget.Progress) / jobs;
        var factor = Math.Min(1, Math.Max(JobsThatRecover * JobsThatRecover / (jobs * jobs), forEachJob / EvaluationsToRecover));
        return cycle with { Hot = factor * cycle.Hot, Cold = factor * cycle.Cold };
    }

    private void StartFrom(Schedule schedule)
    {
        inserter.Working.Load(schedule);
        inserter.Working.OfferTo(context);
        best = inserter.Working.Objectives.ToArray();
        Retarget();
    }

    /// <summary>Keeps the target of each excess just below what the cycle's best schedule has reached.</summary>
    private void Retarget()
    {
        var hasMoved = false;
        for (var k = 0; k < targets.Length; k++)
        {
            if (inserter.Criteria.ExcessOf(k) == Criteria.None)
            {
                continue;
            }

            var target = scalarizer.TargetBelow(k, best[k]);
            if (target != targets[k])
            {
                targets[k] = target;
                hasMoved = true;
            }
        }

        if (hasMoved)
        {
            ApplyTargets();
            inserter.Working.EvaluateAll();
        }
    }

    private void ApplyTargets()
    {
        foreach (var k in Enumerable.Range(0, targets.Length).Where(k => inserter.Criteria.ExcessOf(k) != Criteria.None))
        {
            inserter.Working.Kernel.SetTarget(inserter.Criteria.ExcessOf(k), targets[k]);
        }
    }

    private void Record()
    {
        var working = inserter.Working;
        working.OfferTo(context);
        if (working.IsFeasible && inserter.Scalarization.Cost(working.Objectives) < inserter.Scalarization.Cost(best))
        {
            working.Objectives.CopyTo(best);
        }
    }

    private struct Walk(GeneralAnnealing state, double temperature, EpochBudget budget) : IWalk
    {
        private double cost = state.inserter.Scalarization.Cost(state.inserter.Working.Totals);
        private double proposed;

        /// <summary>No temperature would let an operation be broken, so such a move must not steer it.</summary>
        public double Propose(double tolerance)
        {
            proposed = state.moves.Propose(temperature, budget);
            var rise = proposed - cost;
            return state.inserter.Scalarization.IsBreach(rise) ? rise : state.temperatureControl.Note(rise, tolerance);
        }

        public void Accept()
        {
            state.moves.Accept();
            if (proposed != cost)
            {
                cost = proposed;
                state.Record();
            }
        }

        public readonly void Reject() => state.moves.Reject();

        /// <summary>The moves predict the new cost itself, and the rise follows from it.</summary>
        public readonly bool ChangedAsPredicted(double rise) =>
            state.inserter.Working.HasTrueValues()
            && Rounding.IsChange(proposed, state.inserter.Scalarization.Cost(state.inserter.Working.Totals), 0);
    }
}
