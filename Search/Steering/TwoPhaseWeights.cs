using OrleansSched.Search.Bounds;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// Chooses the scalarisation of each cooling cycle. For a front it solves the extreme points first, then random weighted sums
/// and ε-constraints between them, as in Dubois-Lacoste, López-Ibáñez and Stützle's two-phase local search.
/// </summary>
internal sealed class TwoPhaseWeights(SearchContext context, Scalarizer scalarizer, IslandPlace island)
{
    /// <summary>
    /// The part of the budget for the ends and the middle of a front, whose schedules all later cycles start from.
    /// </summary>
    private const double AnchorShare = 0.6;

    /// <summary>Up to this size a front has time to settle into one basin, so some cycles start from a random schedule.</summary>
    private const int MostJobsForFreshStarts = 40;

    /// <summary>The share of such restarts. They diversify, but give up what the front has learnt.</summary>
    private const double FreshShare = 0.25;

    /// <summary>The share of ε-constraints among the second phase's cycles, with and without a count as an objective.</summary>
    private const double BoundedShareWithCount = 0.5, BoundedShareOtherwise = 0.1;

    /// <summary>A power above 1 skews random weights towards the edges of the front, which uniform ones seldom reach.</summary>
    private const double WeightSkew = 1.5;

    /// <summary>The most of the budget for a cycle of the second phase: many short ones cover more of the front.</summary>
    private const double BetweenShare = 0.025;

    /// <summary>A cycle from a member of the front reheats to between this and 1. Less heat keeps more of its start.</summary>
    private const double LeastReheat = 0.3;

    /// <summary>The final heats. The fewer cycles there are to follow, the further each one cools.</summary>
    private const double BestCold = 0.04, AnchorCold = 0.05, BetweenCold = 0.1;

    /// <summary>The lengths of cycles, for <see cref="Evaluations"/>: the longer, the more depends on the one result.</summary>
    private const double BestLength = 500, AnchorLength = 10, FreshLength = 6, BetweenLength = 2;

    /// <summary>About the most positions that one insertion scan prices.</summary>
    private const double ScanWidth = 50;

    private readonly Goal goal = context.Problem.Goal;
    private readonly Rng rng = context.Rng;

    /// <summary>A weighted sum finds only supported points, and a count's front has many unsupported ones.</summary>
    private readonly double boundedShare =
        context.Problem.Functions.Any(function => function is CompletionObjective { Deviation: Deviation.IsLate })
            ? BoundedShareWithCount
            : BoundedShareOtherwise;

    /// <summary>Sets the scalarisation for a cycle. Says too whether it should start from a random schedule.</summary>
    public (CoolingCycle Cycle, bool IsFresh) Plan(int cycle)
    {
        if (!goal.SeeksFront)
        {
            return (ToBest(cycle), false);
        }

        // The islands share one anchor for each objective and one for the middle: ⌈(objectives + 1) / islands⌉ each.
        var anchors = (goal.ObjectiveCount + island.Count) / island.Count;
        return cycle < anchors ? (ToAnchor(cycle, anchors), false) : Between();
    }

    /// <summary>In the lexicographic mode, one objective after another, each with bounds on those before it.</summary>
    private CoolingCycle ToBest(int cycle)
    {
        var turns = 1;
        if (goal.Mode != Mode.Lexicographic || goal.ObjectiveCount == 1)
        {
            scalarizer.PointAtSum();
        }
        else
        {
            // An objective that has reached its lower bound needs no more cycles.
            var known = context.Front.Solutions is [var best] ? best.Values : [];
            var bounds = LowerBounds.Of(context.Problem).Values;
            var settled = known.SkipLast(1).TakeWhile((value, k) => value == bounds[k]).Count();
            turns = goal.ObjectiveCount - settled;
            var objective = settled + (cycle % turns);
            scalarizer.PointAt(objective);
            foreach (var (k, value) in known.Take(objective).Index())
            {
                scalarizer.Bound(k, value);
            }
        }

        return new CoolingCycle(1.0 / turns, Evaluations(BestLength), Hot: 1, BestCold);
    }

    private CoolingCycle ToAnchor(int cycle, int anchors)
    {
        var anchor = ((cycle * island.Count) + island.Index) % (goal.ObjectiveCount + 1);
        if (anchor < goal.ObjectiveCount)
        {
            scalarizer.PointAt(anchor);
        }
        else
        {
            scalarizer.PointAlong(_ => 1);
        }

        return new CoolingCycle(AnchorShare / anchors, Evaluations(AnchorLength), Hot: 1, AnchorCold);
    }

    private (CoolingCycle, bool) Between()
    {
        scalarizer.PointAlong(_ => PortableMath.Pow(rng.Exponential(), WeightSkew));
        if (context.Front.Solutions.Count > 0 && rng.Chance(boundedShare))
        {
            var free = rng.Next(goal.ObjectiveCount);
            var tightened = rng.Next(goal.ObjectiveCount);
            var member = rng.Pick(context.Front.Solutions);
            scalarizer.PointAt(free);
            foreach (var k in Enumerable.Range(0, goal.ObjectiveCount).Where(k => k != free))
            {
                scalarizer.Bound(k, member.Values[k] - (k == tightened && member.Values[k] > 0 ? 1 : 0));
            }
        }

        var isFresh = context.Shop.JobCount <= MostJobsForFreshStarts && rng.Chance(FreshShare);
        var hot = isFresh ? 1 : PortableMath.Interpolate(LeastReheat, 1, rng.NextDouble());
        return (new CoolingCycle(BetweenShare, Evaluations(isFresh ? FreshLength : BetweenLength), hot, BetweenCold), isFresh);
    }

    /// <summary>A cycle's evaluations grow with the square of the jobs, times the positions that a scan prices.</summary>
    private double Evaluations(double length)
    {
        double jobs = context.Shop.JobCount;
        return length * jobs * jobs * Math.Min(jobs, ScanWidth);
    }
}
