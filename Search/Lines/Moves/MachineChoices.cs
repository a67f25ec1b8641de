using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>The lines on which each job may run, the quickest first, and the jobs that are worth moving.</summary>
internal sealed class MachineChoices
{
    private readonly int[][] lines;
    private readonly ScaledShop shop;
    private readonly int[] all, movable;

    private MachineChoices(ScaledShop shop)
    {
        this.shop = shop;
        all = [.. Enumerable.Range(0, shop.JobCount)];
        lines = [.. all.Select(job => Ranked(shop, job))];
        movable = [.. all.Where(job => lines[job] is not [var line] || !IsPast(shop.Machines[line], job))];
    }

    public static MachineChoices Of(Problem problem) => Shared<MachineChoices>.Of(problem, key => new MachineChoices(key.Shop));

    public ReadOnlySpan<int> Of(int job) => lines[job];

    /// <summary>The jobs to draw moves for: while a draft is feasible, not those that are frozen in their place.</summary>
    public int[] Movable(WorkingSchedule working) => movable.Length > 0 && working.IsFeasible ? movable : all;

    public int DrawJob(WorkingSchedule working, Rng rng)
    {
        var jobs = Movable(working);
        return jobs[rng.Next(jobs.Length)];
    }

    /// <summary>The first position on a line that a job can take: unless it is frozen itself, after those that are.</summary>
    public int FirstOpen(WorkingSchedule working, int line, int job)
    {
        var machine = shop.Machines[line];
        var first = 0;
        var jobs = machine.FrozenUntil == 0 || machine.IsFrozen(job) ? [] : working.Line(line);
        while (first < jobs.Length && IsPast(machine, jobs[first]))
        {
            first++;
        }

        return first;
    }

    /// <summary>A random line for a job. Any can come up, but the quickest few do most often.</summary>
    public int Draw(int job, Rng rng)
    {
        var choices = lines[job];
        var fraction = rng.NextDouble();
        return choices[(int)(fraction * fraction * choices.Length)];
    }

    /// <summary>An operation that takes no time can trade places with another that starts then.</summary>
    private static bool IsPast(ScaledMachine machine, int job) => machine.IsFrozen(job) && machine.Duration(job, 0) > 0;

    private static int[] Ranked(ScaledShop shop, int job)
    {
        int[] eligible = [.. Enumerable.Range(0, shop.LineCount).Where(line => shop.Machines[line].CanRun(job))];

        // Among equally quick machines each job prefers other ones, which spreads the load over identical machines.
        var keys = Array.ConvertAll(
            eligible,
            line => shop.Machines[line].ShortestBlock(job) + ((double)((line + job) % shop.LineCount) / shop.LineCount));
        Array.Sort(keys, eligible);
        return eligible;
    }
}
