namespace OrleansSched.Model;

/// <summary>
/// Turns a planner's list into a schedule of independent lines. A job with a pinned start keeps it wherever it stands in the
/// list, and the others go before it for as long as they leave it room.
/// </summary>
internal sealed class LineOrderLayout
{
    private readonly LineShop shop;
    private readonly List<int>[] sequences;
    private readonly Tail[] tails;

    /// <summary>The speed levels of each line, indexed <c>job · stages + stage</c>.</summary>
    private readonly int[][] operationLevels;

    /// <summary>Each line's jobs with a pinned start, in time order.</summary>
    private readonly int[][] pinned;

    /// <summary>With <paramref name="mayHurry"/>, a job runs faster than usual where a pin or a break needs that.</summary>
    private LineOrderLayout(LineShop shop, List<(int Job, int[] Lines)> order, bool mayHurry)
    {
        this.shop = shop;
        var lines = Enumerable.Range(0, shop.LineCount);
        var jobs = Enumerable.Range(0, shop.JobCount);
        int[][] speeds = [.. shop.Machines.Select(OrderLayout.UsualAndFaster)];
        operationLevels =
        [
            .. lines.Select(line =>
                jobs.SelectMany(job => Enumerable.Range(line, shop.StageCount).Select(m => FirstLevel(job, m))).ToArray()),
        ];
        sequences = [.. lines.Select(_ => new List<int>())];
        tails = [.. lines.Select(line => new Tail(new LineClock(shop, line, operationLevels[line]), 0))];
        var listed = order.ToDictionary();
        pinned = PinnedLines.Of(shop, job => listed.GetValueOrDefault(job) ?? LinesOf(shop, job), operationLevels);
        foreach (var line in lines.Where(_ => mayHurry))
        {
            SlowPinnedJobs(line, speeds);
        }

        foreach (var (job, choices) in order.Where(entry => !IsPinned(shop, entry.Job)))
        {
            Place(job, choices);
        }

        foreach (var line in lines)
        {
            sequences[line].AddRange(pinned[line][tails[line].Pins..]);
        }

        int FirstLevel(int job, int m)
        {
            var machine = shop.Machines[m];
            return !mayHurry ? speeds[m][0]
                : IsPinned(shop, job) ? machine.FastestLevel
                : speeds[m].FirstOrDefault(
                    level => !machine.IsOverlong(job, machine.GreatestSetup(job) + machine.Duration(job, level)), speeds[m][^1]);
        }
    }

    public static Schedule Of(LineShop shop, List<(int Job, int? Machine)> order)
    {
        var resolved =
            order.ConvertAll(entry => (entry.Job, entry.Machine is { } m && !shop.IsFlow ? [m] : LinesOf(shop, entry.Job)));
        var layout = new LineOrderLayout(shop, resolved, mayHurry: false);
        if (shop.HasSpeedChoice && !layout.sequences.Index().All(line => layout.Holds(line.Index, line.Item)))
        {
            layout = new LineOrderLayout(shop, resolved, mayHurry: true);
        }

        return new Schedule(
            [.. layout.sequences.Select(jobs => jobs.ToArray())],
            shop.HasSpeedChoice ? [.. Enumerable.Range(0, shop.MachineCount).Select(layout.LevelsOn)] : null);
    }

    private static bool IsPinned(LineShop shop, int job) => PinRepair.FirstPin(shop, job) >= 0;

    private static int[] LinesOf(LineShop shop, int job) =>
        [.. Enumerable.Range(0, shop.LineCount).Where(line => shop.Machines[line].CanRun(job))];

    private int[] LevelsOn(int m)
    {
        var (line, stage) = shop.IsFlow ? (0, m) : (m, 0);
        return [.. sequences[line].Select(job => operationLevels[line][(job * shop.StageCount) + stage])];
    }

    private bool Holds(int line, IEnumerable<int> jobs) => new LineClock(shop, line, operationLevels[line]).RunAll(jobs);

    /// <summary>Takes each pinned operation from full speed to the lowest at which its line keeps all the pins.</summary>
    private void SlowPinnedJobs(int line, int[][] speeds)
    {
        foreach (var job in pinned[line])
        {
            for (var stage = 0; stage < shop.StageCount; stage++)
            {
                var machine = shop.Machines[line + stage];
                foreach (var level in speeds[line + stage])
                {
                    operationLevels[line][(job * shop.StageCount) + stage] = level;
                    if (machine.Duration(job, level) == machine.Duration(job, machine.FastestLevel) || Holds(line, pinned[line]))
                    {
                        break;
                    }
                }
            }
        }
    }

    private void Place(int job, int[] lines)
    {
        var before = new Tail?[tails.Length];
        foreach (var each in lines)
        {
            before[each] = TailBefore(each, job);
        }

        // A job that fits nowhere is left for the evaluator to report.
        var line = before.All(tail => tail is null)
            ? lines[0]
            : ListScheduling.ChooseLine(shop, job, [.. before.Select(tail => tail?.Clock)]);
        var tail = before[line] is { } chosen ? After(line, chosen, job)! : tails[line];
        sequences[line].AddRange([.. pinned[line][tails[line].Pins..tail.Pins], job]);
        tails[line] = tail;
    }

    /// <summary>The line after as many pinned jobs as must go before a job; null if it has no room for the job.</summary>
    private Tail? TailBefore(int line, int job)
    {
        for (var before = tails[line]; before is not null; before = AfterPin(line, before))
        {
            var rest = After(line, before, job);
            while (rest?.Pins < pinned[line].Length)
            {
                rest = AfterPin(line, rest);
            }

            if (rest is not null)
            {
                return before;
            }
        }

        return null;
    }

    private Tail? AfterPin(int line, Tail tail) =>
        tail.Pins < pinned[line].Length ? After(line, tail with { Pins = tail.Pins + 1 }, pinned[line][tail.Pins]) : null;

    private Tail? After(int line, Tail tail, int job)
    {
        var clock = new LineClock(shop, line, operationLevels[line]);
        clock.CopyFrom(tail.Clock);
        return clock.Run(job) ? tail with { Clock = clock } : null;
    }

    /// <summary>A line so far, and how many of its pinned jobs it holds.</summary>
    private sealed record Tail(LineClock Clock, int Pins);
}
