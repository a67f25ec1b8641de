using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Anneals the job order of a hybrid flow shop for the makespan. Each lane decodes one random insertion or swap, and the best of
/// them is the proposal. Shops differ much in which direction decodes better, so each cycle takes that of the best so far, once
/// both have had a short one.
/// </summary>
internal sealed class JobOrderAnnealing : AnnealingState
{
    private const int Lanes = StageDecoder.Lanes;
    private static readonly double Hot = Tune.Of("shot", 0.15), Cold = Tune.Of("scold", 0.03), TrialShare = Tune.Of("strial", 0.06), SwapShare = Tune.Of("sswap", 0.5);
    private static readonly double EndWeight = Tune.Of("send", 0.8), NearShare = Tune.Of("snear", 0.5);

    /// <summary>The operations decoded in an evaluation, and in a sweep.</summary>
    private const int OperationsPerEvaluation = 150, OperationsPerSweep = 400_000;

    private readonly SearchContext context;
    private readonly GraphTables graph;
    private readonly StageTables tables;
    private readonly StageDecoder decoder;
    private readonly int[] order;

    // By lane: the move's two positions, whether it is a swap as a mask, and what came of it.
    private readonly int[] froms = new int[Lanes], tos = new int[Lanes], swaps = new int[Lanes];
    private readonly int[] makespans = new int[Lanes], sumsOfEnds = new int[Lanes];

    /// <summary>By direction: the best makespan, and its order.</summary>
    private readonly int[] bests = [int.MaxValue, int.MaxValue];
    private readonly int[][] bestOrders;
    private int direction;
    private double cost;

    public JobOrderAnnealing(SearchContext context)
    {
        this.context = context;
        graph = GraphTables.Of(context.Problem);
        tables = StageTables.Of(context.Problem);
        decoder = new(tables);
        order = context.Rng.Permutation(tables.Jobs);
        bestOrders = [[.. order], [.. order]];
    }

    public static bool Supports(Problem problem) => problem.Shop.Features == StageTables.Supported
        && problem.Instance.Objectives is [Objective.Makespan] && problem.Shop.JobCount > 1 && StageTables.Of(problem).IsHybridFlow;

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        direction = cycle < bests.Length ? cycle : bests[1] < bests[0] ? 1 : 0;
        bestOrders[direction].CopyTo(order, 0);
        cost = double.MaxValue;
        return new(cycle < bests.Length ? TrialShare : 1, Evaluations: double.MaxValue, Hot, Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var moves = 1 + (OperationsPerSweep / (Lanes * graph.Count));
        var walk = new Walk(this);
        Annealer<Metropolis>.Run(ref walk, heat * graph.MeanDuration, context.Rng, moves);
        if (!context.Front.Covers([bests[direction]]))
        {
            context.Offer(context.Problem.Evaluate(ToSchedule(bestOrders[direction])));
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
            var reach = rng.Chance(NearShare) ? Math.Min(order.Length - 1, 10) : order.Length - 1;
            froms[lane] = rng.Next(order.Length);
            tos[lane] = (froms[lane] + order.Length + ((rng.Chance(0.5) ? 1 : -1) * rng.Between(1, reach))) % order.Length;
            swaps[lane] = rng.Chance(SwapShare) ? -1 : 0;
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
                var job = Vector.ConditionalSelect(takesNext, new(order[Math.Min(position + 1, order.Length - 1)]), new Vector<int>(order[position]));
                rows[(position * width) + chunk] = Vector.ConditionalSelect(takesPrevious, new(order[Math.Max(position - 1, 0)]), job);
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

    /// <summary>The makespan is flat for most moves. The mean end of the last machines gives it a slope.</summary>
    private double CostOf(int lane) => ((1 - EndWeight) * makespans[lane])
        + (EndWeight * sumsOfEnds[lane] / tables.Machines[direction == 1 ? 0 : ^1].Length);

    private struct Walk(JobOrderAnnealing chain) : IWalk
    {
        private int best;

        public double Propose(double tolerance)
        {
            chain.DrawLanes();
            chain.decoder.Decode(chain.direction == 1, chain.makespans, chain.sumsOfEnds);
            best = 0;
            for (var lane = 1; lane < Lanes; lane++)
            {
                best = chain.CostOf(lane) < chain.CostOf(best) ? lane : best;
            }

            return chain.CostOf(best) - chain.cost;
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

            chain.cost = chain.CostOf(best);
            if (chain.makespans[best] < chain.bests[chain.direction])
            {
                chain.bests[chain.direction] = chain.makespans[best];
                order.CopyTo(chain.bestOrders[chain.direction], 0);
            }
        }

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) =>
            chain.decoder.DecodeOne(chain.order, chain.direction == 1) == chain.makespans[best];
    }
}
