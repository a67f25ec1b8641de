namespace OrleansSched.Model.Sheets;

/// <summary>The table of jobs, with their times for each machine in its own columns or on a sheet of times.</summary>
internal sealed class JobsSheet : IJobsSheet
{
    private readonly Reading reading;
    private readonly Table table;
    private readonly Labels machines;
    private readonly MachineColumns byMachine;
    private readonly (Table Table, MachineColumns Columns)? times;
    private readonly OperationColumns operationColumns;
    private List<(SheetRow Row, string Name)> named = [];

    public JobsSheet(Reading reading, Table table, Table? timesTable, Labels machines, Labels resources)
    {
        this.reading = reading;
        this.table = table;
        this.machines = machines;
        byMachine = new MachineColumns(table, machines);
        operationColumns = new OperationColumns(table, byMachine, machines, resources);
        times = timesTable is null ? null : (timesTable, new MachineColumns(timesTable, machines, areOnlyTimes: true));
        if (!table.Has(Columns.Job) || timesTable?.Has(Columns.Job) == false)
        {
            throw reading.Stop((table.Has(Columns.Job) ? timesTable! : table).Lacks(Columns.Job));
        }

        if (!table.Has(Columns.Processing) && !byMachine.Has(Columns.Processing)
            && times?.Columns.Has(Columns.Processing) != true)
        {
            throw reading.Stop(timesTable?.Lacks(new ColumnAliases(machines.All[0])) ?? table.Lacks(Columns.Processing));
        }

        table.NoteUnclaimed();
        timesTable?.NoteUnclaimed();
    }

    public TimeUnit? Unit => byMachine.Unit ?? times?.Columns.Unit;

    public Field FamilyOf(OperationSpec operation) => table.At(named[operation.JobIndex].Row, Columns.Family);

    public Job[] Read(ShopKind shop)
    {
        var all = table.Rows();

        // At worst, each job has a subtotal.
        Limits.CheckShop(all.Count > (2 * Limits.Jobs) + 1 ? all.Count : 0, machines.All.Count);
        var rows = new TotalRows(reading, table, [.. byMachine.TimeColumns]).Without(all);
        Limits.CheckShop(rows.Count, machines.All.Count);
        if (rows.Count == 0)
        {
            throw reading.Stop(table.Sheet.Say("there are no jobs below the header. Add a row for each."));
        }

        var cure = RouteLayout.NamesMachines(table) ? " If the rows are the steps of a route, give --shop job." : "";
        named = table.Named(rows, Columns.Job, cure);
        var ids = new Labels(named.Select(one => one.Name));
        var timesOf = ReadTimes(ids);
        Job[] jobs = [.. named.Select((one, j) => ReadJob(one.Row, one.Name, timesOf.GetValueOrDefault(j), shop, ids))];
        OrderColumns.NoteDoubts(reading, table, jobs);
        operationColumns.NoteSetupIsAdded();
        NoteDoubtfulTimes(jobs, shop);
        return jobs;
    }

    /// <summary>A 0 or a 1 under a machine is often meant as no or yes.</summary>
    private void NoteDoubtfulTimes(Job[] jobs, ShopKind shop)
    {
        if (shop == ShopKind.Parallel)
        {
            Note(
                "a time of 0 lets a job run on that machine in no time, and a dash bars it. These have a 0",
                job => job.Processing.Values.Contains(0) && job.Processing.Values.Any(time => time > 0));
        }

        if (table.Has(Columns.Processing) && byMachine.Has(Columns.Processing) && table.Rows().TrueForAll(row =>
            byMachine.Each(row, Columns.Processing)?.All(field => field.Cell.Text is "" or "0" or "1") ?? true))
        {
            Note(
                "a machine's column holds times, not yes or no: leave it empty for the common time. These take a time of 1",
                job => job.Processing.IsList && job.Processing.Values.Contains(1));
        }

        void Note(string text, Func<Job, bool> concerns) => OrderColumns.NoteJobs(reading, table, text, jobs.Where(concerns));
    }

    private Dictionary<int, Field[]?> ReadTimes(Labels jobs)
    {
        var each = new Dictionary<int, Field[]?>();
        if (times is var (sheet, columns))
        {
            foreach (var (row, name) in sheet.Named(sheet.Rows(), Columns.Job))
            {
                var id = sheet.At(row, Columns.Job);
                if (jobs.Find(name) is not { } j)
                {
                    reading.Note(id.Say($"there is no job {id.Quoted}. Rows like this one are not used."), "times");
                }
                else if (!each.TryAdd(j, columns.Each(row, Columns.Processing)))
                {
                    id.Fault($"{id.Quoted} stands twice. Remove one of them.");
                }
            }
        }

        return each;
    }

    private Job ReadJob(SheetRow row, string id, Field[]? fromTimes, ShopKind shop, Labels ids)
    {
        Field At(ColumnAliases aliases) => table.At(row, aliases);
        var own = byMachine.Each(row, Columns.Processing);
        if (own is not null && fromTimes is not null)
        {
            At(Columns.Job)
                .Fault($"the job has times for its machines both here and in {times!.Value.Table.Sheet.Place}. Keep one.");
        }

        var processing = ReadProcessing(row, own ?? fromTimes, shop);
        return operationColumns.AddTo(OrderColumns.Read(id, At, ids), row) with { Processing = processing };
    }

    /// <summary>An empty cell for a machine takes the common time if there is one. A dash always bars the machine.</summary>
    private OneOrEach<decimal?> ReadProcessing(SheetRow row, Field[]? each, ShopKind shop)
    {
        var common = table.At(row, Columns.Processing);
        var time = common.Duration();
        bool Bars(Field field) => field.IsNone || (field.IsEmpty && common.IsEmpty);
        if (each?.All(Bars) ?? common.IsEmpty)
        {
            (common.Column < 0 ? table.At(row, Columns.Job) : common).Fault("the job has no processing time. Give it one.");
        }
        else if (shop == ShopKind.Flow)
        {
            foreach (var (m, field) in (each ?? []).Index().Where(one => Bars(one.Item)))
            {
                field.Fault($"in a flow shop each job visits {Spelling.Quote(machines.All[m])}. Give it a time, which may be 0.");
            }
        }

        return each is null ? new(value: time) : new(each: each.Select(field => Bars(field) ? null : field.Duration() ?? time));
    }
}
