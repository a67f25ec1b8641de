using OrleansSched.Search.Core;
using OrleansSched.Search.Kernels;

namespace OrleansSched.Search.Auto;

/// <summary>Points an <see cref="Aim"/> at a part of the goal.</summary>
internal sealed class Compass(Workbench bench, Placer placer)
{
    /// <summary>What an objective weighs when it only breaks ties.</summary>
    private const double TieBreak = 1e-3;

    /// <summary>What the excess of a maximum weighs against the maximum itself.</summary>
    private const double ExcessWeight = 0.5;

    private readonly Aim aim = placer.Aim;
    private readonly int objectives = placer.Criteria.ObjectiveCount;

    /// <summary>What a small move typically changes each objective by.</summary>
    private readonly double[] units = new double[placer.Criteria.ObjectiveCount];

    /// <summary>What a small move typically changes the aim's weighted sum by.</summary>
    public double Unit => units.Select((unit, k) => unit * aim.Weights[k]).Sum();

    /// <summary>How far each objective spreads over the front.</summary>
    public static long[] Ranges(Workbench bench)
    {
        var ranges = new long[bench.Problem.Goal.ObjectiveCount];
        for (var k = 0; k < ranges.Length && bench.Front.Solutions.Count > 0; k++)
        {
            var (least, most) = (long.MaxValue, 0L);
            foreach (var solution in bench.Front.Solutions)
            {
                (least, most) = (Math.Min(least, solution.Values[k]), Math.Max(most, solution.Values[k]));
            }

            ranges[k] = most - least;
        }

        return ranges;
    }

    /// <summary>Measures the units: the mean change between neighbouring insertions of some jobs, where there is one.</summary>
    public void Calibrate(Effort effort)
    {
        const int Samples = 24;
        const int Reach = 8;
        var draft = placer.Draft;
        var (sums, counts) = (new double[objectives], new int[objectives]);
        Span<int> job = stackalloc int[1];
        for (var sample = 0; sample < Samples; sample++)
        {
            job[0] = placer.Choices.DrawJob(draft, bench.Rng);
            var (line, position) = (draft.LineOf(job[0]), draft.PositionOf(job[0]));
            draft.Remove(line, position, job);
            var first = Math.Max(placer.Choices.FirstOpen(draft, line, job[0]), position - Reach);
            var count = Math.Min(draft.Line(line).Length + 1 - first, (2 * Reach) + 1);
            draft.Kernel.PriceInsertions(line, draft.Line(line), job, draft.Levels, first, count);
            draft.Insert(line, position, job);
            effort.Spend(count);
            for (var k = 0; k < objectives; k++)
            {
                for (var i = 1; i < count; i++)
                {
                    var change = Math.Abs(draft.Kernel.Prices(k)[i] - draft.Kernel.Prices(k)[i - 1]);
                    (sums[k], counts[k]) = (sums[k] + change, counts[k] + (change > 0 ? 1 : 0));
                }
            }
        }

        for (var k = 0; k < objectives; k++)
        {
            // An objective that the order does not change here, such as the energy of speeds: a part of one job's share.
            units[k] = Math.Max(1, counts[k] > 0 ? sums[k] / counts[k] : 0.3 * draft.Totals[k] / bench.Shop.JobCount);
        }
    }

    /// <summary>At the user's weighted sum, or the only objective.</summary>
    public void PointAtSum()
    {
        var coefficients = bench.Problem.Goal.Coefficients.Select(coefficient => (double)coefficient).ToArray();
        var total = objectives == 1 ? 1 : coefficients.Select((coefficient, k) => coefficient * units[k]).Sum();
        Point(
            k => objectives == 1 ? 1 / units[k] : coefficients[k] > 0 ? coefficients[k] / total : TieBreak * TieBreak / units[k]);
    }

    /// <summary>At one objective; the others break ties.</summary>
    public void PointAt(int objective) => Point(k => (k == objective ? 1 : TieBreak) / units[k]);

    /// <summary>At a sum in which each objective's range over the front weighs as given.</summary>
    public void PointAlong(Func<int, double> direction)
    {
        var ranges = Ranges(bench);
        Point(k => Math.Max(direction(k), TieBreak) / Math.Max(units[k], ranges[k]));
    }

    /// <summary>Adds a bound on an objective, with a penalty that <see cref="AdaptPenalties"/> then tunes.</summary>
    public void Bound(int objective, long bound)
    {
        aim.Bounds[objective] = bound;
        aim.Penalties[objective] = 3 * Unit / units[objective];
        aim.ForbidBrokenBlocks();
    }

    /// <summary>
    /// Raises the penalty of each bound that the totals break and lowers the others, so that a chain stays near its bounds.
    /// </summary>
    public void AdaptPenalties(ReadOnlySpan<long> totals)
    {
        for (var k = 0; k < objectives; k++)
        {
            if (aim.Penalties[k] > 0)
            {
                var factor = totals[k] > aim.Bounds[k] ? 1.1 : 0.95;
                aim.Penalties[k] = Math.Clamp(aim.Penalties[k] * factor, 0.01 * Unit / units[k], 1000 * Unit);
            }
        }
    }

    /// <summary>The target for an objective's excess, a little below a value that the objective has reached.</summary>
    public long TargetBelow(int objective, long reached) => Math.Max(0, reached - Math.Max(1, (long)(0.3 * units[objective])));

    /// <summary>The front's best solution for the aim; null while there is none.</summary>
    public Solution? BestOf(IEnumerable<Solution> solutions) => solutions.MinBy(solution => aim.Cost(solution.Values));

    public void Persist(Tape tape)
    {
        tape.Fixed(units);
        aim.Persist(tape);
    }

    private void Point(Func<int, double> weight)
    {
        aim.Clear();
        for (var k = 0; k < objectives; k++)
        {
            aim.Weights[k] = weight(k);
            if (placer.Criteria.ExcessOf(k) is not Criteria.None and var excess)
            {
                aim.Weights[excess] = ExcessWeight * aim.Weights[k];
            }
        }

        aim.ForbidBrokenBlocks();
    }
}
