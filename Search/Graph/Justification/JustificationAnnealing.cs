using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Anneals a schedule for the makespan. A move shifts the priority of some of a job's steps or exchanges those of two jobs,
/// and forward-backward improvement then closes the gaps that this opens.
/// </summary>
internal sealed class JustificationAnnealing : AnnealingState
{
    /// <summary>The operations passed in a sweep.</summary>
    private const int OperationsPerSweep = 50_000;

    private readonly SearchContext context;
    private readonly GraphTables graph;
    private readonly Tuning tuning;
    private JustifiedSchedule current, trial;
    private double cost;
    private int passes;

    private JustificationAnnealing(SearchContext context, Func<JustifiedSchedule> create, Tuning tuning)
    {
        this.tuning = tuning;
        this.context = context;
        graph = GraphTables.Of(context.Problem);
        current = create();
        trial = create();
    }

    /// <summary>For a hybrid flow shop, whose job order is good already, and needs little heat.</summary>
    public static JustificationAnnealing ForStages(SearchContext context) => new(
        context,
        () => new StageSchedule(StageTables.Of(context.Problem), context.Shop),
        new(Hot: 0.05, Cold: 0.007, Reach: 3, SwapShare: 0.15, WholeJobShare: 0.7, Gate: 0.4, OperationsPerEvaluation: 6));

    /// <summary>For a shop with resources, from a dispatched schedule.</summary>
    public static JustificationAnnealing ForResources(SearchContext context) => new(
        context,
        () => new ResourceSchedule(GraphTables.Of(context.Problem)),
        new(Hot: 0.25, Cold: 0.03, Reach: 2, SwapShare: 0, WholeJobShare: 0.3, Gate: 0.8, OperationsPerEvaluation: 2));

    public override CoolingCycle Begin(int cycle, EpochBudget budget) =>
        BeginFrom(context.Front.Solutions[0].Schedule, share: 1, heat: 1);

    /// <summary>Begins a cycle from a valid schedule, at a part of the usual first temperature.</summary>
    public CoolingCycle BeginFrom(Schedule schedule, double share, double heat)
    {
        current.Load(Timeline.Of(context.Shop, schedule));
        cost = Turn(current, eagerness: 0);
        return new(share, Evaluations: double.MaxValue, heat * tuning.Hot, tuning.Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        passes = 0;
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, heat * graph.MeanDuration, context.Rng, 1 + (OperationsPerSweep / graph.Count));
        budget.Spend(1 + ((long)passes * graph.Count / tuning.OperationsPerEvaluation));
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    public override void Persist(StateSerializer serializer)
    {
        current.Persist(serializer);
        serializer.Sync(ref cost);
    }

    /// <summary>The makespan is flat for most moves. The mean end of the last machines gives it a slope.</summary>
    private double Turn(JustifiedSchedule schedule, double eagerness)
    {
        passes++;
        schedule.Turn(eagerness);
        return (schedule.Makespan + schedule.MeanEnd) / 2;
    }

    private void Perturb(Rng rng)
    {
        var job = rng.Next(context.Shop.JobCount);
        var other = rng.Chance(tuning.SwapShare) ? rng.Next(context.Shop.JobCount) : job;
        var steps = graph.Operations.Last(job) - graph.Operations.First(job) + 1;
        var isWhole = other != job || rng.Chance(tuning.WholeJobShare);
        var one = isWhole ? 0 : rng.Next(steps);
        var two = isWhole ? steps - 1 : rng.Chance(0.5) ? one : rng.Next(steps);
        var size = Math.Min(trial.Makespan, rng.Exponential() * tuning.Reach * graph.MeanDuration * (isWhole ? 2 : 1));
        var shift = other != job ? 0 : (int)(rng.Chance(0.5) ? size : -size);
        for (var step = Math.Min(one, two); step <= Math.Max(one, two); step++)
        {
            (trial.End(job, step), trial.End(other, step)) = (trial.End(other, step), trial.End(job, step));
            trial.End(job, step) += shift;
        }
    }

    /// <param name="Hot">The first temperature, in mean durations.</param>
    /// <param name="Cold">The last.</param>
    /// <param name="Reach">The mean shift of some steps, in mean durations. A whole job goes twice as far.</param>
    /// <param name="SwapShare">The share of moves that exchange two jobs. All jobs must have equally many steps for that.</param>
    /// <param name="WholeJobShare">The share of shifts that take a whole job.</param>
    /// <param name="Gate">A move that is worse by this many mean durations after one pass gets no second.</param>
    /// <param name="OperationsPerEvaluation">The operations that a pass gets through in the time of an evaluation.</param>
    private sealed record Tuning(
        double Hot, double Cold, double Reach, double SwapShare, double WholeJobShare, double Gate, int OperationsPerEvaluation);

    private struct Walk(JustificationAnnealing chain) : IWalk
    {
        private double proposed;

        public double Propose(double tolerance)
        {
            var rng = chain.context.Rng;
            chain.trial.CopyFrom(chain.current);
            chain.Perturb(rng);
            proposed = chain.Turn(chain.trial, rng.NextDouble());
            if (proposed - chain.cost < chain.tuning.Gate * chain.graph.MeanDuration)
            {
                proposed = chain.Turn(chain.trial, eagerness: 0);
            }

            return proposed - chain.cost;
        }

        public readonly void Accept()
        {
            (chain.current, chain.trial) = (chain.trial, chain.current);
            var context = chain.context;

            // Otherwise every move would be tried in the same direction.
            chain.cost = context.Rng.Chance(0.5) ? proposed : chain.Turn(chain.current, eagerness: 0);
            if (!context.Front.Covers([chain.current.Makespan]))
            {
                context.Offer(context.Problem.Evaluate(chain.current.ToSchedule()));
            }
        }

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) =>
            chain.context.Problem.Evaluate(chain.current.ToSchedule()).Values[0] <= chain.current.Makespan;
    }
}
