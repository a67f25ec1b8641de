using System.Numerics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Annealing by moving and swapping runs of jobs, which keeps their short setups together. Heat is a temperature in units of what
/// a short delay costs.
/// </summary>
internal sealed class BlockAnnealing<T, TLanes>(SearchContext context) : BlockMoveState<T, TLanes>(context)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>The moves at one temperature. They are cheap, so a step needs many to spread its own cost.</summary>
    private const int MovesPerSweep = 1024;

    /// <summary>The longest block that moves where there are setups. Without them a block has nothing to keep together.</summary>
    private const int LongestBlock = 16;

    /// <summary>Half of the moves go no further than this, because a far move seldom passes.</summary>
    private const int NearDistance = 100;

    /// <summary>The unit of heat: these shares of the costs of a longer setup and of two jobs in the wrong order.</summary>
    private const double SetupShare = 0.02, OrderShare = 0.2;

    /// <summary>A cycle lasts this · n³ evaluations, which on so many jobs is seldom less than the budget.</summary>
    private const double CycleLength = 100;

    /// <summary>Cool enough at first to keep the outline of the constructed order, and nearly a descent at last.</summary>
    private const double Hot = 0.5, Cold = 0.02;

    private double unit;

    public override void Sweep(double heat, EpochBudget budget)
    {
        var walk = new Walk(Line, Rng, HasSetups ? LongestBlock : 1);
        Annealer<Metropolis>.Run(ref walk, heat * unit, Rng, MovesPerSweep);
        OfferIfBest();
        budget.Spend(MovesPerSweep);
    }

    public override void Persist(StateSerializer serializer)
    {
        base.Persist(serializer);
        serializer.Sync(ref unit);
    }

    protected override CoolingCycle Plan(int cycle)
    {
        // A longer setup delays every late job after it; a wrong order delays one job by another.
        var jobs = (double)Line.Count;
        var operation = double.CreateTruncating(Line.Clocks[Line.Count]) / jobs;
        var weight = Line.Weights.Sum(double.CreateTruncating) / jobs;
        var lateWeight = double.CreateTruncating(Line.LateWeights[Line.Count]);
        unit = (SetupShare * SetupSpread * lateWeight) + (OrderShare * operation * weight);
        return new CoolingCycle(Share: 1, CycleLength * jobs * jobs * jobs, Hot, Cold);
    }

    private struct Walk(BlockMoveLine<T, TLanes> line, Rng rng, int longestRun) : IWalk
    {
        // The random bits that decide each case, which holds if all are 0: 1 in 4, 1 in 2, 1 in 2, and 1 in 16.
        private const ulong SwapBits = 0x3, ForwardBit = 0x4, NearBit = 0x8, NeutralBits = 0xF0;

        // The blocks [a, b) and [c, d) that trade places.
        private int a;
        private int b;
        private int c;
        private int d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Propose(double tolerance)
        {
            // Short runs and short distances come up most often.
            var bits = rng.NextBits();
            var more = rng.NextBits();
            var run = 1 + Skewed((uint)(bits >> 16), Math.Min(longestRun, line.Count - 1));
            var reach = (bits & NearBit) == 0 ? NearDistance : int.MaxValue;
            var distance = 1 + Skewed((uint)(more >> 32), Math.Min(line.Count - run, reach));
            a = Rng.Below((uint)more, line.Count - run - distance + 1);
            d = a + run + distance;
            var other = (bits & SwapBits) == 0 ? Math.Min(distance, run) : distance;
            var isForward = (bits & ForwardBit) == 0;
            b = a + (isForward ? run : other);
            c = d - (isForward ? other : run);

            // A move that changes nothing still costs an update, and among jobs with much slack most moves are such.
            var change = line.PriceExchange(a, b, c, d, (long)tolerance);
            return change != 0 || (bits & NeutralBits) == 0 ? change : double.MaxValue;
        }

        public readonly void Accept() => line.Exchange(a, b, c, d);

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) => line.RecomputeLastChange() == rise;

        /// <summary>A number below the bound, as the product of two uniform fractions.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Skewed(uint bits, int bound) => Rng.Below((bits >> 16) * (bits & 0xFFFF), bound);
    }
}
