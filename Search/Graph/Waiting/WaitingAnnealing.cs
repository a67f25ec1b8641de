using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Simulated annealing over orders and idle times together, with the scalarising functions of a general chain. At the start of a
/// cooling cycle, and between batches of moves, whole lines are timed afresh by <see cref="Retiming"/>: that makes the long
/// jumps, to another night or shift, which small moves seldom find.
/// </summary>
internal sealed class WaitingAnnealing : AnnealingState
{
    /// <summary>The moves that only shift. They can be few, since the others repair the idle times too.</summary>
    private const double ShiftShare = 0.15;

    /// <summary>The acceptance rate of uphill moves at full heat. A higher one keeps less of the start.</summary>
    private const double ClimbShare = 0.1;

    /// <summary>The work that goes to retiming, for each unit of small moves. One retiming costs many of those.</summary>
    private const double RetimingShare = 0.06;

    /// <summary>The operations that a cycle must be able to time, for each job, to recover from full heat.</summary>
    private const double WorkToRecover = 30_000;

    /// <summary>The least share of full heat, so that even a short cycle is more than a descent.</summary>
    private const double LeastHeat = 0.02;

    /// <summary>How much longer a cycle is than one without waits, whose moves cost less.</summary>
    private const double CycleLengthFactor = 4;

    /// <summary>How much colder it ends, as a shift by a few ticks changes the cost less than a new order does.</summary>
    private const double ColderEndFactor = 5;

    /// <summary>The operations that a run without a budget is taken to afford: about a minute's worth.</summary>
    private const double WorkWithoutBudget = 1e9;

    /// <summary>The moves between two updates of the temperature and the penalties.</summary>
    private const int MovesPerSweep = 64;

    private readonly SearchContext context;
    private readonly double rate;
    private readonly Func<Schedule, EpochBudget, double[]> typicalChanges;
    private readonly ScalarizingFunction scalarization;
    private readonly Scalarizer scalarizer;
    private readonly TwoPhaseWeights twoPhase;
    private readonly WaitingMoves moves;
    private readonly IncrementalSchedule schedule;
    private readonly AdaptiveTemperature temperatureControl = new(ClimbShare);

    /// <summary>The objectives of the cycle's best schedule.</summary>
    private long[] best = [];

    /// <summary>The lines that are yet to be timed for this cycle's scalarising function.</summary>
    private int untimed;

    /// <summary>The work that retiming has had beyond its share.</summary>
    private double debt;
    private int turn;
    private bool isFresh;

    /// <param name="context">A context that holds a schedule.</param>
    /// <param name="island">The island's place.</param>
    /// <param name="rate">The evaluations to charge for each operation timed.</param>
    /// <param name="typicalChanges">Estimates what a small move from a schedule changes each objective by.</param>
    public WaitingAnnealing(
        SearchContext context, IslandPlace island, double rate, Func<Schedule, EpochBudget, double[]> typicalChanges)
    {
        this.context = context;
        this.rate = rate;
        this.typicalChanges = typicalChanges;
        scalarization = new ScalarizingFunction(new Criteria(context.Problem, withExcesses: true));
        scalarizer = new Scalarizer(context, scalarization);
        moves = new WaitingMoves(context, scalarization);
        twoPhase = new TwoPhaseWeights(context, scalarizer, island);
        schedule = moves.Schedule;
    }

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        if (cycle == 0)
        {
            scalarizer.Calibrate(typicalChanges(context.Front.Solutions[0].Schedule, budget));
        }

        // The objectives that rank before any gain from waits are left to the kernels, and are only constraints here.
        var ranked = WaitingBudget.RankedBefore(context.Problem);
        var plan = NextPlan();
        while (ranked > 0 && scalarization.Penalties[ranked - 1] == 0)
        {
            plan = NextPlan();
        }

        StartFrom((isFresh ? context.Rng.Pick(context.Front.Solutions) : scalarizer.BestOf(context.Front.Solutions))!);
        Improve(moves.RightShift());
        untimed = context.LineShop.LineCount;

