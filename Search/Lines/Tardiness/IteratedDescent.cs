using System.Numerics;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Iterated local search by block moves and swaps over a pool of local optima: each descent begins from a perturbation of one
/// or a crossover of two. Heat is how far apart the pool keeps them, as a share of the jobs.
/// </summary>
internal sealed class IteratedDescent<T, TLanes> : BlockMoveState<T, TLanes>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
{
    /// <summary>The first pool is small, so that an easy instance converges soon. Each later one is larger by a factor.</summary>
    private const double FirstPool = 12, PoolGrowth = 2.5;

    /// <summary>A larger pool would not converge in a usual budget, and each newcomer is compared with every member.</summary>
    private const int LargestPool = 120;

    /// <summary>Keeps the power of the growth within an int. The largest pool is reached well before.</summary>
    private const int MostGrowths = 8;

    /// <summary>A cycle lasts this · pool size · n³ · min(n, cap) evaluations, to give each member many descents.</summary>
    private const double CycleLength = 0.6, CycleLengthCap = 60;

    /// <summary>The distance between members, as a share of the jobs: diverse at first, then closing in on the best.</summary>
    private const double FirstDistance = 0.4, LastDistance = 0.15;

    /// <summary>A perturbation stays small, so that the descent after it is short: few blocks, each at most n / 4 long.</summary>
    private const int MostKicks = 2, LongestKick = 15, KickParts = 4;

    /// <summary>Crossover makes most starts. Perturbations bring in the successions that no member has.</summary>
    private const double CrossShare = 0.8;

    /// <summary>The mean setup time that a move may add, as a share of the spread. Less is faster, but misses more.</summary>
    private const double SetupFilter = 0.1;

    /// <summary>The evaluations of a step, which keep it short; and what a position costs besides its candidates.</summary>
    private const int EvaluationsPerSweep = 60_000, PositionOverhead = 4;

    /// <summary>With setups, swaps seldom gain, and only this share of the descents tries them.</summary>
    private const double SwapShare = 0.1;

    private readonly BlockMoveDescent<T, TLanes> descent;
    private readonly ElitePool pool = new();
    private readonly bool[] isKept;

    // The descent: where it looks next, and at how many places it must still fail.
    private int position;
    private int placesLeft;
    private bool triesSwaps;

    public IteratedDescent(SearchContext context)
        : base(context)
    {
        descent = new(Line);
        isKept = new bool[Line.Count];
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        long priced = 1;
        while (priced < EvaluationsPerSweep)
        {
            priced += PositionOverhead;
            if (placesLeft == 0)
            {
                OfferIfBest();
                pool.Consider(Line.Jobs, Line.Cost, (int)(heat * Line.Count));
                Restart();
            }

            position = (position + 1) % Line.Count;
            var hasImproved = descent.ImproveByRuns(position, ref priced)
                || (triesSwaps && descent.ImproveBySwap(position, ref priced));
            placesLeft = hasImproved ? Line.Count : placesLeft - 1;
        }

        OfferIfBest();
        budget.Spend(priced);
    }

    public override void Persist(StateSerializer serializer)
    {
        base.Persist(serializer);
        pool.Persist(serializer);
        serializer.Sync(ref position);
        serializer.Sync(ref placesLeft);
        serializer.Sync(ref triesSwaps);
        descent.MostAddedSetup = T.CreateTruncating(serializer.Pass(long.CreateTruncating(descent.MostAddedSetup)));
    }

    protected override CoolingCycle Plan(int cycle)
    {
        // Restarts with a growing population: easy instances end soon, and hard ones get longer cycles.
        var size = Math.Min(LargestPool, (int)(FirstPool * PortableMath.Pow(PoolGrowth, Math.Min(cycle, MostGrowths))));
        pool.Reset(size);
        if (cycle > 0)
        {
            Load(Rng.Permutation(Line.Count));
        }

        double jobs = Line.Count;
        var evaluations = CycleLength * size * jobs * jobs * jobs * Math.Min(jobs, CycleLengthCap);
        return new CoolingCycle(Share: 1, evaluations, FirstDistance, LastDistance);
    }

    protected override void Load(ReadOnlySpan<int> sequence)
    {
        base.Load(sequence);
        placesLeft = Line.Count;
        triesSwaps = true;
    }

    /// <summary>Chooses where the next descent begins.</summary>
    private void Restart()
    {
        if (!pool.IsFull && Rng.Chance(0.5))
        {
            Rng.Shuffle(Line.Jobs);
        }
        else
        {
            var mother = Rng.Pick(pool.Sequences);
            var father = Rng.Pick(pool.Sequences);
            mother.CopyTo(Line.Jobs);
            if (mother != father && Rng.Chance(CrossShare))
            {
                Cross(father);
            }
            else
            {
                Kick();
            }
        }

        Line.Update(0);
        descent.MostAddedSetup = T.CreateSaturating(SetupFilter * SetupSpread * Rng.Exponential());
        position = Rng.Next(Line.Count);
        placesLeft = Line.Count;
        triesSwaps = !HasSetups || Rng.Chance(SwapShare);
    }

    /// <summary>Linear order crossover: the jobs inside a stretch, or those outside it, take the father's order.</summary>
    private void Cross(int[] father)
    {
        var jobs = Line.Jobs;
        var one = Rng.Next(jobs.Length);
        var other = Rng.Next(jobs.Length);
        var from = Math.Min(one, other);
        var to = Math.Max(one, other) + 1;
        var inside = Rng.Chance(0.5);
        for (var k = 0; k < jobs.Length; k++)
        {
            isKept[jobs[k]] = (k >= from && k < to) != inside;
        }

        var place = inside ? from : 0;
        foreach (var job in father)
        {
            place = !inside && place == from ? to : place;
            if (!isKept[job])
            {
                jobs[place++] = job;
            }
        }
    }

    /// <summary>A double bridge: swaps blocks that are apart, which no single move of the descent undoes.</summary>
    private void Kick()
    {
        var count = Line.Count;
        for (var kicks = Rng.Between(1, MostKicks); kicks > 0; kicks--)
        {
            var longest = Math.Clamp(count / KickParts, 1, LongestKick);
            var first = Rng.Between(1, longest);
            var second = Rng.Between(1, longest);
            var between = Rng.Next(1 + (int)(Rng.NextDouble() * (count - first - second + 1)));
            between = Math.Min(between, count - first - second);
            var a = Rng.Next(count - first - second - between + 1);
            Segments.Exchange(Line.Jobs, a, a + first, a + first + between, a + first + between + second);
        }
    }
}
