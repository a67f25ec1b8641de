using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>Measures the size of a typical move, which scales weights and temperatures.</summary>
internal static class MoveSampling
{
    /// <summary>The jobs to sample. A rough mean will do, as the temperature adapts afterwards.</summary>
    private const int Samples = 24;

    /// <summary>The positions to price on either side of a job, where the moves that pass mostly land.</summary>
    private const int Reach = 8;

    /// <summary>Where the order changes nothing, as with the energy of speeds, a move is this part of one job's share.</summary>
    private const double FallbackShare = 0.3;

    /// <summary>The typical changes for a schedule that is not being worked on.</summary>
    public static double[] TypicalChanges(SearchContext context, Schedule schedule, EpochBudget budget)
    {
        var working = new WorkingSchedule(LineKernel.For(new Criteria(context.Problem)));
        working.Load(schedule);
        return TypicalChanges(context, working, budget);
    }

    /// <summary>For each objective, the mean change between neighbouring insertions of some jobs, where there is one.</summary>
    public static double[] TypicalChanges(SearchContext context, WorkingSchedule working, EpochBudget budget)
    {
        var objectives = context.Problem.Goal.ObjectiveCount;
        var sums = new double[objectives];
        var counts = new int[objectives];
        Span<int> job = stackalloc int[1];
        for (var sample = 0; sample < Samples; sample++)
        {
            job[0] = working.DrawJob(context.Rng);
            var line = working.LineOf(job[0]);
            var position = working.PositionOf(job[0]);
            working.Remove(line, position, job);
            var first = Math.Max(working.FirstOpen(line, job[0]), position - Reach);
            var count = Math.Min(working.Line(line).Length + 1 - first, (2 * Reach) + 1);
            working.Kernel.PriceInsertions(line, working.Line(line), job, working.Levels, first, count);
            working.Insert(line, position, job);
            budget.Spend(count);
            for (var k = 0; k < objectives; k++)
            {
                for (var i = 1; i < count; i++)
                {
                    var change = Math.Abs(working.Kernel.Prices(k)[i] - working.Kernel.Prices(k)[i - 1]);
                    sums[k] += change;
                    counts[k] += change > 0 ? 1 : 0;
                }
            }
        }

        var units = new double[objectives];
        for (var k = 0; k < objectives; k++)
        {
            var typical = counts[k] > 0 ? sums[k] / counts[k] : FallbackShare * working.Totals[k] / context.Shop.JobCount;
            units[k] = Math.Max(1, typical);
        }

        return units;
    }
}
