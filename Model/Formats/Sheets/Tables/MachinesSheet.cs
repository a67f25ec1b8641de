namespace OrleansSched.Model.Sheets;

/// <summary>The table of machines.</summary>
internal sealed class MachinesSheet
{
    private const int FastestLikely = 5;

    private readonly Table table;
    private readonly List<(SheetRow Row, string Name)> rows;

    /// <summary>Work centres are read only with routes, which alone can name them.</summary>
    public MachinesSheet(Reading reading, Sheet sheet, bool hasRoutes)
    {
        table = Table.Open(reading, sheet, [], hasRoutes ? [.. Columns.OfMachines, Columns.WorkCentre] : Columns.OfMachines)!;
        var id = table.Has(Columns.Machine) ? Columns.Machine
            : table.Has(Columns.Id) ? Columns.Id
            : table.Has(Columns.WorkCentre) ? Columns.WorkCentre
            : throw reading.Stop(table.Lacks(Columns.Machine));
        var all = table.Rows();
        Limits.CheckShop(0, all.Count);
        rows = table.Named(all, id);
    }

    public IReadOnlyList<string> Ids => [.. rows.Select(one => one.Name)];

    /// <summary>The cell that names a machine's sheet of changeovers.</summary>
    public Field ChangeoversOf(int machine) => table.At(rows[machine].Row, Columns.Changeovers);

    public WorkCentres ReadWorkCentres()
    {
        var centres = new WorkCentres(new Labels(Ids));
        foreach (var (m, (row, _)) in rows.Index())
        {
            centres.Join(table.At(row, Columns.WorkCentre), m);
        }

        return centres;
    }

    public Machine[] Read(Labels resources) => [.. rows.Select(one => Read(one.Row, one.Name, resources))];

    private Machine Read(SheetRow row, string id, Labels resources)
    {
        Field At(ColumnAliases aliases) => table.At(row, aliases);

        // Either half of a pair is of no use without the other.
        Field Half(ColumnAliases aliases, ColumnAliases other) => At(other).IsEmpty
            ? At(aliases)
            : At(aliases).Required($"\"{other.Title}\" needs \"{aliases.Title}\".");

        var speeds = At(Columns.Speeds).Numbers();
        if (speeds is not null && (speeds.Contains(0) || speeds.Distinct().Count() < speeds.Length))
        {
            At(Columns.Speeds).Fault("give different speeds, each above 0.");
        }

        if (speeds?.Min() > FastestLikely)
        {
            var field = At(Columns.Speeds);
            field.Reading.Note(
                field.Say("a speed divides the processing times. If this is a rating, rename the column."), "speed");
        }

        var power = At(Columns.Power).OneOrList();
        var setup = At(Columns.SetupPower).Number();
        var idle = At(Columns.IdlePower).Number();
        if (power is { IsList: true } && power.Values.Count != (speeds?.Length ?? 1))
        {
            At(Columns.Power).Fault($"the list has {power.Values.Count} entries. Give one number, or one for each speed.");
        }

        var time = Half(Columns.ShutdownTime, Columns.ShutdownEnergy).Duration();
        var energy = Half(Columns.ShutdownEnergy, Columns.ShutdownTime).Number();
        var after = Half(Columns.BreakAfter, Columns.BreakLength).Duration();
        var length = Half(Columns.BreakLength, Columns.BreakAfter).Duration();
        return new Machine
        {
            Id = id,
            Speeds = speeds,
            Power = power is null && setup is null && idle is null
                ? null
                : new MachinePower { Processing = power ?? 0m, Setup = setup ?? 0, Idle = idle ?? 0 },
            Shutdown = time is null || energy is null ? null : new Shutdown(time.Value, energy.Value),
            Breaks = after is null || length is null ? null : new Breaks(after.Value, length.Value),
            FrozenUntil = At(Columns.FrozenUntil).Time() ?? 0,
            Needs = ResourcesSheet.NeedsIn(table, row, resources),
        };
    }
}
