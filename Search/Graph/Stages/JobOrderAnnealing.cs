using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Anneals the job order of a hybrid flow shop for the makespan. Each lane prices one random insertion or swap, and the best of
/// them is the proposal. An order is priced by decoding it, or by a <see cref="FluidEstimate"/>. Shops differ much in which
/// direction decodes better, so each direction has a short cycle, and the last takes the better.
/// </summary>
internal sealed class JobOrderAnnealing : AnnealingState
{
    private const int Lanes = StageDecoder.Lanes;

    /// <summary>The temperatures in mean durations, for decoded orders and for estimated ones, whose changes are finer.</summary>
    private const double Hot = 0.15, Cold = 0.03, FluidHot = 0.05, FluidCold = 0.004;

    /// <summary>The shares of the budget for trying a direction, for the better one, and for estimated orders.</summary>
    private const double TrialShare = 0.05, MainShare = 0.25, FluidShare = 0.15;

    /// <summary>
    /// The makespan is flat for most moves. The mean end of the last machines, with this weight, gives it a slope.
    /// </summary>
    private const double EndWeight = 0.8;

    /// <summary>Half of the moves go no further than this.</summary>
    private const int NearReach = 10;

    /// <summary>The operations decoded in an evaluation, and in a sweep.</summary>
    private const int OperationsPerEvaluation = 80, OperationsPerSweep = 400_000;

    private readonly SearchContext context;
    private readonly GraphTables graph;
    private readonly StageTables tables;
    private readonly StageDecoder decoder;
    private readonly FluidEstimate? fluid;
    private readonly double[] costs = new double[Lanes];
    private readonly int[] order;

    // By lane: the move's two positions, whether it is a swap as a mask, and what came of it.
    private readonly int[] froms = new int[Lanes], tos = new int[Lanes], swaps = new int[Lanes];
    private readonly int[] makespans = new int[Lanes], sumsOfEnds = new int[Lanes];

    /// <summary>By direction: the best makespan, and its order.</summary>
    private readonly int[] bests = [int.MaxValue, int.MaxValue];
    private readonly int[][] bestOrders;
    private int direction;
    private double cost;

    public JobOrderAnnealing(SearchContext context, bool isFluid)
    {
        this.context = context;
        graph = GraphTables.Of(context.Problem);
        tables = StageTables.Of(context.Problem);
        decoder = new(tables);
        fluid = isFluid ? new(tables, graph.MeanDuration) : null;
        order = [.. Enumerable.Range(0, tables.Jobs)];
        bestOrders = [[.. order], [.. order]];
    }

    /// <summary>The cycles that it needs.</summary>
    public int Cycles => fluid is null ? bests.Length + 1 : 1;

