namespace OrleansSched.Tests;

/// <summary>
/// The true front of a tiny problem, from the plain evaluator alone. Unlike <c>enumerate</c>, it tries waits too.
/// </summary>
internal static class EverySchedule
{
    /// <summary>With <paramref name="latestStart"/>, every start up to that tick is tried.</summary>
    public static IReadOnlyList<Solution> Front(Problem problem, long? latestStart = null)
    {
        var (shop, front) = (problem.LineShop, new Front(problem.Goal));
        foreach (var sequences in Sequences(shop, shop.JobCount))
        {
            int[] counts = [.. shop.Machines.Select((_, m) => sequences[shop.IsFlow ? 0 : m].Length)];
            foreach (var levels in Product(counts.Select((count, m) =>
                Product(Enumerable.Repeat(Enumerable.Range(0, shop.Machines[m].LevelCount), count)))))
            {
                var timings = latestStart is { } latest
                    ? Product(
                        counts.Select((_, m) => Starts(shop.Machines[m], sequences[shop.IsFlow ? 0 : m], levels[m], latest)))
                    : [null!];
                foreach (var starts in timings.Where(starts => starts is null || Flows(shop, sequences[0], levels, starts)))
                {
                    try
                    {
                        front.Add(problem.Evaluate(new Schedule(sequences, levels, starts)));
                    }
                    catch (ScheduleException)
                    {
                        // A block is too long, or a start is not allowed.
                    }
                }
            }
        }

        return front.Solutions;
    }

    private static IEnumerable<int[][]> Sequences(LineShop shop, int jobs) => jobs == 0
        ? [[.. Enumerable.Repeat(Array.Empty<int>(), shop.LineCount)]]
        : from lines in Sequences(shop, jobs - 1)
          from line in Enumerable.Range(0, shop.LineCount)
          where shop.Machines[line].CanRun(jobs - 1)
          from at in Enumerable.Range(0, lines[line].Length + 1)
          select lines.Select(int[] (old, l) => l == line ? [.. old[..at], jobs - 1, .. old[at..]] : old).ToArray();

    /// <summary>The starts that leave room for each block. The evaluator judges the rest.</summary>
    private static IEnumerable<long[]> Starts(ScaledMachine machine, int[] jobs, int[] levels, long latest) => jobs.Length == 0
        ? [[]]
        : from before in Starts(machine, jobs[..^1], levels, latest)
          let free = jobs.Length == 1 ? 0 : before[^1] + machine.Duration(jobs[^2], levels[jobs.Length - 2])
          from start in Enumerable.Range(0, (int)latest + 1)
          where start >= free + machine.Setup(jobs.Length == 1 ? ScaledMachine.NoJob : jobs[^2], jobs[^1])
          select (long[])[.. before, start];

    /// <summary>Whether each job leaves a machine before it starts on the next. The evaluator is slow to say no.</summary>
    private static bool Flows(LineShop shop, int[] jobs, int[][] levels, long[][] starts)
    {
        for (var m = 0; m < shop.StageCount - 1; m++)
        {
            for (var k = 0; k < jobs.Length; k++)
            {
                if (starts[m + 1][k] < starts[m][k] + shop.Machines[m].Duration(jobs[k], levels[m][k]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static IEnumerable<T[]> Product<T>(IEnumerable<IEnumerable<T>> choices) =>
        choices.Aggregate((IEnumerable<T[]>)[[]], (rows, options) =>
            rows.SelectMany(_ => options, T[] (row, next) => [.. row, next]));
}
