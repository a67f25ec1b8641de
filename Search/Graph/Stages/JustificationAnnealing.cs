using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Anneals a hybrid flow shop's schedule for the makespan, with an order of its own at each stage. A move shifts a job's priority at
/// some stages or exchanges two jobs', and forward-backward improvement then closes the gaps that this opens.
/// </summary>
internal sealed class JustificationAnnealing : AnnealingState
{
    private static readonly double Hot = Tune.Of("jhot", 0.07), Cold = Tune.Of("jcold", 0.01), Reach = Tune.Of("jreach", 3);
    private static readonly double SwapShare = Tune.Of("jswap", 0.15), WholeJobShare = Tune.Of("jjob", 0.7), Gate = Tune.Of("jgate", 0.5);
    private static readonly int MostArrivalWeight = (int)Tune.Of("jlam", 4);

    /// <summary>The operations passed in an evaluation, and in a sweep.</summary>
    private const int OperationsPerEvaluation = 14, OperationsPerSweep = 50_000;

    private readonly SearchContext context;
    private readonly GraphTables graph;
    private readonly StageTables tables;
    private StageSchedule current, trial;
    private double cost;
    private int passes;

    public JustificationAnnealing(SearchContext context)
    {
        this.context = context;
        graph = GraphTables.Of(context.Problem);
        tables = StageTables.Of(context.Problem);
        current = new(tables);
        trial = new(tables);
    }

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        current.Load(Timeline.Of(context.Shop, context.Front.Solutions[0].Schedule), context.Shop);
        cost = Turn(current, arrivalWeight: 0);
        return new(Share: 1, Evaluations: double.MaxValue, Hot, Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        passes = 0;
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, heat * graph.MeanDuration, context.Rng, 1 + (OperationsPerSweep / graph.Count));
        budget.Spend(1 + ((long)passes * graph.Count / OperationsPerEvaluation));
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
    private double Turn(StageSchedule schedule, int arrivalWeight)
    {
        passes++;
        schedule.Turn(arrivalWeight);
        return (schedule.Makespan + schedule.MeanEnd) / 2;
    }

    private void Perturb(Rng rng)
    {
        var job = rng.Next(tables.Jobs);
        var other = rng.Chance(SwapShare) ? rng.Next(tables.Jobs) : job;
        var stages = tables.Machines.Length;
        var isWhole = other != job || rng.Chance(WholeJobShare);
        var one = isWhole ? 0 : rng.Next(stages);
        var two = isWhole ? stages - 1 : rng.Next(stages);
        var size = Math.Min(trial.Makespan, rng.Exponential() * Reach * graph.MeanDuration * (isWhole ? 2 : 1));
        var shift = other != job ? 0 : (int)(rng.Chance(0.5) ? size : -size);
        for (var stage = Math.Min(one, two); stage <= Math.Max(one, two); stage++)
        {
            var ends = trial.Ends(stage);
            (ends[job], ends[other]) = (ends[other], ends[job]);
            ends[job] += shift;
        }
    }

    private struct Walk(JustificationAnnealing chain) : IWalk
    {
        private double proposed;

        public double Propose(double tolerance)
        {
            var rng = chain.context.Rng;
            chain.trial.CopyFrom(chain.current);
            chain.Perturb(rng);
            proposed = chain.Turn(chain.trial, rng.Next(MostArrivalWeight + 1));
            if (proposed - chain.cost < Gate * chain.graph.MeanDuration)
            {
                proposed = chain.Turn(chain.trial, arrivalWeight: 0);
            }

            return proposed - chain.cost;
        }

        public readonly void Accept()
        {
            (chain.current, chain.trial) = (chain.trial, chain.current);
            var context = chain.context;

            // Otherwise every move would be tried in the same direction.
            chain.cost = context.Rng.Chance(0.5) ? proposed : chain.Turn(chain.current, arrivalWeight: 0);
            if (!context.Front.Covers([chain.current.Makespan]))
            {
                context.Offer(context.Problem.Evaluate(chain.current.ToSchedule(context.Shop.MachineCount)));
            }
        }

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) =>
            chain.context.Problem.Evaluate(chain.current.ToSchedule(chain.context.Shop.MachineCount)).Values[0] <= chain.current.Makespan;
    }
}
