using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Annealing for the makespan of parallel machines, or of one. Heat is a temperature in units of the geometric mean of a
/// block and the spread of the setups.
/// </summary>
internal sealed class ParallelAnnealing : AnnealingState
{
    public const ShopFeatures Supported = ShopFeatures.ParallelMachines | ShopFeatures.Setups | ShopFeatures.Speeds | ShopFeatures.Calendars | ShopFeatures.Shifts;

    private const int MovesPerSweep = 128;
    private const double OrOptShare = 0.45;
    private const double Hot = 0.2;
    private const double Cold = 0.025;

    private readonly SearchContext context;
    private readonly LoadBalance balance;
    private readonly RuinAndRecreate rebuilding;
    private readonly double setupSpread;

    // The least makespan of this chain, and of its present leg.
    private long best = long.MaxValue;
    private long record;
    private bool isFirstLeg;

    public ParallelAnnealing(SearchContext context)
    {
        this.context = context;
        balance = new LoadBalance(context.Problem);
        rebuilding = new RuinAndRecreate(balance, MachineChoices.Of(context.Problem), context.Rng);
        setupSpread = context.Shop.Machines.Average(machine => machine.SetupSpread(context.Shop.JobCount));
    }

    /// <summary>Whether the makespan is all that counts, and only breaks can make a machine idle.</summary>
    public static bool Supports(Problem problem) =>
        problem.Instance.Objectives is [Objective.Makespan]
        && problem.Shop.HasOnly(Supported) && problem.Shop.JobCount < 1 << 20
        && LineKernel.FitsIn32Bits(new Criteria(problem)) && ShopTables.CanHold(problem);

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        // On a small shop the best schedule is a deep pit, so later legs start afresh.
        var jobs = context.Shop.JobCount;
        Load(cycle == 0 ? Dispatching.BestKnown(context) : ListScheduling.Build(context.LineShop, context.Rng.Permutation(jobs)));
        isFirstLeg = cycle == 0;
        return new CoolingCycle(1, 2000.0 * jobs * jobs * jobs, Hot, Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        // The unit follows the schedule, whose blocks shrink as jobs find their quick machines and short setups.
        var block = Math.Max(1e-3, balance.MeanBlock);
        balance.Aim(record - 1 - (long)(2 * heat * block), wasteWeight: Math.Min(1, Cold / heat));
        var walk = new Walk(this, block / 2, budget);
        Annealer<Metropolis>.Run(ref walk, heat * Math.Sqrt(block * (setupSpread + (0.1 * block))), context.Rng, MovesPerSweep);
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (isFirstLeg && context.Front.Solutions is [var leader] && leader.Values[0] < best)
        {
            Load(leader.Schedule);
        }
    }

    public override void Persist(StateSerializer serializer)
    {
        balance.Persist(serializer);
        serializer.Sync(ref best);
        serializer.Sync(ref record);
        serializer.Sync(ref isFirstLeg);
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
                chain.rebuilding.Make(saving, budget);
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
