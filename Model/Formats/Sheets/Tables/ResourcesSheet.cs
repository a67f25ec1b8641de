namespace OrleansSched.Model.Sheets;

/// <summary>The table of what machines share, such as setters and tools.</summary>
internal static class ResourcesSheet
{
    /// <summary>
    /// The sheet "Resources", if it lists shared resources. Many plants call their machines so, and others keep unrelated lists
    /// under that name. It counts if a need can refer to it, or if it has our headings and the machines are elsewhere.
    /// </summary>
    public static Sheet? Find(SheetSet sheetSet, params Table?[] tables)
    {
        if (sheetSet.Peek(SheetNames.Resources) is not [var sheet, ..])
        {
            return null;
        }

        var machines = sheetSet.Peek(SheetNames.Machines).Concat(sheetSet.Peek(SheetNames.WorkCentres))
            .FirstOrDefault(other => other != sheet);
        var hasNeeds = tables.Append(Table.Probe(machines, Columns.OfMachines))
            .Any(table => table is not null && (table.Offers(Columns.Needs) || table.Offers(Columns.SetupNeeds)));
        var isOurs = machines is not null && Table.Probe(sheet, Columns.Resource, Columns.Units) is { } probe
            && probe.Offers(Columns.Resource) && probe.Offers(new ColumnAliases(Columns.Units.Title));
        return hasNeeds || isOurs ? sheetSet.Take(SheetNames.Resources) : null;
    }

    public static SharedResource[] Read(Reading reading, Sheet? sheet)
    {
        if (Table.Open(reading, sheet, [], Columns.Resource, Columns.Id, Columns.Units) is not { } table)
        {
            return [];
        }

        var id = table.Has(Columns.Resource) ? Columns.Resource
            : table.Has(Columns.Id) ? Columns.Id
            : throw reading.Stop(table.Lacks(Columns.Resource));
        var rows = table.Rows();
        Limits.Check(rows.Count, Limits.ResourceUnits, "resources", "Remove those that nothing needs.");
        return
        [
            .. table.Named(rows, id)
                .Select(one => new SharedResource { Id = one.Name, Units = ReadUnits(table.At(one.Row, Columns.Units)) ?? 1 }),
        ];
    }

    /// <summary>What a row of jobs, steps or machines needs.</summary>
    public static ResourceNeed[] NeedsIn(Table table, SheetRow row, Labels resources) =>
    [
        .. table.At(row, Columns.Needs).Needs(resources, HeldDuring.Block),
        .. table.At(row, Columns.SetupNeeds).Needs(resources, HeldDuring.Setup),
    ];

    /// <summary>A resource that nothing needs limits nothing, which its author will hardly have meant.</summary>
    public static void NoteUnneeded(Reading reading, Instance instance)
    {
        var needed = instance.Machines.SelectMany(machine => machine.Needs)
            .Concat(instance.Jobs.SelectMany(job => job.Needs.Concat((job.Steps ?? []).SelectMany(step => step.Needs))))
            .Select(need => need.Resource);
        if (instance.Resources.Select(resource => resource.Id).Except(needed).Select(Spelling.Quote).ToList() is [_, ..] idle)
        {
            reading.Note($"no column \"needs\" or \"setup needs\" names these resources: {Spelling.Some(idle)}.");
        }
    }

    private static int? ReadUnits(Field field) => field.Number() is not { } units ? null
        : decimal.IsInteger(units) && units is >= 1 and <= Limits.ResourceUnits ? (int)units
        : field.Refuse<int>(
            FormattableString.Invariant($"{field.Quoted} is no count. Give a whole number from 1 to {Limits.ResourceUnits:N0}."));
}
