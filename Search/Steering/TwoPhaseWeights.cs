using OrleansSched.Search.Bounds;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Steering;

/// <summary>
/// Decides what each leg of a general chain aims at. For a front it solves the ends first, then random scalarisations and
/// ε-constraints between them, as in Dubois-Lacoste, López-Ibáñez and Stützle's two-phase local search.
/// </summary>
internal sealed class TwoPhaseWeights(SearchContext context, Scalarizer scalarizer, IslandPlace island)
{
    /// <summary>
    /// The part of the budget for the ends and the middle of a front, whose schedules all later legs start from.
    /// </summary>
    private const double AnchorShare = 0.6;

    /// <summary>Up to this size a front has time to settle into one valley, so some legs start from nothing.</summary>
    private const int MostJobsForFreshStarts = 40;

    private readonly Goal goal = context.Problem.Goal;
    private readonly Rng rng = context.Rng;

    /// <summary>A weighted sum never ends in a dent of the front, and a count's front has many.</summary>
    private readonly double boundedShare =
        context.Problem.Functions.Any(function => function is CompletionObjective { Deviation: Deviation.IsLate }) ? 0.5 : 0.1;

    /// <summary>Points the compass for a leg. Says too whether it should start from a random schedule.</summary>
    public (CoolingCycle Leg, bool IsFresh) Plan(int cycle)
    {
        var anchors = (goal.ObjectiveCount + island.Count) / island.Count;
        return !goal.SeeksFront ? (ToBest(cycle), false) : cycle < anchors ? (ToAnchor(cycle, anchors), false) : Between();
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
            // An objective that has reached its lower bound needs no more legs.
            var known = context.Front.Solutions is [var best] ? best.Values : [];
            var bounds = LowerBounds.Of(context.Problem).Values;
            var settled = known.SkipLast(1).TakeWhile((value, k) => value == bounds[k]).Count();
            turns = goal.ObjectiveCount - settled;
            scalarizer.PointAt(settled + (cycle % turns));
            foreach (var (k, value) in known.Take(settled + (cycle % turns)).Index())
            {
                scalarizer.Bound(k, value);
            }
        }

        return new CoolingCycle(1.0 / turns, Thorough(500), Hot: 1, Cold: 0.04);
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

        return new CoolingCycle(AnchorShare / anchors, Thorough(10), Hot: 1, Cold: 0.05);
    }

    private (CoolingCycle, bool) Between()
    {
        // The power leans the directions towards the edges of the front, which uniform ones seldom reach.
        scalarizer.PointAlong(_ => PortableMath.Pow(rng.Exponential(), 1.5));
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

        var isFresh = context.Shop.JobCount <= MostJobsForFreshStarts && rng.Chance(0.25);
        var hot = isFresh ? 1 : PortableMath.Interpolate(0.3, 1, rng.NextDouble());
        return (new CoolingCycle(Share: 0.025, Thorough(isFresh ? 6 : 2), hot, Cold: 0.1), isFresh);
    }

    /// <summary>A leg's evaluations grow with the square of the jobs, times the positions that a scan prices.</summary>
    private double Thorough(double factor)
    {
        double jobs = context.Shop.JobCount;
        return factor * jobs * jobs * Math.Min(jobs, 50);
    }
}