    public static bool Supports(Problem problem) => problem.Shop.Features == StageTables.Supported
        && problem.Instance.Objectives is [Objective.Makespan] && problem.Shop.JobCount > 1
        && StageTables.Of(problem).IsHybridFlow;

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        direction = cycle < bests.Length ? cycle : bests[1] < bests[0] ? 1 : 0;
        bestOrders[direction].CopyTo(order, 0);
        cost = double.MaxValue;
        return fluid is null
            ? new(cycle < bests.Length ? TrialShare : MainShare, Evaluations: double.MaxValue, Hot, Cold)
            : new(FluidShare, Evaluations: double.MaxValue, FluidHot, FluidCold);
    }

    /// <summary>The schedule of the best decoded order, or of the last estimated one.</summary>
    public Schedule BestSchedule() => ToSchedule(fluid is null ? bestOrders[direction] : order);

    public override void Sweep(double heat, EpochBudget budget)
    {
        var moves = 1 + (OperationsPerSweep / (Lanes * graph.Count));
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, heat * graph.MeanDuration, context.Rng, moves);
        if (fluid is null && !context.Front.Covers([bests[direction]]))
        {
            context.Offer(context.Problem.Evaluate(BestSchedule()));
        }

        budget.Spend(1 + ((long)moves * Lanes * graph.Count / OperationsPerEvaluation));
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref direction);
        serializer.Sync(ref cost);
        serializer.Fixed(order.AsSpan());
        serializer.Fixed(bests.AsSpan());
        serializer.Fixed(bestOrders[0].AsSpan());
        serializer.Fixed(bestOrders[1].AsSpan());
    }

    private Schedule ToSchedule(int[] jobs)
    {
        List<int>[] sequences = [.. graph.Machines.Select(_ => new List<int>())];
        decoder.DecodeOne(jobs, direction == 1, sequences);
        return tables.ToSchedule(sequences, direction == 1);
    }

    /// <summary>Draws a move for each lane, and writes the orders that they give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawLanes()
    {
        var rng = context.Rng;
        var orders = decoder.Orders;
        var rows = MemoryMarshal.Cast<int, Vector<int>>(orders);
        var width = Lanes / Vector<int>.Count;
        for (var lane = 0; lane < Lanes; lane++)
        {
            var reach = rng.Chance(0.5) ? Math.Min(order.Length - 1, NearReach) : order.Length - 1;
            froms[lane] = rng.Next(order.Length);
            tos[lane] = (froms[lane] + order.Length + ((rng.Chance(0.5) ? 1 : -1) * rng.Between(1, reach))) % order.Length;
            swaps[lane] = rng.Chance(0.5) ? -1 : 0;
        }

        for (var chunk = 0; chunk < width; chunk++)
        {
            var from = new Vector<int>(froms, chunk * Vector<int>.Count);
            var to = new Vector<int>(tos, chunk * Vector<int>.Count);
            var isInsertion = ~new Vector<int>(swaps, chunk * Vector<int>.Count);
            for (var position = 0; position < order.Length; position++)
            {
                var here = new Vector<int>(position);
                var takesNext = Vector.GreaterThanOrEqual(here, from) & Vector.LessThan(here, to) & isInsertion;
                var takesPrevious = Vector.GreaterThan(here, to) & Vector.LessThanOrEqual(here, from) & isInsertion;
                Vector<int> next = new(order[Math.Min(position + 1, order.Length - 1)]);
                Vector<int> previous = new(order[Math.Max(position - 1, 0)]);
                var job = Vector.ConditionalSelect(takesNext, next, new Vector<int>(order[position]));
                rows[(position * width) + chunk] = Vector.ConditionalSelect(takesPrevious, previous, job);
            }
        }

        for (var lane = 0; lane < Lanes; lane++)
        {
            orders[(tos[lane] * Lanes) + lane] = order[froms[lane]];
            if (swaps[lane] != 0)
            {
                orders[(froms[lane] * Lanes) + lane] = order[tos[lane]];
            }
        }
    }

    private void PriceLanes()
    {
        if (fluid is not null)
        {
            fluid.Estimate(decoder.Orders, costs);
            return;
        }

        decoder.Decode(direction == 1, makespans, sumsOfEnds);
        var machines = Math.Min(tables.Jobs, tables.Machines[direction == 1 ? 0 : ^1].Length);
        for (var lane = 0; lane < Lanes; lane++)
        {
            costs[lane] = ((1 - EndWeight) * makespans[lane]) + (EndWeight * sumsOfEnds[lane] / machines);
        }
    }

    /// <summary>Whether the present order has the price of a lane.</summary>
    private bool IsPricedAs(int lane)
    {
        if (fluid is null)
        {
            return decoder.DecodeOne(order, direction == 1) == makespans[lane];
        }

        var again = new double[Lanes];
        fluid.Estimate([.. order.SelectMany(job => Enumerable.Repeat(job, Lanes))], again);
        return again[0] == costs[lane];
    }

    private struct Walk(JobOrderAnnealing chain) : IWalk
    {
        private int best;

        public double Propose(double tolerance)
        {
            chain.DrawLanes();
            chain.PriceLanes();
            best = 0;
            for (var lane = 1; lane < Lanes; lane++)
            {
                best = chain.costs[lane] < chain.costs[best] ? lane : best;
            }

            return chain.costs[best] - chain.cost;
        }

        public readonly void Accept()
        {
            var order = chain.order;
            var from = chain.froms[best];
            var to = chain.tos[best];
            if (chain.swaps[best] != 0)
            {
                (order[from], order[to]) = (order[to], order[from]);
            }
            else
            {
                Segments.Move(order, from, to);
            }

            chain.cost = chain.costs[best];
            if (chain.fluid is null && chain.makespans[best] < chain.bests[chain.direction])
            {
                chain.bests[chain.direction] = chain.makespans[best];
                order.CopyTo(chain.bestOrders[chain.direction], 0);
            }
        }

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) => chain.IsPricedAs(best);
    }
}
