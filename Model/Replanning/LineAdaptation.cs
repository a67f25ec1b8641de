using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>An earlier schedule on its way to becoming one of today's problem, where lines are independent.</summary>
internal sealed class LineAdaptation
{
    /// <summary>Finding a job's place times its line, so only this many get one. The others go last.</summary>
    private const int MostInserted = 32;

    /// <summary>A job may go this many places before the last at which it is on time, to save a setup.</summary>
    private const int Reach = 6;

    private static readonly ConditionalWeakTable<Problem, Dictionary<string, int>> JobIndices = [];

    private readonly Problem problem;
    private readonly LineShop shop;
    private readonly List<int>[] lines;

    /// <summary>Indexed <c>job · stages + stage</c>: the speed level, and the earlier start if waits are kept.</summary>
    private readonly int[] levels;
    private readonly long[]? wantedStarts;

    public LineAdaptation(Problem problem, FrontEntry entry)
    {
        this.problem = problem;
        shop = problem.LineShop;
        lines = [.. Enumerable.Range(0, shop.LineCount).Select(_ => new List<int>())];
        levels = new int[shop.JobCount * shop.StageCount];
        wantedStarts = shop.Instance.Waiting && entry.Starts is not null ? new long[levels.Length] : null;
        var indices =
            JobIndices.GetValue(problem, key => key.Instance.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index));
        var isPlaced = new bool[shop.JobCount];
        foreach (var (line, ids) in entry.Sequences.Take(lines.Length).Index())
        {
            for (var k = 0; k < ids.Count; k++)
            {
                if (indices.TryGetValue(ids[k], out var job) && !isPlaced[job] && Suits(line, job))
                {
                    isPlaced[job] = true;
                    Keep(entry, line, k, job);
                }
            }
        }

