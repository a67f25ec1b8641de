using System.Diagnostics;
using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;
using static OrleansSched.Search.Lines.OnTimeLine;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Moves that keep the number of on-time jobs. The cost is in ticks: energy at a price, plus the worst lateness. So a speed
/// is worth what its time is worth, as in a knapsack's linear relaxation, and slack has a value before it is used.
/// </summary>
/// <param name="line">The jobs.</param>
/// <param name="rng">The search's generator.</param>
/// <param name="levels">The machine's speed levels.</param>
/// <param name="ticksPerEnergy">The price.</param>
/// <param name="band">Lateness weighs nothing this far below 0, and double this far above.</param>
/// <param name="onPunctual">Called after each move that leaves every job on time.</param>
internal struct OnTimeWalk(OnTimeLine line, Rng rng, int levels, double ticksPerEnergy, double band, Action onPunctual) : IWalk
{
    /// <summary>The longest block that moves. Longer ones keep more setups together, but seldom fit elsewhere.</summary>
    private const int LongestRun = 12;

    /// <summary>Of 8 moves, 1 changes a speed, 2 replace a job, and the rest reorder, which is what finds short setups.</summary>
    private const ulong Draws = 8, ReplaceDraws = 3;

    private readonly double curvature = 1 / (2 * band);
    private Kind kind;
    private int a;
    private int b;
    private int c;
    private int level;
    private double costBefore;

    private enum Kind
    {
        Rotate,
        Replace,
        Respeed,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Propose(double tolerance)
    {
        var draw = rng.NextBits();
        var allowed = tolerance + Penalty(line.Worst);
        kind = draw % Draws == 0 && levels > 1 ? Kind.Respeed
            : draw % Draws < ReplaceDraws && line.Count < line.Jobs.Length ? Kind.Replace
            : Kind.Rotate;
        a = Rng.Below((uint)(draw >> 32), line.Count);
        var cost = kind == Kind.Rotate ? Rotate(allowed) : kind == Kind.Replace ? Replace(allowed) : Respeed();
        return cost - allowed + tolerance;
    }

    public void Accept()
    {
        NoteCost();
        var jobs = line.Jobs.AsSpan();
        if (kind == Kind.Rotate)
        {
            Segments.Exchange(jobs, a, b, b, c);
        }
        else if (kind == Kind.Replace)
        {
            (jobs[a], jobs[c]) = (jobs[c], jobs[a]);
            line.Levels[jobs[a]] = level;
            Segments.Move(jobs, a, b > a ? b - 1 : b);
        }
        else
        {
            line.Levels[jobs[a]] = level;
        }

        line.Update();
        if (line.Worst <= 0)
        {
            onPunctual();
        }
    }

    public readonly void Reject()
    {
    }

    /// <summary>Accepting a move has timed the whole line again.</summary>
    public readonly bool ChangedAsPredicted(double rise) => Rounding.IsChange(costBefore, Cost(), rise);

    [Conditional("DEBUG")]
    private void NoteCost() => costBefore = Cost();

    private readonly double Cost() => (ticksPerEnergy * line.Surcharge) + Penalty(line.Worst);

    /// <summary>L + L² / (2·band) within the band; constant below it, and of slope 2 above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Penalty(double late)
    {
        var near = double.MaxNative(-band, double.MinNative(band, late));
        return near + (near * near * curvature) + (2 * double.MaxNative(0, late - band));
    }

    /// <summary>The runs [a, b) and [b, c) trade places; one of them is short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rotate(double allowed)
    {
        var bits = rng.NextBits();
        var run = 1 + Rng.Below((uint)(bits & 0xFFFF) * (uint)((bits >> 16) & 0xFFFF), LongestRun);
        var other = Rng.Below((uint)(bits >> 32), line.Count);
        c = Math.Max(a, other) + 1;
        a = Math.Min(a, other);
        if (c - a <= run)
        {
            return double.MaxValue;
        }

        b = (bits & (1L << 32)) == 0 ? a + run : c - run;
        var second = line.Shift(b, line.At(a - 1), line.Clock(a));
        var first = line.Shift(a, line.Jobs[c - 1], line.Clock(c) + second);
        var worst = Larger(line.WorstBefore(a), line.WorstFrom(c) + line.Shift(c, line.Jobs[b - 1], line.Clock(b) + first));
        return Penalty(worst) > allowed
            ? double.MaxValue
            : Penalty(Larger(worst, Larger(line.WorstIn(a, b) + first, line.WorstIn(b, c) + second)));
    }

    /// <summary>
    /// The job at a goes late, and the late job at c comes in before position b at the speed that suits the price.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Replace(double allowed)
    {
        var bits = rng.NextBits();
        c = line.Count + Rng.Below((uint)bits, line.Jobs.Length - line.Count);
        b = (bits & (1L << 32)) == 0 ? a : Rng.Below((uint)(bits >> 32), line.Count + 1);
        b = b == a + 1 ? a : b;
        var leaving = line.Jobs[a];
        var coming = line.Jobs[c];
        var least = double.MaxValue;
        for (var candidate = 0; candidate < levels; candidate++)
        {
            var cost = line.Duration(coming, candidate) + (ticksPerEnergy * line.SurchargeOf(coming, candidate));
            if (cost < least)
            {
                least = cost;
                level = candidate;
            }
        }

        var energy = ticksPerEnergy * (line.SurchargeOf(coming, level) - line.SurchargeOf(leaving, line.Levels[leaving]));
        var closing = b > a ? line.Shift(a + 1, line.At(a - 1), line.Clock(a)) : 0;
        var end = line.Clock(b) + closing + line.Setup(line.At(b - 1), coming) + line.Duration(coming, level);
        var after = b > a ? b : a + 1;
        var opening = line.Shift(b < a ? b : after, coming, end);
        var rest = b < a ? line.Shift(after, line.Jobs[a - 1], line.Clock(a) + opening) : opening;
        var worst = Larger(Larger(line.WorstBefore(Math.Min(a, b)), end - line.Due(coming)), line.WorstFrom(after) + rest);
        if (b == a || energy + Penalty(worst) > allowed)
        {
            return energy + Penalty(worst);
        }

        var between = b < a ? line.WorstIn(b, a) + opening : line.WorstIn(a + 1, b) + closing;
        return energy + Penalty(Larger(worst, between));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Respeed()
    {
        var job = line.Jobs[a];
        var old = line.Levels[job];
        level = rng.Next(levels - 1);
        level += level >= old ? 1 : 0;
        var worst = Larger(line.WorstBefore(a), line.WorstFrom(a) + line.Duration(job, level) - line.Duration(job, old));
        return (ticksPerEnergy * (line.SurchargeOf(job, level) - line.SurchargeOf(job, old))) + Penalty(worst);
    }
}
