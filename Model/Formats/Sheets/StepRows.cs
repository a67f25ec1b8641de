namespace OrleansSched.Model.Sheets;

/// <summary>The rows of the sheet of steps. Machines with one time share a row, and each other time is an alternative.</summary>
internal sealed class StepRows
{
    /// <summary>So many of the longest names, with every letter a doubled quote, still fit into a cell.</summary>
    private const int MostMachinesInACell = 80;

    private readonly Labels names;
    private readonly Dictionary<string, int> machines;

    /// <summary>A work centre, by <see cref="Key"/> of its machines.</summary>
    private readonly Dictionary<string, string> centres;

    public StepRows(Instance instance)
    {
        machines = instance.Machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index);
        var members = instance.Machines.SelectMany(machine => machine.WorkCentres, (machine, centre) => (machine.Id, centre))
            .ToLookup(pair => pair.centre, pair => pair.Id);
        names = new Labels(machines.Keys.Concat(members.Select(centre => centre.Key)));
        centres = members.DistinctBy(Key).ToDictionary(Key, centre => centre.Key);
        var isNumbered = instance.Jobs.Any(job => !StepOrder.FollowsFromNames(job.Steps ?? []));
        All =
        [
            .. from job in instance.Jobs
               from step in (job.Steps ?? []).Index()
               from choice in Choices(step.Item).Index()
               select new Row(
                   job.Id,
                   step.Item.Id,
                   isNumbered ? step.Index + 1 : null,
                   choice.Item.Machines,
                   choice.Item.Time,
                   choice.Index == 0 ? step.Item : null),
        ];
    }

    public IReadOnlyList<Row> All { get; }

    private string Key(IEnumerable<string> ids) => string.Join(' ', ids.Select(id => machines[id]).Order());

    private IEnumerable<(string? Machines, decimal Time)> Choices(RouteStep step) =>
        from alike in step.Processing.GroupBy(pair => pair.Value, pair => pair.Key)
        from cell in centres.TryGetValue(Key(alike), out var centre) ? [[centre]] : alike.Chunk(MostMachinesInACell)
        select (NameLists.Text(cell, names), alike.Key);

    /// <summary>A row of the sheet. Its <paramref name="Step"/> is null if it is an alternative.</summary>
    internal sealed record Row(string Job, string? Id, decimal? Sequence, string? Machines, decimal Time, RouteStep? Step);
}