        Add([.. Enumerable.Range(0, shop.JobCount).Where(job => !isPlaced[job])]);
    }

    /// <summary>The schedule as it is; failing that fitted around the pins; failing that at full speed too.</summary>
    public Solution? Finish()
    {
        if (!shop.CanBreak || Enumerable.Range(0, lines.Length).All(line => Holds(line) || Mend(line)))
        {
            try
            {
                return problem.Evaluate(ToSchedule());
            }
            catch (OverflowException)
            {
                // Only waits can take a value out of range.
                return problem.Evaluate(ToSchedule() with { Starts = null });
            }
        }

        return null;
    }

    private bool Suits(int line, int job) =>
        shop.Machines[line].CanRun(job) && !shop.Machines[line].IsOverlong(job, shop.Machines[line].ShortestBlock(job));

    private void Keep(FrontEntry entry, int line, int position, int job)
    {
        lines[line].Add(job);
        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            var m = line + stage;
            var operation = (job * shop.StageCount) + stage;
            levels[operation] = EntryCells.Level(shop.Machines[m], EntryCells.At(entry.Speeds, m, position));
            if (wantedStarts is not null)
            {
                wantedStarts[operation] = EntryCells.Tick(shop, EntryCells.At(entry.Starts, m, position));
            }
        }
    }

    /// <summary>Gives each job, the most urgent first, to the line where it would end soonest.</summary>
    private void Add(int[] jobs)
    {
        var usesDueDates = problem.Functions.Any(function => function.UsesDueDates);
        if (jobs.Length == 0)
        {
            return;
        }

        // The lines keep their speeds, and a new job runs at full speed wherever it goes.
        LineClock[] clocks = [.. lines.Select((order, line) => LineClock.After(shop, line, levels, order).AtFullSpeed())];
        foreach (var (i, job) in ListScheduling.ByPriority(problem, jobs).Index())
        {
            LineClock?[] open = [.. clocks.Select((clock, line) => Suits(line, job) && !IsTaken(line, job) ? clock : null)];
            var line = ListScheduling.ChooseLine(shop, job, open.Any(clock => clock is not null) ? open : clocks);
            AtFullSpeed(line, job);
            lines[line].Insert(i < MostInserted ? Place(line, job, usesDueDates ? shop.Due(job) : null) : lines[line].Count, job);
            clocks[line].Run(job);
        }
    }

    /// <summary>Whether a job with a pinned start would miss it on a line, even with only that line's pinned jobs.</summary>
    private bool IsTaken(int line, int job)
    {
        if (lines.Length == 1 || shop.Machines[line].PinnedStart(job) == ScaledMachine.Unpinned
            || shop.Instance.Jobs[job].Pin!.Machine is not null)
        {
            return false;
        }

        var clock = new LineClock(shop, line, levels: null);
        return !clock.RunAll(PinRepair.Pinned(shop, lines[line].Append(job)));
    }

    /// <summary>
    /// Where the job adds least setup time, among the places at which it is there: all of them, or with a due date the last few
    /// at which it is on time.
    /// </summary>
    private int Place(int line, int job, long? due)
    {
        var order = lines[line];
        var clock = new LineClock(shop, line, levels);
        var trial = new LineClock(shop, line, levels);
        var first = 0;
        var last = 0;
        for (var k = 0; k < order.Count; k++)
        {
            clock.Run(order[k]);
            trial.CopyFrom(clock);
            trial.Run(job);
            first = clock.End <= shop.Release(job) || shop.Machines[line].IsFrozen(order[k]) ? k + 1 : first;
            last = trial.End > due ? Math.Max(first, last) : k + 1;
        }

        first = due is null ? first : Math.Max(first, last - Reach);
        return Enumerable.Range(first, last - first + 1).Reverse().MinBy(Growth);

        (bool, long) Growth(int k)
        {
            var previous = k == 0 ? ScaledMachine.NoJob : order[k - 1];
            var isOverlong = false;
            var growth = 0L;
            for (var stage = 0; stage < shop.StageCount; stage++)
            {
                var machine = shop.Machines[line + stage];
                isOverlong |= machine.IsOverlong(job, machine.Setup(previous, job) + machine.Duration(job, machine.FastestLevel));
                growth += machine.Setup(previous, job)
                    + (k < order.Count ? machine.Setup(job, order[k]) - machine.Setup(previous, order[k]) : 0);
            }

            return (isOverlong, growth);
        }
    }

    private bool Mend(int line)
    {
        lines[line] = [.. PinRepair.AroundPins(shop, line, lines[line], levels)];
        if (Holds(line))
        {
            return true;
        }

        lines[line].ForEach(job => AtFullSpeed(line, job));
        lines[line] = [.. PinRepair.AroundPins(shop, line, lines[line], levels)];
        return Holds(line);
    }

    private void AtFullSpeed(int line, int job)
    {
        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            levels[(job * shop.StageCount) + stage] = shop.Machines[line + stage].FastestLevel;
        }
    }

    private bool Holds(int line) => new LineClock(shop, line, levels).RunAll(lines[line]);

    private Schedule ToSchedule()
    {
        int[] LevelsOf(int m) =>
            [.. lines[shop.IsFlow ? 0 : m].Select(job => levels[(job * shop.StageCount) + (shop.IsFlow ? m : 0)])];
        return new(
            [.. lines.Select(line => line.ToArray())],
            shop.HasSpeedChoice ? [.. Enumerable.Range(0, shop.MachineCount).Select(LevelsOf)] : null,
            wantedStarts is null ? null : [.. lines.SelectMany((_, line) => Starts(line, wantedStarts) ?? Starts(line, null)!)]);
    }

    /// <summary>A line's starts by stage, each no sooner than wanted; null if waiting so would miss a pin.</summary>
    private long[][]? Starts(int line, long[]? wanted)
    {
        var clock = new LineClock(shop, line, levels);
        var stages = shop.StageCount;
        long[][] starts = [.. Enumerable.Range(0, stages).Select(_ => new long[lines[line].Count])];
        foreach (var (k, job) in lines[line].Index())
        {
            if (!clock.Run(job, wanted is null ? default : wanted.AsSpan(job * stages, stages)))
            {
                return null;
            }

            for (var stage = 0; stage < stages; stage++)
            {
                starts[stage][k] = clock.Starts[stage];
            }
        }

        return starts;
    }
}
