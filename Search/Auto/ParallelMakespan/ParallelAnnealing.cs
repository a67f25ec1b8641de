using System.Runtime.CompilerServices;
using OrleansSched.Search.Annealing;
using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>
/// Annealing for the makespan of parallel machines, or of one. Heat is a temperature in units of the geometric mean of a
/// block and the spread of the setups.
/// </summary>
internal sealed class ParallelAnnealing : Landscape
{
    private const int MovesPerSweep = 128;
    private const double OrOptShare = 0.45;
    private const double Hot = 0.2;
    private const double Cold = 0.025;

    private readonly Workbench bench;
    private readonly LoadBalance balance;
    private readonly RuinAndRecreate rebuilding;
    private readonly double setupSpread;

    // The least makespan of this chain, and of its present leg.
    private long best = long.MaxValue;
    private long record;
    private bool isFirstLeg;

    public ParallelAnnealing(Workbench bench)
    {
        (this.bench, balance) = (bench, new LoadBalance(bench.Problem));
        rebuilding = new RuinAndRecreate(balance, MachineChoices.Of(bench.Problem), bench.Rng);
        setupSpread = bench.Shop.Machines.Average(machine => machine.SetupSpread(bench.Shop.JobCount));
    }

    /// <summary>Whether the makespan is all that counts, and only breaks can make a machine idle.</summary>
    public static bool Suits(Problem problem) =>
        problem.Instance.Objectives is [Objective.Makespan]
        && problem.Shop is { StageCount: 1, HasReleases: false, HasOverlongBlocks: false, JobCount: < 1 << 20 }
        && problem.Shop is { HasHolds: false, HasPauses: false }
        && LineKernel.FitsIn32Bits(new Criteria(problem)) && ShopTables.CanHold(problem);

    public override Leg Begin(int leg, Effort effort)
    {
        // On a small shop the best schedule is a deep pit, so later legs start afresh.
        var jobs = bench.Shop.JobCount;
        Load(leg == 0 ? Dispatching.BestKnown(bench) : Dispatching.InOrder(bench.Shop, bench.Rng.Permutation(jobs)));
        isFirstLeg = leg == 0;
        return new Leg(1, 2000.0 * jobs * jobs * jobs, Hot, Cold);
    }

    public override void Sweep(double heat, Effort effort)
    {
        // The unit follows the schedule, whose blocks shrink as jobs find their quick machines and short setups.
        var block = Math.Max(1e-3, balance.MeanBlock);
        balance.Aim(record - 1 - (long)(2 * heat * block), wasteWeight: Math.Min(1, Cold / heat));
        var walk = new Walk(this, block / 2, effort);
        Annealer<Metropolis>.Run(ref walk, heat * Math.Sqrt(block * (setupSpread + (0.1 * block))), bench.Rng, MovesPerSweep);
    }

    public override void Welcome(IReadOnlyList<Solution> immigrants)
    {
        if (isFirstLeg && bench.Front.Solutions is [var leader] && leader.Values[0] < best)
        {
            Load(leader.Schedule);
        }
    }

    public override void Persist(Tape tape)
    {
        balance.Persist(tape);
        tape.Sync(ref best);
        tape.Sync(ref record);
        tape.Sync(ref isFirstLeg);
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
            bench.Offer(new Solution([best], Dispatching.AtFullSpeed(bench.Shop, balance.Sequences)));
        }
    }

    private readonly struct Walk(ParallelAnnealing chain, double saving, Effort effort) : IWalk
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Propose(double tolerance)
        {
            if (!chain.bench.Rng.Chance(OrOptShare))
            {
                chain.rebuilding.Make(saving, effort);
            }
            else if (!OrOpt.Make(chain.balance, tolerance, chain.bench.Rng, effort))
            {
                return double.PositiveInfinity;
            }

            return chain.balance.Change();
        }

        public void Accept()
        {
            chain.balance.Keep();
            chain.Record();
        }

        public void Reject() => chain.balance.Undo();
    }
}
