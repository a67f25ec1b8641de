namespace OrleansSched.Model.Sheets;

/// <summary>The columns that read alike for a job and for a step.</summary>
internal sealed class OperationColumns(Table table, MachineColumns byMachine, Labels machines, Labels resources)
{
    /// <summary>The job, with what its row says of all its operations.</summary>
    public Job AddTo(Job job, SheetRow row) => job with
    {
        Family = table.At(row, Columns.Family).Name(),
        CanPause = table.At(row, Columns.CanPause).Flag() ?? false,
        Setup = Length(row, Columns.Setup) ?? 0,
        Needs = Needs(row),
        Power = Power(row),
        Pin = Pin(row),
    };

    /// <summary>A duration, where a dash is 0.</summary>
    public decimal? Length(SheetRow row, ColumnAliases column) =>
        table.At(row, column) is { IsNone: false } field ? field.Duration() : 0;

    public ResourceNeed[] Needs(SheetRow row) => ResourcesSheet.NeedsIn(table, row, resources);

    /// <summary>An empty cell for a machine takes the common power. A dash leaves the machine its own.</summary>
    public OneOrEach<OneOrEach<decimal>?>? Power(SheetRow row)
    {
        var common = table.At(row, Columns.Power);
        var power = common.IsNone ? null : common.OneOrList();
        return byMachine.Each(row, Columns.Power) is { } powers
            ? new(each: powers.Select(field => field.IsNone ? null : field.OneOrList() ?? power))
            : common.IsEmpty ? null : new(value: power);
    }

    public Pin? Pin(SheetRow row)
    {
        var machine = table.At(row, Columns.PinnedMachine).Among(machines, "machine");
        var pin = new Pin(machine is { } m ? machines.All[m] : null, table.At(row, Columns.PinnedStart).Time())
        {
            Speed = table.At(row, Columns.PinnedSpeed).Number(),
            Starts = byMachine.Each(row, Columns.PinnedStart)?.Select(field => field.Time()).ToArray(),
            Speeds = byMachine.Each(row, Columns.PinnedSpeed)?.Select(field => field.Number()).ToArray(),
            Setup = table.At(row, Columns.PinnedSetup).Duration(),
            Setups = byMachine.Each(row, Columns.PinnedSetup)?.Select(field => field.Duration()).ToArray(),
        };
        return pin == new Pin() ? null : pin;
    }

    /// <summary>A "duration" or a "time" beside a setup may already hold it, which a "run time" does not.</summary>
    public void NoteSetupIsAdded()
    {
        var time = table.HeadingOf(Columns.Processing);
        var key = Spelling.Key(time.Cell.Text);
        if (table.Has(Columns.Setup) && !time.IsEmpty
            && !key.StartsWith("proc", StringComparison.Ordinal) && !key.StartsWith("run", StringComparison.Ordinal))
        {
            var setup = table.HeadingOf(Columns.Setup);
            setup.Reading.Note(
                table.Sheet.Say($"{setup.Quoted} is added to {time.Quoted}. If that holds it already, rename it."));
        }
    }
}
