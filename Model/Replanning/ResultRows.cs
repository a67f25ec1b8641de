namespace OrleansSched.Model;

/// <summary>
/// Gives names to a front's positions. An entry knows machines by row and steps by index, and only the recommended entry's timing
/// holds their ids.
/// </summary>
internal sealed class ResultRows
{
    private readonly FrontEntry? entry;

    /// <summary>On routes: each operation of the timing, by its job and the index of its step.</summary>
    private readonly Dictionary<(string Job, int Step), Operation> steps = [];

    public ResultRows(Result result)
    {
        entry = result.Front.ElementAtOrDefault(result.Recommended);
        var rows = entry?.Sequences ?? [];
        var routes = result.Schedule.ToLookup(operation => operation.Job);
        if (entry?.Steps is null)
        {
            MachineIds = rows is [[var first, ..]]
                ? [.. routes[first].Select(operation => operation.Machine)]
                : [.. rows.Select(row => row.Count > 0 ? routes[row[0]].FirstOrDefault()?.Machine : null)];
            return;
        }

        // Our own timing is laid out like the rows. In any other, time orders a job's steps, unless some take none.
        var cells = rows.Zip(entry.Steps).SelectMany(row => row.First.Zip(row.Second)).ToList();
        var named = cells.Select(cell => cell.First).SequenceEqual(result.Schedule.Select(operation => operation.Job))
            && IsMachineByMachine(result.Schedule, rows)
            ? cells.Zip(result.Schedule)
            : routes.SelectMany(route =>
                route.OrderBy(each => (each.Start, each.End)).Select((each, s) => ((route.Key, s), each)));
        foreach (var (step, operation) in named)
        {
            steps[step] = operation;
        }

        MachineIds = [.. rows.Select((row, m) => row.Count > 0 ? OperationAt(m, 0)?.Machine : null)];
    }

    /// <summary>The machine of each row; null for one that the recommended entry leaves empty.</summary>
    public List<string?> MachineIds { get; }

    /// <summary>The id that a job's step had; null if it had none of this index.</summary>
    public string? StepId(string job, int step) => steps.GetValueOrDefault((job, step))?.Step;

    /// <summary>The speeds of the recommended entry.</summary>
    public Dictionary<(string Job, string? Step, string? Machine), decimal> Speeds()
    {
        var speeds = new Dictionary<(string, string?, string?), decimal>();
        foreach (var (m, (machine, row)) in MachineIds.Zip(entry?.Speeds ?? []).Index())
        {
            foreach (var (k, (job, speed)) in entry!.Sequences[Math.Min(m, entry.Sequences.Count - 1)].Zip(row).Index())
            {
                speeds[(job, OperationAt(m, k)?.Step, machine)] = speed;
            }
        }

        return speeds;
    }

    private static bool IsMachineByMachine(IReadOnlyList<Operation> timing, IReadOnlyList<IReadOnlyList<string>> rows) =>
        rows.SelectMany((row, m) => row.Select(_ => m)).Zip(timing.Select(operation => operation.Machine)).Distinct().Count()
        == rows.Count(row => row.Count > 0);

    private Operation? OperationAt(int row, int position) =>
        EntryCells.At(entry?.Steps, row, position) is { } step
            ? steps.GetValueOrDefault((entry!.Sequences[row][position], step))
            : null;
}
