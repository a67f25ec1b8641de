namespace OrleansSched.Model.Sheets;

/// <summary>Gives each machine its sheet of changeovers, and finds out whether these are between families or jobs.</summary>
internal static class Changeovers
{
    /// <summary>What the table of machines says for a machine without changeovers.</summary>
    public const string None = "none";

    public static Instance Apply(
        Instance instance, Reading reading, SheetSet sheetSet, IJobsSheet jobsSheet, MachinesSheet? machinesSheet)
    {
        var jobs = instance.Jobs;
        var sheets = Assign(instance.Machines, reading, sheetSet, machinesSheet);
        var listed = Table.Open(reading, sheetSet.Take(SheetNames.Families), [Columns.Family]);
        var families = listed?.Named(listed.Rows(), Columns.Family) is [_, ..] rows
            ? new Labels(rows.Select(one => one.Name))
            : null;
        var ids = new Labels(jobs.Select(job => job.Id));
        var used = new Labels(OperationSpec.All(instance).Select(operation => operation.Family).OfType<string>());
        var known = new Labels(ids.All.Concat(used.All).Select(Spelling.Loose));
        var tables = sheets.OfType<Sheet>().Distinct()
            .ToDictionary(sheet => sheet, sheet => new ChangeoverSheet(reading, sheet, name => known.Find(name) is not null));
        if (families is null && tables.Values.FirstOrDefault() is { } first
            && (instance.Shop == ShopKind.Job || !IsBetweenJobs(first, jobs)))
        {
            families = new Labels(first.Headings);
            foreach (var name in tables.Values.SelectMany(table => table.Headings).Where(name => families.Find(name) is null))
            {
                families.Add(name);
            }
        }

        var keys = families ?? ids;
        Limits.CheckSetups((long)keys.All.Count * keys.All.Count * sheets.Count(sheet => sheet is not null));
        var needed = tables.Keys.ToDictionary(sheet => sheet, _ => new bool[keys.All.Count]);
        var machines = instance.Machines.Index().ToDictionary(machine => machine.Item.Id, machine => machine.Index);

        // Without routes, a job's first operation speaks for all.
        foreach (var operation in OperationSpec.All(instance).Where(one => one.Step is not null || one.StepIndex == 0))
        {
            var key = families is null ? operation.JobIndex : jobsSheet.FamilyOf(operation)
                .Required("The changeovers are between families, so give every job one.")
                .Among(families, "changeover for the family");
            var eligible = operation.Step?.Processing.Keys.Select(id => machines[id])
                ?? Enumerable.Range(0, sheets.Length).Where(m => operation.Job.Processing[m] is not null);
            foreach (var sheet in eligible.Select(m => sheets[m]).OfType<Sheet>().Where(_ => key is not null))
            {
                needed[sheet][key!.Value] = true;
            }
        }

        var setups = tables.ToDictionary(table => table.Key, table => table.Value.Read(keys, needed[table.Key]));
        return instance with
        {
            Families = families?.All,
            Jobs = families is null ? jobs : [.. jobs.Select(job => SpeltAs(families, job))],
            Machines = [.. instance.Machines.Zip(sheets, (machine, sheet) =>
                sheet is null ? machine : machine with { Setup = setups[sheet].Between, InitialSetup = setups[sheet].Initial })],
        };
    }

    /// <summary>The job with its families in the letter case and spacing of the tables.</summary>
    private static Job SpeltAs(Labels families, Job job)
    {
        string? Spelt(string? family) => family is not null && families.Find(family) is { } key ? families.All[key] : family;

        return job with
        {
            Family = Spelt(job.Family),
            Steps = job.Steps?.Select(step => step with { Family = Spelt(step.Family) }).ToArray(),
        };
    }

    private static bool IsBetweenJobs(ChangeoverSheet table, IReadOnlyList<Job> jobs)
    {
        var labels = new Labels(table.Headings);
        var namesFamilies = jobs.Any(job => job.Family is not null && labels.Find(job.Family) is not null);
        var namesJobs = jobs.All(job => labels.Find(job.Id) is not null);
        if (namesFamilies && namesJobs && !table.SaysJobs && jobs.Any(job => job.Family != job.Id))
        {
            table.NoteReadAsFamilies();
        }

        return !namesFamilies || (table.SaysJobs && namesJobs);
    }

    /// <summary>The sheet that the machine's row names; else the one named after the machine; else the common one.</summary>
    private static Sheet?[] Assign(
        IReadOnlyList<Machine> machines, Reading reading, SheetSet sheetSet, MachinesSheet? machinesSheet)
    {
        var sheets = new Sheet?[machines.Count];
        var isSettled = new bool[machines.Count];
        for (var m = 0; m < machines.Count; m++)
        {
            var field = machinesSheet?.ChangeoversOf(m) ?? default;
            isSettled[m] = !field.IsEmpty;
            sheets[m] = !field.IsNone && field.Among(sheetSet.Names, "sheet") is { } index ? sheetSet.Take(index) : null;
        }

        var ids = new Labels(machines.Select(machine => machine.Id));
        foreach (var (sheet, machine) in sheetSet.TakeLongerThan(SheetNames.Changeovers))
        {
            if ((ids.Find(machine) ?? ids.Find(machine.Trim('(', ')'))) is { } m && !isSettled[m])
            {
                sheets[m] = sheet;
                isSettled[m] = true;
            }
            else if (Spelling.Key(sheet.Name).StartsWith("changeover", StringComparison.Ordinal))
            {
                reading.Fault(sheet.Say(
                    "no machine uses these changeovers. Name the sheet \"Changeovers\" for all machines, or like "
                    + $"{Spelling.Quote($"Changeovers {ids.All[0]}")} for one, "
                    + "or name it in the machines' column \"changeovers\"."));
            }
            else
            {
                reading.Note(sheet.Say("it names no machine, and is not used."));
            }
        }

        var common = isSettled.Contains(false) ? sheetSet.Take(SheetNames.Changeovers) : null;
        return [.. sheets.Select((sheet, m) => (isSettled[m] ? sheet : common) is { Rows.Count: > 0 } filled ? filled : null)];
    }
}
