namespace OrleansSched.Model.Sheets;

/// <summary>Reads an instance from its sheets, and reports all their bad cells together.</summary>
internal static class InstanceSheetReader
{
    /// <exception cref="InputException">The sheets are faulty. The message has a line for each fault.</exception>
    public static Instance Read(IReadOnlyList<Sheet> sheets, string name, SheetOptions options, List<string> notes)
    {
        // 03/04/2027 may be settled by a 25/03/2027 further down, and then the sheets are read once more.
        var first = new Reading(options);
        Instance? instance = null;
        try
        {
            instance = Read(sheets, name, first);
        }
        catch (InputException) when (first.MetDoubt)
        {
            // The second pass finds again whatever fault remains.
        }

        var last = first.MetDoubt ? new Reading(options, first) : first;
        instance = last == first ? instance! : Read(sheets, name, last);
        notes.AddRange(last.Notes);
        return instance;
    }

    private static Instance Read(IReadOnlyList<Sheet> sheets, string name, Reading reading)
    {
        var sheetSet = new SheetSet(reading, sheets);
        var jobsTable = sheetSet.TakeJobs() is var sheet && sheet.Rows.Count > 0
            ? new Table(reading, sheet, Columns.OfJobs)
            : throw reading.Stop(
                sheet.Say("there are no cells. Give it the columns job and processing, and a row for each job."));
        var settings = new SettingsSheet(reading, sheetSet.Take(SheetNames.Settings));
        var timesTable = sheetSet.Take(SheetNames.Times) is { Rows.Count: > 1 } times
            ? new Table(reading, times, Columns.Job)
            : null;
        var machinesSheet = sheetSet.Take(SheetNames.Machines) is { Rows.Count: > 0 } listed
            && new MachinesSheet(reading, listed) is { Ids.Count: > 0 } filled ? filled : null;
        var ids = new Labels(machinesSheet?.Ids ?? MachinesNamedIn(reading, jobsTable, timesTable));
        Limits.CheckShop(0, ids.All.Count);
        if (machinesSheet is null && ids.All is not ["M1"])
        {
            reading.Note($"the machines are taken from the headings: {Spelling.Some([.. ids.All.Select(Spelling.Quote)])}.");
        }

        var jobsSheet = new JobsSheet(reading, jobsTable, timesTable, ids);

        reading.Unit = settings.ReadUnit() ?? jobsSheet.Unit;
        reading.Clock = settings.ReadClock();
        var shop = settings.ReadShop(ids.All.Count);
        var jobs = jobsSheet.Read(shop);
        var machines = machinesSheet?.Read() ?? [.. ids.All.Select(id => new Machine { Id = id })];
        var instance = new Instance
        {
            Name = settings[SettingsSheet.Name] is var named && named.HasValue() ? named.Cell.Text : name,
            Shop = shop,
            Objectives = settings.ReadObjectives(jobs),
            Mode = settings[SettingsSheet.Mode].Choice<Mode>() ?? default,
            Weights = settings[SettingsSheet.Weights].Numbers(),
            SetupTiming = settings[SettingsSheet.SetupTiming].Choice<SetupTiming>() ?? default,
            Waiting = settings[SettingsSheet.Waiting].Flag() ?? false,
            Clock = reading.Clock,
            Machines = new CalendarSheets(reading, ids).Apply(machines, sheetSet),
            Tariff = TariffSheet.Read(reading, sheetSet.Take(SheetNames.Tariff), settings[SettingsSheet.TariffPeriod]),
            Jobs = jobs,
            IsFromSheets = true,
        };
        instance = jobs.Length == 0 ? instance : Changeovers.Apply(instance, reading, sheetSet, jobsSheet, machinesSheet);
        sheetSet.NoteUnused();
        return reading.FaultCount == 0 ? instance : throw reading.Faults();
    }

    private static string[] MachinesNamedIn(Reading reading, Table jobs, Table? times)
    {
        var named = times?.Unclaimed.Where(one => !Columns.Job.Names(one.Heading))
            .Select(one => MachineColumns.WithoutUnit(one.Heading));
        var ids = named?.ToArray() ?? MachineColumns.MachinesNamedIn(jobs);

        // A qualifier such as "(min/pc)" must not pass for a part of a machine's name. "(M)" is more likely a size than metres.
        foreach (var id in ids.Where(id => !id.EndsWith("(m)", StringComparison.OrdinalIgnoreCase)))
        {
            if (HeaderUnits.Objection(ColumnAliases.QualifierOf(id), Quantity.Duration) is { } objection)
            {
                reading.Fault((times ?? jobs).Sheet.Say($"the column of {Spelling.Quote(id)}: {objection}"));
            }
        }

        return ids is [] ? ["M1"] : ids;
    }
}
