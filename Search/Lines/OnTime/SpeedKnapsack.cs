using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>
/// The cheapest speeds that keep a given order on time: a multiple-choice knapsack with a capacity at every due date,
/// solved over the clock. On a long horizon neighbouring times share a cell, and the answer is only near the cheapest.
/// </summary>
internal sealed class SpeedKnapsack(OnTimeLine line, int levels)
{
    /// <summary>The size of the table over all jobs, which bounds its memory and the time of one solve.</summary>
    private const int TableSize = 400_000;

    /// <summary>The cells for one job. Fewer would round times too coarsely; more would gain little.</summary>
    private const int LeastCells = 64, MostCells = 8192;

    /// <summary>So many labels take about as long as one move of the chain, which is an evaluation.</summary>
    private const int LabelsPerEvaluation = 8;

    private readonly int cells = Math.Clamp(TableSize / line.Jobs.Length, LeastCells, MostCells);
    private (int From, int Level)[] choices = [];

    /// <summary>
    /// Sets the line's speeds, and returns whether any keep it on time. Adds the labels tried to <paramref name="priced"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ref long priced)
    {
        var count = line.Count;
        var jobs = line.Jobs;
        var latest = new long[count + 1];
        var earliest = new long[count + 1];
        var widest = 0L;
        latest[count] = long.MaxValue;
        for (var k = count - 1; k >= 0; k--)
        {
            latest[k + 1] = Math.Min(latest[k + 1], line.Due(jobs[k]));
            latest[k] = latest[k + 1] - ShortestLength(k);
        }

        for (var k = 0; k < count; k++)
        {
            earliest[k + 1] = earliest[k] + ShortestLength(k);
            widest = Math.Max(widest, latest[k + 1] - earliest[k + 1]);
        }

        if (latest[0] < 0)
        {
            return false;
        }

        // A label is a delay against full speed and its energy. One with more delay is dominated unless it is cheaper.
        var step = (widest / cells) + 1;
        choices = choices.Length < count * cells ? new (int, int)[jobs.Length * cells] : choices;
        var labels = new List<(int Cell, long Delay, long Energy)> { (0, 0, 0) };
        var next = new (long Delay, long Energy)[cells];
        for (var k = 0; k < count; k++)
        {
            Array.Fill(next, (0, long.MaxValue));
            for (var level = 0; level < levels; level++)
            {
                var slower = line.Setup(line.At(k - 1), jobs[k]) + line.Duration(jobs[k], level) - ShortestLength(k);
                var dearer = line.SurchargeOf(jobs[k], level);
                foreach (var (from, before, spent) in labels)
                {
                    var delay = before + slower;
                    var energy = spent + dearer;
                    if (delay > latest[k + 1] - earliest[k + 1])
                    {
                        continue;
                    }

                    var cell = (int)(delay / step);
                    if (energy < next[cell].Energy)
                    {
                        next[cell] = (delay, energy);
                        choices[(k * cells) + cell] = (from, level);
                    }
                }
            }

            priced += labels.Count * levels / LabelsPerEvaluation;
            labels.Clear();
            for (var cell = 0; cell < cells; cell++)
            {
                if (next[cell].Energy < (labels.Count == 0 ? long.MaxValue : labels[^1].Energy))
                {
                    labels.Add((cell, next[cell].Delay, next[cell].Energy));
                }
            }

            if (labels.Count == 0)
            {
                return false;
            }
        }

        for (int k = count - 1, cell = labels[^1].Cell; k >= 0; k--)
        {
            var choice = choices[(k * cells) + cell];
            line.Levels[jobs[k]] = choice.Level;
            cell = choice.From;
        }

        line.Update();
        Debug.Assert(line.Worst <= 0 && line.Surcharge == labels[^1].Energy, "The speeds do not give what their label says.");
        return true;
    }

    private long ShortestLength(int position) =>
        line.Setup(line.At(position - 1), line.Jobs[position]) + line.Duration(line.Jobs[position], line.FastestLevel);
}
