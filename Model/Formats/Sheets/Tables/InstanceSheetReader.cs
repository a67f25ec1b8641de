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
        var sheet = sheetSet.TakeJobs();
        var jobsTable = sheet.Rows.Count > 0
            ? new Table(reading, sheet, Columns.OfJobs)
            : throw reading.Stop(
                sheet.Say("there are no cells. Give it the columns job and processing, and a row for each job."));
        var settings = new SettingsSheet(reading, sheetSet.Take(SheetNames.Settings));
        var stepsTable = RouteLayout.Find(reading, sheetSet, jobsTable, settings.ReadGivenShop());
        var timesTable = stepsTable is null && sheetSet.Take(SheetNames.Times) is { Rows.Count: > 1 } times
            ? new Table(reading, times, Columns.Job)
            : null;
        var resourcesSheet = ResourcesSheet.Find(sheetSet, jobsTable, stepsTable);
        var resources = ResourcesSheet.Read(reading, resourcesSheet);
        var resourceIds = new Labels(resources.Select(resource => resource.Id));
        var machinesSheet = OpenMachines(reading, sheetSet, resourcesSheet, hasRoutes: stepsTable is not null);
        var centres = machinesSheet?.ReadWorkCentres() ?? InferMachines(reading, jobsTable, timesTable, stepsTable, resourceIds);
        var ids = centres.Machines;
        IJobsSheet jobsSheet = stepsTable is null
            ? new JobsSheet(reading, jobsTable, timesTable, ids, resourceIds)
            : new RoutedJobsSheet(
                reading,
                stepsTable.Sheet == sheet ? null : jobsTable,
                new StepsSheet(reading, stepsTable, centres, resourceIds),
                ids,
                resourceIds);

        reading.Unit = settings.ReadUnit() ?? jobsSheet.Unit;
        reading.Clock = settings.ReadClock();
        var shop = stepsTable is null ? settings.ReadShop(ids.All.Count) : ShopKind.Job;
        var jobs = jobsSheet.Read(shop);
        var machines = machinesSheet?.Read(resourceIds) ?? [.. ids.All.Select(id => new Machine { Id = id })];
        var instance = new Instance
        {
            Name = settings[SettingsSheet.Name].HasValue() ? settings[SettingsSheet.Name].Cell.Text : name,
            Shop = shop,
            Objectives = settings.ReadObjectives(jobs),
            Mode = settings[SettingsSheet.Mode].Choice<Mode>() ?? default,
            Weights = settings[SettingsSheet.Weights].Numbers(),
            SetupTiming = settings[SettingsSheet.SetupTiming].Choice<SetupTiming>() ?? default,
            Waiting = settings[SettingsSheet.Waiting].Flag() ?? false,
            Clock = reading.Clock,
            Machines = [.. machines.Select((machine, m) => machine with { WorkCentres = centres.Of(m) })],
            Resources = resources,
            Jobs = jobs,
            IsFromSheets = true,
        };
        instance = new CalendarSheets(reading, centres, resourceIds).Apply(instance, sheetSet) with
        {
            Tariff = TariffSheet.Read(reading, sheetSet.Take(SheetNames.Tariff), settings[SettingsSheet.TariffPeriod]),
        };
        instance = jobs.Length == 0 ? instance : Changeovers.Apply(instance, reading, sheetSet, jobsSheet, machinesSheet);
        ResourcesSheet.NoteUnneeded(reading, instance);
        sheetSet.NoteUnused();
        return reading.FaultCount == 0 ? instance : throw reading.Faults();
    }

    private static MachinesSheet? OpenMachines(Reading reading, SheetSet sheetSet, Sheet? resources, bool hasRoutes)
    {
        var sheet = sheetSet.Take(SheetNames.Machines, except: resources)
            ?? (hasRoutes ? sheetSet.Take(SheetNames.WorkCentres) : null);
        return sheet is { Rows.Count: > 0 } && new MachinesSheet(reading, sheet, hasRoutes) is { Ids.Count: > 0 } filled
            ? filled
            : null;
    }

    /// <summary>The machines of a shop that has no list of them.</summary>
    private static WorkCentres InferMachines(Reading reading, Table jobs, Table? times, Table? steps, Labels resources)
    {
        var centres = steps is null ? new(new Labels(MachinesNamedIn(reading, jobs, times))) : WorkCentres.NamedIn(steps);
        var ids = centres.Machines.All;
        Limits.CheckShop(0, ids.Count);
        if (ids is not ([] or ["M1"]))
        {
            var listed = Spelling.Some([.. ids.Select(Spelling.Quote)]);
            reading.Note($"the machines are taken from the {(steps is null ? "headings" : "steps")}: {listed}.");
        }

        // Its units would be taken for those of a tool, and the machine would stay one.
        foreach (var id in ids.Where(id => resources.Find(id) is not null))
        {
            reading.Fault($"{Spelling.Quote(id)} is both a machine and a resource. List the machines in a sheet \"Machines\".");
        }

        return centres;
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
