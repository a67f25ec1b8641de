namespace OrleansSched.Model.Sheets;

/// <summary>A job's steps, with the rows that give them.</summary>
/// <param name="Steps">The steps in order.</param>
/// <param name="Rows">The row of each step, and after those the alternatives.</param>
internal sealed record RouteRows(RouteStep[] Steps, List<SheetRow> Rows);

/// <summary>The table with a row for each step. A row marked as an alternative adds machines with another time.</summary>
internal sealed class StepsSheet
{
    private readonly Reading reading;
    private readonly WorkCentres centres;
    private readonly MachineColumns byMachine;
    private readonly OperationColumns columns;
    private readonly List<SheetRow> rows;
    private long pairs;

    public StepsSheet(Reading reading, Table table, WorkCentres centres, Labels resources)
    {
        this.reading = reading;
        this.centres = centres;
        Table = table;
        byMachine = new MachineColumns(table, centres.Machines);
        columns = new OperationColumns(table, byMachine, centres.Machines, resources);
        if (!byMachine.TimeColumns.Any())
        {
            throw reading.Stop(table.Lacks(Columns.Processing));
        }

        // Passing over these would give a plan that breaks a hard rule.
        foreach (var hard in new[] { Columns.After, Columns.Deadline })
        {
            if (!table.Has(hard) && table.Peek(new(hard.Title)).Count > 0)
            {
                reading.Fault(table.Sheet.Say($"\"{hard.Title}\" holds for a whole job. Move the column to the sheet of jobs."));
            }
        }

        table.NoteUnclaimed();
        columns.NoteSetupIsAdded();
        rows = table.Rows().FindAll(row => !IsRule(row) && !IsTotal(row));
    }

    public Table Table { get; }

    /// <summary>The unit that a heading gives the processing times.</summary>
    public TimeUnit? Unit => byMachine.Unit;

    public static string Repeats(Field field, SheetRow earlier) =>
        $"the job has the step {field.Quoted} in row {earlier.Number} too. If this is another machine for it, write yes in a "
        + "column \"alternative\"; else rename it.";

