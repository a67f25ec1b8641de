using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Annealing for the makespan of parallel machines, or of one. Heat is a temperature in units of the geometric mean of an
/// operation with its setup and the spread of the setups.
/// </summary>
internal sealed class ParallelAnnealing : AnnealingState
{
    public const ShopFeatures Supported =
        ShopFeatures.ParallelMachines | ShopFeatures.Setups | ShopFeatures.Speeds | ShopFeatures.Calendars | ShopFeatures.Shifts;

    /// <summary>The moves between two updates of the target and the pressures.</summary>
    private const int MovesPerSweep = 128;

    /// <summary>Or-opt only shortens a machine's setups; the other moves also balance the loads, but cost more.</summary>
    private const double OrOptShare = 0.45;

    /// <summary>From where jobs still change machines freely, to where few longer setups pass.</summary>
    private const double Hot = 0.2, Cold = 0.025;

    /// <summary>A cycle lasts this · n³ evaluations, so only small shops start again.</summary>
    private const double CycleLength = 2000;

    /// <summary>The target lies this · heat mean operations below the record: a hot chain presses on more machines.</summary>
    private const double TargetDepth = 2;

    /// <summary>The share of an operation added to the setups' spread, so that a shop without any has heat.</summary>
    private const double LeastSpread = 0.1;

    /// <summary>Keeps the temperature positive where no operation takes time.</summary>
    private const double LeastOperation = 1e-3;

    private readonly SearchContext context;
    private readonly LoadBalance balance;
    private readonly RuinAndRecreate ruinAndRecreate;
    private readonly double setupSpread;

    // The least makespan of this chain, and of its present cycle.
    private long best = long.MaxValue;
    private long record;
    private bool isFirstCycle;

    public ParallelAnnealing(SearchContext context)
    {
        this.context = context;
        balance = new LoadBalance(context.Problem);
        ruinAndRecreate = new RuinAndRecreate(balance, MachineChoices.Of(context.Problem), context.Rng);
        setupSpread = context.Shop.Machines.Average(machine => machine.SetupSpread(context.Shop.JobCount));
    }

    /// <summary>Whether the makespan is all that counts, and only breaks can make a machine idle.</summary>
    public static bool Supports(Problem problem) =>
        problem.Instance.Objectives is [Objective.Makespan]
        && problem.Shop.HasOnly(Supported) && problem.Shop.JobCount < 1 << MachineLoad.PositionBits
        && LineKernel.FitsIn32Bits(new Criteria(problem)) && ShopTables.CanHold(problem);

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        // On a small shop the best schedule lies in a deep basin, so later cycles restart at random.
        var jobs = context.Shop.JobCount;
        Load(cycle == 0 ? Dispatching.BestKnown(context) : ListScheduling.Build(context.LineShop, context.Rng.Permutation(jobs)));
        isFirstCycle = cycle == 0;
        return new CoolingCycle(1, CycleLength * jobs * jobs * jobs, Hot, Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        // The unit follows the schedule, whose operations shrink as jobs find their quick machines and short setups.
        var operation = Math.Max(LeastOperation, balance.MeanOperation);
        balance.Retarget(record - 1 - (long)(TargetDepth * heat * operation), wasteWeight: Math.Min(1, Cold / heat));
        var temperature = heat * Math.Sqrt(operation * (setupSpread + (LeastSpread * operation)));
        var walk = new Walk(this, saving: operation / 2, budget);
        Annealer<Metropolis>.Run(ref walk, temperature, context.Rng, MovesPerSweep);
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (isFirstCycle && context.Front.Solutions is [var leader] && leader.Values[0] < best)
        {
            Load(leader.Schedule);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        balance.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref record);
        serializer.Sync(ref isFirstCycle);
    }

    private void Load(Schedule schedule)
    {
        balance.Load(schedule.Sequences);
        record = long.MaxValue;
        Record();
    }

    private void Record()
    {
        record = Math.Min(record, balance.Makespan);
        if (record < best)
        {
            best = record;
            context.Offer(new Solution([best], ListScheduling.AtFullSpeed(context.LineShop, balance.Sequences)));
        }
    }

    private struct Walk(ParallelAnnealing chain, double saving, EpochBudget budget) : IWalk
    {
        private double costBefore;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Propose(double tolerance)
        {
            if (!chain.context.Rng.Chance(OrOptShare))
            {
                chain.ruinAndRecreate.Make(saving, budget);
            }
            else if (!OrOpt.Make(chain.balance, tolerance, chain.context.Rng, budget))
            {
                return double.PositiveInfinity;
            }

            return chain.balance.Change();
        }

        public void Accept()
        {
            NoteCost();
            chain.balance.Keep();
            chain.Record();
        }

        public readonly void Reject() => chain.balance.Undo();

        public readonly bool ChangedAsPredicted(double rise) =>
            Rounding.IsChange(costBefore, chain.balance.RecomputeCost(), rise);

        [Conditional("DEBUG")]
        private void NoteCost() => costBefore = chain.balance.KeptCost;
    }
}