        // A schedule that is heated for longer than it has time to recover from only loses what the kernels found.
        var forEachJob = plan.Share * Affordable(budget) / context.Shop.JobCount;
        var heat = Math.Clamp(forEachJob / WorkToRecover, LeastHeat, 1);
        return new(plan.Share, CycleLengthFactor * plan.Evaluations, heat * plan.Hot, heat * plan.Cold / ColderEndFactor);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        if (untimed > 0)
        {
            // Where one schedule is sought, the best known must get its best waits before any other is tried.
            untimed--;
            Retime(untimed, keepsBounds: !context.Problem.Goal.SeeksFront);
        }
        else if (debt <= 0)
        {
            Retime(context.Rng.Next(context.LineShop.LineCount), keepsBounds: false);
        }
        else
        {
            var temperature = temperatureControl.Begin(heat, scalarizer.Unit);
            var walk = new Walk(this);
            Annealer<Metropolis>.Run(ref walk, temperature, context.Rng, MovesPerSweep);
            temperatureControl.End(heat);
            scalarizer.AdaptPenalties(schedule.Totals);
            debt -= RetimingShare * schedule.Work;
        }

        Retarget();
        schedule.Charge(budget, rate);
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        var immigrant = isFresh ? null : scalarizer.BestOf(immigrants.Where(context.Front.Holds));
        if (immigrant is not null && scalarization.Cost(immigrant.Values) < scalarization.Cost(best))
        {
            StartFrom(immigrant);
            schedule.Work = 0;
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        scalarizer.Persist(serializer);
        temperatureControl.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref untimed);
        serializer.Sync(ref debt);
        serializer.Sync(ref turn);
        serializer.Sync(ref isFresh);
        var current = serializer.IsRestoring ? null! : schedule.ToSolution();
        serializer.Sync(ref current);
        if (serializer.IsRestoring)
        {
            schedule.Load(current.Schedule);
            Retarget();
            schedule.Work = 0;
        }
    }

    /// <summary>About how many operations the budget lets this chain time.</summary>
    private double Affordable(EpochBudget budget)
    {
        var inTime = budget.Budget.Time?.TotalSeconds * IncrementalSchedule.OperationsPerSecond;
        return (budget.Part.To - budget.Part.From) * ((budget.Budget.Evaluations / rate) ?? inTime ?? WorkWithoutBudget);
    }

    private CoolingCycle NextPlan()
    {
        var (plan, startsAfresh) = twoPhase.Plan(turn);
        isFresh = startsAfresh;
        turn++;
        return plan;
    }

    private void Retime(int line, bool keepsBounds)
    {
        Improve(moves.Retime(line, keepsBounds));
        debt = Math.Max(0, debt) + schedule.Work;
    }

    private void StartFrom(Solution solution)
    {
        schedule.Load(solution.Schedule);
        best = [.. solution.Values];
        Retarget();
    }

    private void Improve(bool isValid)
    {
        if (isValid)
        {
            schedule.OfferTo(context);
        }

        if (isValid && scalarization.Cost(schedule.Totals) <= scalarization.Cost(schedule.Kept))
        {
            Keep();
        }
        else
        {
            schedule.Undo();
        }
    }

    private void Keep()
    {
        schedule.Keep();
        if (scalarization.Cost(schedule.Objectives) < scalarization.Cost(best))
        {
            schedule.Objectives.CopyTo(best);
        }
    }

    private void Retarget()
    {
        for (var k = 0; k < best.Length; k++)
        {
            if (scalarization.Criteria.ExcessOf(k) != Criteria.None)
            {
                schedule.SetTarget(k, scalarizer.TargetBelow(k, best[k]));
            }
        }
    }

    private struct Walk(WaitingAnnealing state) : IWalk
    {
        private readonly IncrementalSchedule schedule = state.schedule;
        private double cost = state.scalarization.Cost(state.schedule.Totals);
        private double proposed;

        public double Propose(double tolerance)
        {
            if (!state.moves.Small(ShiftShare))
            {
                return double.PositiveInfinity;
            }

            proposed = state.scalarization.Cost(schedule.Totals);
            var rise = proposed - cost;

            // A rejected neighbour may still be non-dominated. Beyond two objectives, the test costs more than it brings.
            var isTradeOff = schedule.Objectives.Length == 2 && !Goal.WeaklyDominates(schedule.Kept[..2], schedule.Objectives);
            if (isTradeOff || (rise <= tolerance && rise != 0))
            {
                schedule.OfferTo(state.context);
            }

            return state.temperatureControl.Note(rise, tolerance);
        }

        public void Accept()
        {
            state.Keep();
            cost = proposed;
        }

        public readonly void Reject() => schedule.Undo();

        public readonly bool ChangedAsPredicted(double rise) =>
            schedule.Objectives.SequenceEqual(state.context.Problem.Evaluate(schedule.ToSolution().Schedule).Values)
            && Rounding.IsChange(proposed, state.scalarization.Cost(schedule.Totals), 0);
    }
}
