using OrleansSched.Search.Annealing;
using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>The landscape for any shop and goal. Each leg starts from the best schedule known for its aim.</summary>
internal sealed class GeneralLandscape : Landscape
{
    private readonly Workbench bench;
    private readonly Placer placer;
    private readonly Compass compass;
    private readonly IGeneralMoves moves;
    private readonly Thermostat thermostat;
    private readonly Itinerary itinerary;
    private readonly int movesPerSweep;
    private readonly long[] targets;

    /// <summary>The objectives of the leg's best schedule.</summary>
    private long[] best = [];
    private bool isFresh;

    public GeneralLandscape(Workbench bench, Func<Workbench, Placer, IGeneralMoves> moves, IslandPlace island)
    {
        (this.bench, placer) = (bench, new Placer(bench));
        (compass, this.moves) = (new Compass(bench, placer), moves(bench, placer));
        itinerary = new Itinerary(bench, compass, island);
        thermostat = new Thermostat(this.moves.ClimbShare);
        targets = new long[placer.Criteria.ObjectiveCount];
        var lineOperations = bench.Shop.JobCount * bench.Shop.StageCount / bench.Shop.LineCount;
        movesPerSweep = Math.Clamp(20_000 / (lineOperations + 50) / this.moves.Scans, 1, 64);
    }

    private Goal Goal => bench.Problem.Goal;

    public override Leg Begin(int leg, Effort effort)
    {
        if (leg < 2)
        {
            placer.Draft.Load(Dispatching.BestKnown(bench));
            compass.Calibrate(effort);
        }

        (var plan, isFresh) = itinerary.Plan(leg);
        var known = Goal.SeeksFront ? compass.BestOf(bench.Front.Solutions) : bench.Front.Solutions is [var only] ? only : null;
        var random = isFresh ? Dispatching.InOrder(bench.Shop, bench.Rng.Permutation(bench.Shop.JobCount)) : null;
        StartFrom(random ?? known?.Schedule ?? placer.Draft.ToSchedule());
        return Tempered(plan, effort);
    }

    public override void Sweep(double heat, Effort effort)
    {
        var temperature = thermostat.Begin(heat, compass.Unit);
        var walk = new Walk(this, temperature, effort);
        Annealer<Metropolis>.Run(ref walk, temperature, bench.Rng, movesPerSweep);
        thermostat.End(heat);
        compass.AdaptPenalties(placer.Draft.Totals);
        Retarget();
    }

    public override void Welcome(IReadOnlyList<Solution> immigrants)
    {
        var immigrant = isFresh ? null : compass.BestOf(immigrants.Where(bench.Front.Holds));
        if (immigrant is not null && placer.Aim.Cost(immigrant.Values) < placer.Aim.Cost(best))
        {
            StartFrom(immigrant.Schedule);
        }
    }

    public override void Persist(Tape tape)
    {
        compass.Persist(tape);
        tape.Sync(ref best);
        tape.Sync(ref isFresh);
        thermostat.Persist(tape);
        tape.Fixed(targets.AsSpan());
        ApplyTargets();
        placer.Draft.Persist(tape);
    }

    /// <summary>
    /// A large shop that is heated does not find its way back in a short leg, so it gets only the heat that it has time for.
    /// </summary>
    private Leg Tempered(Leg leg, Effort effort)
    {
        const double JobsThatRecover = 300;
        const double EvaluationsToRecover = 100_000;
        double jobs = bench.Shop.JobCount;
        var forEachJob = leg.Share * effort.Evaluations / Math.Max(0.01, effort.Progress) / jobs;
        var factor = Math.Min(1, Math.Max(JobsThatRecover * JobsThatRecover / (jobs * jobs), forEachJob / EvaluationsToRecover));
        return leg with { Hot = factor * leg.Hot, Cold = factor * leg.Cold };
    }

    private void StartFrom(Schedule schedule)
    {
        placer.Draft.Load(schedule);
        placer.Draft.OfferTo(bench);
        best = placer.Draft.Objectives.ToArray();
        Retarget();
    }

    /// <summary>Keeps the target of each excess just below what the leg's best schedule has reached.</summary>
    private void Retarget()
    {
        var hasMoved = false;
        for (var k = 0; k < targets.Length; k++)
        {
            if (placer.Criteria.ExcessOf(k) != Criteria.None && compass.TargetBelow(k, best[k]) is var target
                && target != targets[k])
            {
                (targets[k], hasMoved) = (target, true);
            }
        }

        if (hasMoved)
        {
            ApplyTargets();
            placer.Draft.MeasureAll();
        }
    }

    private void ApplyTargets()
    {
        foreach (var k in Enumerable.Range(0, targets.Length).Where(k => placer.Criteria.ExcessOf(k) != Criteria.None))
        {
            placer.Draft.Kernel.SetTarget(placer.Criteria.ExcessOf(k), targets[k]);
        }
    }

    private void Record()
    {
        var draft = placer.Draft;
        draft.OfferTo(bench);
        if (draft.IsFeasible && placer.Aim.Cost(draft.Objectives) < placer.Aim.Cost(best))
        {
            draft.Objectives.CopyTo(best);
        }
    }

    private struct Walk(GeneralLandscape landscape, double temperature, Effort effort) : IWalk
    {
        private double cost = landscape.placer.Aim.Cost(landscape.placer.Draft.Totals);
        private double proposed;

        /// <summary>No temperature would let a block be broken, so such a move must not raise it.</summary>
        public double Propose(double tolerance)
        {
            var rise = (proposed = landscape.moves.Propose(temperature, effort)) - cost;
            return landscape.placer.Aim.IsBreach(rise) ? rise : landscape.thermostat.Note(rise, tolerance);
        }

        public void Accept()
        {
            landscape.moves.Accept();
            if (proposed != cost)
            {
                cost = proposed;
                landscape.Record();
            }
        }

        public readonly void Reject() => landscape.moves.Reject();
    }
}
