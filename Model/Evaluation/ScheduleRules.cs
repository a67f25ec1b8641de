namespace OrleansSched.Model;

/// <summary>What a schedule must satisfy before it can be timed.</summary>
internal static class ScheduleRules
{
    public static void Check(ScaledShop shop, Schedule schedule)
    {
        CheckSequences(shop, schedule.Sequences);
        CheckRows(shop, schedule.Sequences, schedule.Levels, "speeds");
        CheckRows(shop, schedule.Sequences, schedule.Starts, "starts");
        foreach (var (m, levels) in (schedule.Levels ?? []).Index())
        {
            if (levels.AsSpan().ContainsAnyExceptInRange(0, shop.Machines[m].LevelCount - 1))
            {
                throw new ScheduleException($"a speed level on \"{shop.Instance.Machines[m].Id}\" does not exist");
            }
        }
    }

    public static void CheckRows<T>(ScaledShop shop, int[][] sequences, IReadOnlyList<IReadOnlyList<T>>? rows, string name)
    {
        var lengths = Enumerable.Range(0, shop.MachineCount).Select(m => sequences[shop.Instance.Shop == ShopKind.Flow ? 0 : m].Length);
        if (rows is not null && !rows.Select(row => row.Count).SequenceEqual(lengths))
        {
            throw new ScheduleException($"\"{name}\" needs a row for each machine, as long as its sequence");
        }
    }

    public static void CheckSequences(ScaledShop shop, int[][] sequences)
    {
        if (sequences.Length != (shop.Has(ShopFeatures.ParallelMachines) ? shop.MachineCount : 1))
        {
            throw new ScheduleException($"there are {sequences.Length} sequences, and the shop needs {(shop.Has(ShopFeatures.ParallelMachines) ? shop.MachineCount : 1)}");
        }

        var placed = new bool[shop.JobCount];
        for (var line = 0; line < sequences.Length; line++)
        {
            foreach (var job in sequences[line])
            {
                if (job < 0 || job >= placed.Length)
                {
                    throw new ScheduleException($"there is no job with index {job}");
                }

                if (placed[job] || !shop.Machines[line].CanRun(job))
                {
                    throw placed[job]
                        ? Fault(shop, job, line, $"stands in the sequences twice")
                        : shop.Instance.Jobs[job].Pin?.Machine is { } pinned
                        ? Fault(shop, job, line, $"is pinned to \"{pinned}\"")
                        : Fault(shop, job, line, $"may not run there");
                }

                placed[job] = true;
            }
        }

        if (Array.IndexOf(placed, false) is >= 0 and var missing)
        {
            throw new ScheduleException($"job \"{shop.Instance.Jobs[missing].Id}\" is in no sequence");
        }
    }

    public static ScheduleException Fault(ScaledShop shop, int job, int machine, FormattableString what) =>
        new(
            $"job \"{shop.Instance.Jobs[job].Id}\" on \"{shop.Instance.Machines[machine].Id}\" {FormattableString.Invariant(what)}");
}
