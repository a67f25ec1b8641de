using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>Sets the weights and bounds of a <see cref="ScalarizingFunction"/> for a part of the goal.</summary>
internal sealed class Scalarizer(SearchContext context, ScalarizingFunction scalarization)
{
    /// <summary>What an objective weighs when it only breaks ties.</summary>
    private const double TieBreak = 1e-3;

    /// <summary>What the excess of a maximum weighs against the maximum itself.</summary>
    private const double ExcessWeight = 0.5;

    /// <summary>A new bound's penalty, in typical moves for each typical step beyond it: firm, but not a wall.</summary>
    private const double InitialPenalty = 3;

    /// <summary>A penalty rises faster than it falls, so that a chain keeps its bound more often than not.</summary>
    private const double PenaltyIncrease = 1.1, PenaltyDecrease = 0.95;

    /// <summary>The limits of a penalty, which let it recover soon after a long stay on one side of its bound.</summary>
    private const double LeastPenalty = 0.01, MostPenalty = 1000;

    /// <summary>
    /// How far a target lies below the best value, in typical moves. Deeper counts more jobs, but resembles the maximum less.
    /// </summary>
    private const double TargetDepth = 0.3;

    private readonly int objectives = scalarization.Criteria.ObjectiveCount;

    /// <summary>What a small move typically changes each objective by.</summary>
    private readonly double[] units = new double[scalarization.Criteria.ObjectiveCount];

    /// <summary>What a small move typically changes the weighted sum by.</summary>
    public double Unit => units.Select((unit, k) => unit * scalarization.Weights[k]).Sum();

    /// <summary>How far each objective spreads over the front.</summary>
    public static long[] Ranges(SearchContext context)
    {
        var ranges = new long[context.Problem.Goal.ObjectiveCount];
        for (var k = 0; k < ranges.Length && context.Front.Solutions.Count > 0; k++)
        {
            var least = long.MaxValue;
            var most = 0L;
            foreach (var solution in context.Front.Solutions)
            {
                least = Math.Min(least, solution.Values[k]);
                most = Math.Max(most, solution.Values[k]);
            }

            ranges[k] = most - least;
        }

        return ranges;
    }

    /// <summary>Sets what a small move typically changes each objective by, as its engine has measured it.</summary>
    public void Calibrate(ReadOnlySpan<double> typicalChanges) => typicalChanges.CopyTo(units);

    /// <summary>At the user's weighted sum, or the only objective.</summary>
    public void PointAtSum()
    {
        if (objectives == 1)
        {
            Point(k => 1 / units[k]);
            return;
        }

        var coefficients = context.Problem.Goal.Coefficients.Select(coefficient => (double)coefficient).ToArray();
        var total = coefficients.Select((coefficient, k) => coefficient * units[k]).Sum();
        Point(k => coefficients[k] > 0 ? coefficients[k] / total : TieBreak * TieBreak / units[k]);
    }

    /// <summary>At one objective; the others break ties.</summary>
    public void PointAt(int objective) => Point(k => (k == objective ? 1 : TieBreak) / units[k]);

    /// <summary>At a sum in which each objective's range over the front weighs as given.</summary>
    public void PointAlong(Func<int, double> direction)
    {
        var ranges = Ranges(context);
        Point(k => Math.Max(direction(k), TieBreak) / Math.Max(units[k], ranges[k]));
    }

    /// <summary>Adds a bound on an objective, with a penalty that <see cref="AdaptPenalties"/> then tunes.</summary>
    public void Bound(int objective, long bound)
    {
        scalarization.Bounds[objective] = bound;
        scalarization.Penalties[objective] = InitialPenalty * Unit / units[objective];
        scalarization.ForbidBrokenBlocks();
    }

    /// <summary>
    /// Raises the penalty of each bound that the totals break and lowers the others, so that a chain stays near its bounds.
    /// </summary>
    public void AdaptPenalties(ReadOnlySpan<long> totals)
    {
        for (var k = 0; k < objectives; k++)
        {
            if (scalarization.Penalties[k] > 0)
            {
                var factor = totals[k] > scalarization.Bounds[k] ? PenaltyIncrease : PenaltyDecrease;
                var least = LeastPenalty * Unit / units[k];
                scalarization.Penalties[k] = Math.Clamp(scalarization.Penalties[k] * factor, least, MostPenalty * Unit);
            }
        }
    }

    /// <summary>The target for an objective's excess, a little below a value that the objective has reached.</summary>
    public long TargetBelow(int objective, long reached) =>
        Math.Max(0, reached - Math.Max(1, (long)(TargetDepth * units[objective])));

    /// <summary>The solution of least scalarised cost; null if there is none.</summary>
    public Solution? BestOf(IEnumerable<Solution> solutions) => solutions.MinBy(solution => scalarization.Cost(solution.Values));

    public void Persist(StateSerializer serializer)
    {
        serializer.Fixed(units);
        scalarization.Persist(serializer);
    }

    private void Point(Func<int, double> weight)
    {
        scalarization.Clear();
        for (var k = 0; k < objectives; k++)
        {
            scalarization.Weights[k] = weight(k);
            var excess = scalarization.Criteria.ExcessOf(k);
            if (excess != Criteria.None)
            {
                scalarization.Weights[excess] = ExcessWeight * scalarization.Weights[k];
            }
        }

        scalarization.ForbidBrokenBlocks();
    }
}