    /// <summary>The jobs that the rows name, where no other table lists them.</summary>
    public Labels JobsNamed()
    {
        var jobs = new Labels([]);
        foreach (var field in rows.Select(row => Table.At(row, Columns.Job)))
        {
            if (field.Name() is not { } name)
            {
                continue;
            }

            if (jobs.Find(name) is not { } known)
            {
                jobs.Add(name);
            }
            else if (jobs.All[known] != name && !Words(jobs.All[known]).SequenceEqual(Words(name)))
            {
                field.Fault($"{field.Quoted} may or may not be the job {Spelling.Quote(jobs.All[known])}. Spell it one way.");
            }
        }

        return jobs;

        // Letter case tells the jobs of a plain list apart. Nobody can see which space was typed.
        static string[] Words(string name) => name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The route of each job; empty if no row names it.</summary>
    public RouteRows[] Read(Labels jobs)
    {
        Limits.CheckRoutes(rows.Count(row => !IsAlternative(row)), 0, 0);
        List<SheetRow>[] rowsOf = [.. jobs.All.Select(_ => new List<SheetRow>())];
        foreach (var row in rows)
        {
            if (Table.At(row, Columns.Job).Required("Name the job in each of its rows.").Among(jobs, "job") is { } j)
            {
                rowsOf[j].Add(row);
            }
        }

        return Array.ConvertAll(rowsOf, ReadRoute);
    }

    /// <summary>Exports put dashes below the header: as a line, or as the units of columns that have none.</summary>
    private static bool IsRule(SheetRow row) => row.Filled.All(column => !row[column].Text.AsSpan().ContainsAnyExcept("-–—="));

    /// <summary>A total names no machine, and every step does. Some totals sum the numbers of the steps too.</summary>
    private bool IsTotal(SheetRow row)
    {
        bool Lacks(params ColumnAliases[] names) => names.All(name => Table.At(row, name).IsEmpty);

        // Where the columns name the machines, only the missing step tells a total from a job called Total.
        var isTotal = Lacks(Columns.Machine, Columns.WorkCentre) && TotalRows.SaysTotal(row) && (byMachine.Has(Columns.Processing)
            ? Lacks(Columns.Step, Columns.Sequence) && (Table.Has(Columns.Step) || Table.Has(Columns.Sequence))
            : Lacks(Columns.Step, Columns.Sequence) || TotalRows.IsBareWord(Table.At(row, Columns.Job).Cell.Text));
        if (isTotal)
        {
            reading.Note(Table.Sheet.Say("this is taken for a row of totals, not for a step.", $"row {row.Number}"));
        }

        return isTotal;
    }

    private bool IsAlternative(SheetRow row) => Table.At(row, Columns.Alternative).Flag() ?? false;

    private RouteRows ReadRoute(List<SheetRow> own)
    {
        var alternatives = AlternativesByStep(own);
        var steps = StepOrder.Sorted(Table, own.FindAll(row => !IsAlternative(row)));
        var named = new Dictionary<string, SheetRow>();
        foreach (var (index, row) in steps.Index())
        {
            // A step without a name is called by its place in the route.
            var name = Table.At(row, Columns.Step);
            name = name.IsEmpty ? name with { Cell = new Cell(CellKind.Number, index + 1) } : name;
            if (!named.TryAdd(name.Cell.Text, row))
            {
                name.Fault(Repeats(name, named[name.Cell.Text]));
            }
        }

        return new([.. steps.Select(row => ReadStep(row, alternatives[row]))], [.. steps, .. own.Where(IsAlternative)]);
    }

    /// <summary>An alternative belongs to the step of its name or number, or without either to the job's step above it.</summary>
    private ILookup<SheetRow?, SheetRow> AlternativesByStep(List<SheetRow> own)
    {
        (string Name, string Number) Key(SheetRow row) =>
            (Table.At(row, Columns.Step).Cell.Text, Table.At(row, Columns.Sequence).Cell.Text);

        var byKey = own.Where(row => !IsAlternative(row)).ToLookup(Key);
        var found = new List<(SheetRow? Step, SheetRow Alternative)>();
        SheetRow? above = null;
        foreach (var row in own)
        {
            if (!IsAlternative(row))
            {
                above = row;
                continue;
            }

            var step = Key(row) is ("", "") ? above : byKey[Key(row)].FirstOrDefault();
            found.Add((step, row));
            if (step is null)
            {
                Table.At(row, Columns.Alternative).Fault("the job has no such step. Leave this cell empty in one of its rows.");
            }
        }

        return found.ToLookup(pair => pair.Step, pair => pair.Alternative);
    }

    private RouteStep ReadStep(SheetRow row, IEnumerable<SheetRow> alternatives)
    {
        var processing = new Dictionary<string, decimal>();
        AddTimes(processing, row);
        foreach (var alternative in alternatives)
        {
            AddTimes(processing, alternative);
            CheckAlike(alternative, row);
        }

        return new RouteStep
        {
            Id = Table.At(row, Columns.Step).Name(),
            Processing = processing,
            Lag = columns.Length(row, Columns.Lag) ?? 0,
            Family = Table.At(row, Columns.Family).Name(),
            Setup = columns.Length(row, Columns.Setup),
            Power = columns.Power(row),
            CanPause = Table.At(row, Columns.CanPause).Flag(),
            Needs = columns.Needs(row),
            Pin = columns.Pin(row),
        };
    }

    private void CheckAlike(SheetRow alternative, SheetRow step)
    {
        foreach (var column in Columns.OfOneStep.Select(Table.ColumnOf).Concat(byMachine.OtherColumns))
        {
            if (!alternative[column].IsEmpty && alternative[column].Text != step[column].Text)
            {
                Table.At(alternative, column).Fault(
                    $"an alternative can differ from its step in row {step.Number} only in the machine and the time. "
                    + "Leave the cell empty.");
            }
        }
    }

    /// <summary>A machine takes the time in its own column, or else the common one. A dash in its column bars it.</summary>
    private void AddTimes(Dictionary<string, decimal> processing, SheetRow row)
    {
        var faults = reading.FaultCount;
        var common = Table.At(row, Columns.Processing);
        var time = common.Duration();
        var each = byMachine.Each(row, Columns.Processing);
        var timed = (each ?? []).Index().Where(one => one.Item is { IsEmpty: false, IsNone: false })
            .Select(one => one.Index).ToList();
        var source = MachineCell(row);
        var named = source.IsEmpty && common.IsEmpty ? timed : ReadMachines(row, source);
        foreach (var m in timed.Except(named).Where(_ => named.Count > 0))
        {
            each![m].Fault($"the step runs on {source.Quoted}, not on this machine. Add it there, or remove this time.");
        }

        var eligible = named.FindAll(m => each?[m].IsNone != true);
        pairs += eligible.Count;
        Limits.CheckRoutes(0, pairs, 0);
        foreach (var m in eligible)
        {
            var id = centres.Machines.All[m];
            var own = each?[m] ?? default;
            if (own.IsEmpty)
            {
                common.Required("Give the step its processing time.");
            }

            if (!processing.TryAdd(id, own.Duration() ?? time ?? 0))
            {
                source.Fault($"the step has a time on {Spelling.Quote(id)} already. Name each machine once.");
            }
        }

        if (eligible.Count == 0 && reading.FaultCount == faults)
        {
            source.Fault("the step has no machine. Name one, or a work centre.");
        }
    }

    /// <summary>The machine, where the row gives one; else the work centre.</summary>
    private Field MachineCell(SheetRow row)
    {
        var machine = Table.At(row, Columns.Machine);
        return Table.Has(Columns.WorkCentre) && machine.Items(centres.Names).Length == 0
            ? Table.At(row, Columns.WorkCentre)
            : machine;
    }

    private List<int> ReadMachines(SheetRow row, Field source)
    {
        var named = centres.Read(source);
        var centre = Table.At(row, Columns.WorkCentre);
        if (centre.Column != source.Column && centres.Find(centre.Cell.Text) is { } members && !members.IsSupersetOf(named))
        {
            source.Fault($"{source.Quoted} is not in the work centre {centre.Quoted}. Mend one of them.");
        }

        return named;
    }
}
