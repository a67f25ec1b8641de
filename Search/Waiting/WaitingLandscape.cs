using OrleansSched.Search.Annealing;
using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Waiting;

/// <summary>
/// Annealing over orders and waits together, with the aims of a general chain. Between its sweeps, and before the first of a leg,
/// whole lines are timed afresh: that makes the long jumps, to another night or shift, which small moves seldom find.
/// </summary>
internal sealed class WaitingLandscape : Landscape
{
    /// <summary>The shares of moves that only shift, of uphill moves that pass at full heat, and of work for retiming.</summary>
    private const double ShiftShare = 0.15, ClimbShare = 0.1, RetimingShare = 0.06;

    /// <summary>The operations that a leg must be able to time, for each job, to recover from full heat.</summary>
    private const double WorkToRecover = 30_000;

    /// <summary>How much longer a leg is than one without waits, whose moves cost less.</summary>
    private const double Patience = 4;

    private const int MovesPerSweep = 64;

    private readonly Workbench bench;
    private readonly double rate;
    private readonly Placer placer;
    private readonly Compass compass;
    private readonly Itinerary itinerary;
    private readonly WaitingMoves moves;
    private readonly Timetable table;
    private readonly Thermostat thermostat = new(ClimbShare);

    /// <summary>The objectives of the leg's best schedule.</summary>
    private long[] best = [];

    /// <summary>The lines that are yet to be timed for this leg's aim.</summary>
    private int untimed;

    /// <summary>The work that retiming has had beyond its share.</summary>
    private double debt;
    private int turn;
    private bool isFresh;

    /// <param name="bench">A workbench that holds a schedule.</param>
    /// <param name="island">The island's place.</param>
    /// <param name="rate">The evaluations to charge for each operation timed.</param>
    public WaitingLandscape(Workbench bench, IslandPlace island, double rate)
    {
        (this.bench, this.rate, placer) = (bench, rate, new Placer(bench));
        (compass, moves) = (new Compass(bench, placer), new WaitingMoves(bench, placer));
        (itinerary, table) = (new Itinerary(bench, compass, island), moves.Table);
    }

    public override Leg Begin(int leg, Effort effort)
    {
        if (leg == 0)
        {
            placer.Draft.Load(bench.Front.Solutions[0].Schedule);
            compass.Calibrate(effort);
        }

        // The objectives that rank before any gain from waits are the kernels' business, and only bound the aim here.
        var ranked = WaitingWorth.RankedBefore(bench.Problem);
        (var plan, isFresh) = itinerary.Plan(turn++);
        while (ranked > 0 && placer.Aim.Penalties[ranked - 1] == 0)
        {
            (plan, isFresh) = itinerary.Plan(turn++);
        }

        StartFrom((isFresh ? bench.Rng.Pick(bench.Front.Solutions) : compass.BestOf(bench.Front.Solutions))!);
        Improve(moves.Lean());
        untimed = bench.Shop.LineCount;

        // A schedule that is heated for longer than it has time to recover from only loses what the kernels found.
        var forEachJob = plan.Share * Affordable(effort) / bench.Shop.JobCount;
        var heat = Math.Clamp(forEachJob / WorkToRecover, 0.02, 1);
        return new(plan.Share, Patience * plan.Evaluations, heat * plan.Hot, heat * plan.Cold / 5);
    }

    public override void Sweep(double heat, Effort effort)
    {
        if (untimed > 0 || debt <= 0)
        {
            // Where one schedule is sought, the best known must get its best waits before any other is tried.
            Improve(untimed > 0
                ? moves.Retime(--untimed, keepsBounds: !bench.Problem.Goal.SeeksFront)
                : moves.Retime(bench.Rng.Next(bench.Shop.LineCount)));
            debt = Math.Max(0, debt) + table.Work;
        }
        else
        {
            var temperature = thermostat.Begin(heat, compass.Unit);
            var walk = new Walk(this);
            Annealer<Metropolis>.Run(ref walk, temperature, bench.Rng, MovesPerSweep);
            thermostat.End(heat);
            compass.AdaptPenalties(table.Totals);
            debt -= RetimingShare * table.Work;
        }

        Retarget();
        table.Charge(effort, rate);
    }

    public override void Welcome(IReadOnlyList<Solution> immigrants)
    {
        var immigrant = isFresh ? null : compass.BestOf(immigrants.Where(bench.Front.Holds));
        if (immigrant is not null && placer.Aim.Cost(immigrant.Values) < placer.Aim.Cost(best))
        {
            StartFrom(immigrant);
            table.Work = 0;
        }
    }

    public override void Persist(Tape tape)
    {
        compass.Persist(tape);
        thermostat.Persist(tape);
        tape.Sync(ref best);
        tape.Sync(ref untimed);
        tape.Sync(ref debt);
        tape.Sync(ref turn);
        tape.Sync(ref isFresh);
        var current = tape.IsRestoring ? null! : table.ToSolution();
        tape.Sync(ref current);
        if (tape.IsRestoring)
        {
            table.Load(current.Schedule);
            Retarget();
            table.Work = 0;
        }
    }

    /// <summary>About how many operations the budget lets this chain time.</summary>
    private double Affordable(Effort effort) => (effort.Part.To - effort.Part.From)
        * ((effort.Budget.Evaluations / rate) ?? (effort.Budget.Time?.TotalSeconds * Timetable.OperationsPerSecond) ?? 1e9);

    private void StartFrom(Solution solution)
    {
        table.Load(solution.Schedule);
        best = [.. solution.Values];
        Retarget();
    }

    private void Improve(bool isValid)
    {
        if (isValid)
        {
            table.OfferTo(bench);
        }

        if (isValid && placer.Aim.Cost(table.Totals) <= placer.Aim.Cost(table.Kept))
        {
            Keep();
        }
        else
        {
            table.Undo();
        }
    }

    private void Keep()
    {
        table.Keep();
        if (placer.Aim.Cost(table.Objectives) < placer.Aim.Cost(best))
        {
            table.Objectives.CopyTo(best);
        }
    }

    private void Retarget()
    {
        for (var k = 0; k < best.Length; k++)
        {
            if (placer.Criteria.ExcessOf(k) != Criteria.None)
            {
                table.SetTarget(k, compass.TargetBelow(k, best[k]));
            }
        }
    }

    private struct Walk(WaitingLandscape landscape) : IWalk
    {
        private readonly Timetable table = landscape.table;
        private double cost = landscape.placer.Aim.Cost(landscape.table.Totals);
        private double proposed;

        public double Propose(double tolerance)
        {
            if (!landscape.moves.Small(ShiftShare))
            {
                return double.PositiveInfinity;
            }

            // What is too dear for this aim may suit another. With more objectives, asking the front costs more than that brings.
            var rise = (proposed = landscape.placer.Aim.Cost(table.Totals)) - cost;
            var isTradeOff = table.Objectives.Length == 2 && !Goal.WeaklyDominates(table.Kept[..2], table.Objectives);
            if (isTradeOff || (rise <= tolerance && rise != 0))
            {
                table.OfferTo(landscape.bench);
            }

            return landscape.thermostat.Note(rise, tolerance);
        }

        public void Accept()
        {
            landscape.Keep();
            cost = proposed;
        }

        public readonly void Reject() => table.Undo();
    }
}
