namespace OrleansSched.Model;

/// <summary>What a schedule must satisfy before it can be timed.</summary>
internal static class ScheduleRules
{
    /// <summary>Checks a schedule's form, and returns each machine's candidates in order.</summary>
    public static int[][] Check(ScaledShop shop, Schedule schedule)
    {
        var candidates = Candidates(shop, schedule.Sequences, schedule.Steps);
        CheckRows(candidates, schedule.Levels, "speeds");
        CheckRows(candidates, schedule.Starts, "starts");
        foreach (var (m, levels) in (schedule.Levels ?? []).Index())
        {
            if (levels.AsSpan().ContainsAnyExceptInRange(0, shop.Machines[m].LevelCount - 1))
            {
                throw new ScheduleException($"a speed level on \"{shop.Instance.Machines[m].Id}\" does not exist");
            }
        }

        return candidates;
    }

    public static void CheckRows<T>(int[][] byMachine, IReadOnlyList<IReadOnlyList<T>>? rows, string name)
    {
        if (rows is not null && !rows.Select(row => row.Count).SequenceEqual(byMachine.Select(row => row.Length)))
        {
            throw new ScheduleException($"\"{name}\" needs a row for each machine, as long as its sequence");
        }
    }

    /// <summary>
    /// Each machine's candidates in order, once every operation is known to stand once, on a machine that may run it.
    /// </summary>
    public static int[][] Candidates(ScaledShop shop, int[][] sequences, int[][]? steps)
    {
        var needed = shop.IsPermutation ? 1 : shop.MachineCount;
        if (sequences.Length != needed)
        {
            throw new ScheduleException($"there are {sequences.Length} sequences, and the shop needs {needed}");
        }

        var isRouted = shop.Has(ShopFeatures.Routes);
        CheckRows(sequences, isRouted ? steps ?? [] : null, "steps");
        var table = shop.Operations;
        var isPlaced = new bool[table.Count];
        var candidates = isRouted ? Array.ConvertAll(sequences, jobs => new int[jobs.Length]) : sequences;
        for (var m = 0; m < sequences.Length; m++)
        {
            for (var k = 0; k < sequences[m].Length; k++)
            {
                var operation = OperationOf(shop, sequences[m][k], isRouted ? steps![m][k] : 0);
                var candidate = isRouted ? table.CandidateOn(operation, m) : sequences[m][k];
                if (isPlaced[operation] || candidate < 0 || !shop.Machines[m].CanRun(candidate))
                {
                    throw Misplaced(shop, operation, m, isPlaced[operation]);
                }

                // A flow shop's one sequence places a job's operations on all machines.
                isPlaced.AsSpan(operation, shop.IsPermutation ? shop.MachineCount : 1).Fill(true);
                if (isRouted)
                {
                    candidates[m][k] = candidate;
                }
            }
        }

        var missing = Array.IndexOf(isPlaced, false);
        return missing >= 0 ? throw new ScheduleException($"{table.Spec(missing).Name} is in no sequence")
            : shop.IsPermutation ? [.. Enumerable.Repeat(sequences[0], shop.MachineCount)]
            : candidates;
    }

    public static ScheduleException Fault(ScaledShop shop, int operation, int machine, FormattableString what)
    {
        var name = shop.Operations.Spec(operation).Name;
        return new($"{name} on \"{shop.Instance.Machines[machine].Id}\" {FormattableString.Invariant(what)}");
    }

    private static ScheduleException Misplaced(ScaledShop shop, int operation, int m, bool isRepeated) =>
        isRepeated ? Fault(shop, operation, m, $"stands in the sequences twice")
        : shop.Operations.Spec(operation).Pin?.Machine is { } pinned ? Fault(shop, operation, m, $"is pinned to \"{pinned}\"")
        : Fault(shop, operation, m, $"may not run there");

    private static int OperationOf(ScaledShop shop, int job, int step) =>
        job < 0 || job >= shop.JobCount ? throw new ScheduleException($"there is no job with index {job}")
        : step < 0 || step > shop.Operations.Last(job) - shop.Operations.First(job)
            ? throw new ScheduleException($"job \"{shop.Instance.Jobs[job].Id}\" has no step with index {step}")
        : shop.Operations.First(job) + step;
}
