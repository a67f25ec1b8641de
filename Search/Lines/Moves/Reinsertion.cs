using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Takes out a run of jobs, prices many other places for it on one line, and proposes one of the cheapest.</summary>
internal sealed class Reinsertion(SearchContext context, InsertionEvaluator inserter) : IMove
{
    /// <summary>
    /// Most scans on a long line price only this many positions around the run, because a far move seldom pays.
    /// </summary>
    private const int Near = 48;

    /// <summary>The other scans price this many, so that a job can still cross a long line.</summary>
    private const int Far = 8 * Near;
    private const double FarShare = 0.3;

    /// <summary>The share of single jobs that also draw a new speed, which may fit a place that the old one does not.</summary>
    private const double SpeedShare = 0.4;

    /// <summary>
    /// The chance that a run has a second job, and then that it has each further one. Single jobs fit most places, but only a run
    /// takes its short setups along.
    /// </summary>
    private const double RunShare = 0.4, RunGrowth = 0.6;

    private readonly Rng rng = context.Rng;
    private readonly LineShop shop = context.LineShop;
    private readonly WorkingSchedule working = inserter.Working;

    // The run, and how it stood.
    private readonly int[] jobs = new int[LineKernel.LongestSegment];
    private readonly int[] levels = new int[LineKernel.LongestSegment];
    private readonly long[] values = new long[inserter.Criteria.Count];
    private int from;
    private int position;
    private int length;

    private Span<int> Run => jobs.AsSpan(0, length);

    public double Propose(double temperature, EpochBudget budget)
    {
        var job = working.DrawJob(rng);
        var to = inserter.Choices.Draw(job, rng);
        from = working.LineOf(job);
        position = working.PositionOf(job);
        length = DrawLength(working.Line(from)[position..], to);
        working.ValuesOf(from).CopyTo(values);
        working.Remove(from, position, Run);
        var staysAsItWas = !DrawLevels(to) && from == to;
        if (from != to)
        {
            working.Evaluate(from);
        }

        var home = (position + 0.5) / (working.Line(from).Length + 1);
        var open = working.FirstOpen(to, job);
        var (first, count) = Window.Around(home, open, working.Line(to).Length + 1, rng.Chance(FarShare) ? Far : Near);
        inserter.Begin();
        inserter.Consider(to, Run, first, count, budget, temperature, staysAsItWas ? position : -1);
        return inserter.Cost;
    }

    public void Accept() => inserter.Commit(Run);

    public void Reject()
    {
        for (var i = 0; i < length; i++)
        {
            working.Levels[jobs[i] * shop.StageCount] = levels[i];
        }

        working.Insert(from, position, Run);
        working.SetValues(from, values);
    }

    private int DrawLength(ReadOnlySpan<int> line, int to)
    {
        var drawn = 1;
        while (drawn < Math.Min(line.Length, jobs.Length) && shop.Machines[to].CanRun(line[drawn])
            && rng.Chance(drawn == 1 ? RunShare : RunGrowth))
        {
            drawn++;
        }

        return drawn;
    }

    /// <summary>
    /// Gives the run levels that its new machine has, and a single job sometimes another. Returns whether the first has changed.
    /// </summary>
    private bool DrawLevels(int to)
    {
        var count = shop.Machines[to].LevelCount;
        for (var i = 0; i < length; i++)
        {
            ref var level = ref working.Levels[jobs[i] * shop.StageCount];
            levels[i] = level;
            level = level >= count || (count > 1 && length == 1 && rng.Chance(SpeedShare)) ? rng.Next(count) : level;
        }

        return working.Levels[jobs[0] * shop.StageCount] != levels[0];
    }
}
