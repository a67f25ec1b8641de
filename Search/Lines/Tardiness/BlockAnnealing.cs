using System.Diagnostics;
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
    private const int MovesPerSweep = 1024;

    private double unit;

    public override void Sweep(double heat, EpochBudget budget)
    {
        var walk = new Walk(Line, Rng, HasSetups ? 16 : 1);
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
        var block = double.CreateTruncating(Line.Clocks[Line.Count]) / jobs;
        var weight = Line.Weights.Sum(double.CreateTruncating) / jobs;
        unit = (0.02 * SetupSpread * double.CreateTruncating(Line.LateWeights[Line.Count])) + (0.2 * block * weight);
        return new CoolingCycle(1, 100 * jobs * jobs * jobs, Hot: 0.5, Cold: 0.02);
    }

    private struct Walk(BlockMoveLine<T, TLanes> line, Rng rng, int longestRun) : IWalk
    {
        private int a;
        private int b;
        private int c;
        private int d;
        private long costBefore;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Propose(double tolerance)
        {
            // Short runs and short distances come up most often.
            var bits = rng.NextBits();
            var more = rng.NextBits();
            var run = 1 + Skewed((uint)(bits >> 16), Math.Min(longestRun, line.Count - 1));
            var distance = 1 + Skewed((uint)(more >> 32), Math.Min(line.Count - run, (bits & 8) == 0 ? 100 : int.MaxValue));
            a = Rng.Below((uint)more, line.Count - run - distance + 1);
            d = a + run + distance;
            var other = (bits & 3) == 0 ? Math.Min(distance, run) : distance;
            (b, c) = (bits & 4) == 0 ? (a + run, d - other) : (a + other, d - run);

            // A move that changes nothing still costs an update, and among jobs with much slack most moves are such.
            var change = line.PriceExchange(a, b, c, d, (long)tolerance);
            return change != 0 || (bits & 0xF0) == 0 ? change : double.MaxValue;
        }

        public void Accept()
        {
            NoteCost();
            line.Exchange(a, b, c, d);
        }

        public readonly void Reject()
        {
        }

        public readonly bool ChangedAsPredicted(double rise) => (double)(line.RecomputeCost() - costBefore) == rise;

        [Conditional("DEBUG")]
        private void NoteCost() => costBefore = line.Cost;

        /// <summary>A number below the bound, as the product of two uniform fractions.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int Skewed(uint bits, int bound) => Rng.Below((bits >> 16) * (bits & 0xFFFF), bound);
    }
}
