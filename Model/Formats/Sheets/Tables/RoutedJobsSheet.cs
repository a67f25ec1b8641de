namespace OrleansSched.Model.Sheets;

/// <summary>The jobs of the shop <c>job</c>: from a table of their own, or from the rows of their steps.</summary>
/// <param name="reading">The pass.</param>
/// <param name="table">The table of jobs; null if there is only that of the steps.</param>
/// <param name="steps">The table of steps.</param>
/// <param name="machines">The machines.</param>
/// <param name="resources">The resources.</param>
internal sealed class RoutedJobsSheet(Reading reading, Table? table, StepsSheet steps, Labels machines, Labels resources)
    : IJobsSheet
{
    private List<(SheetRow Row, string Name)> named = [];
    private RouteRows[] routes = [];

    public TimeUnit? Unit => steps.Unit;

    public Job[] Read(ShopKind shop)
    {
        var jobs = table is null ? ReadFromSteps() : ReadListed(table);
        var source = table ?? steps.Table;
        OrderColumns.NoteDoubts(reading, source, jobs);
        return jobs.Length > 0
            ? jobs
            : throw reading.Stop(source.Sheet.Say("there are no jobs below the header. Add a row for each."));
    }

    public Field FamilyOf(OperationSpec operation)
    {
        var own = steps.Table.At(routes[operation.JobIndex].Rows[operation.StepIndex], Columns.Family);
        return own.IsEmpty && table?.Has(Columns.Family) == true ? table.At(named[operation.JobIndex].Row, Columns.Family) : own;
    }

    private Job[] ReadFromSteps()
    {
        var ids = steps.JobsNamed();
        routes = steps.Read(ids);
        return
        [
            .. ids.All.Zip(
                routes, (id, route) => OrderColumns.Read(id, column => Shared(route, column), ids) with { Steps = route.Steps }),
        ];
    }

    /// <summary>What a job's rows say of the whole job, once or in each of them.</summary>
    private Field Shared(RouteRows route, ColumnAliases column)
    {
        var filled = route.Rows.Select(row => steps.Table.At(row, column)).Where(field => !field.IsEmpty).ToList();
        if (filled is not [var first, ..])
        {
            return steps.Table.At(route.Rows[0], column);
        }

        foreach (var other in filled.Where(field => field.Cell.Text != first.Cell.Text).Take(1))
        {
            other.Fault($"this holds for the whole job, and row {first.Row} gives it {first.Quoted}. Give one value.");
        }

        // Beside a later step alone, these look as if the earlier steps need not wait.
        if ((column == Columns.After || column == Columns.Release) && first.Row != route.Rows[0].Number && !first.IsNone)
        {
            first.Fault($"this holds for the whole job, from its first step on. Give it in row {route.Rows[0].Number}.");
        }

        return first;
    }

    private Job[] ReadListed(Table jobs)
    {
        var byMachine = new MachineColumns(jobs, machines);
        var columns = new OperationColumns(jobs, byMachine, machines, resources);
        if (!jobs.Has(Columns.Job))
        {
            throw reading.Stop(jobs.Lacks(Columns.Job));
        }

        jobs.NoteUnclaimed();
        var rows = new TotalRows(reading, jobs, []).Without(jobs.Rows());
        Limits.CheckRoutes(rows.Count, 0, 0);
        named = jobs.Named(rows, Columns.Job);
        var ids = new Labels(named.Select(one => one.Name));
        routes = steps.Read(ids);
        return [.. named.Zip(routes, (one, route) => ReadJob(one.Row, one.Name, route))];

        Job ReadJob(SheetRow row, string id, RouteRows route)
        {
            var place = steps.Table.Sheet.Place;
            if (route.Rows.Count == 0)
            {
                jobs.At(row, Columns.Job).Fault($"the job has no step. Give it a row in {place}, or remove it.");
            }

            foreach (var time in byMachine.TimeColumns.Select(column => jobs.At(row, column)).Where(time => !time.IsEmpty))
            {
                time.Fault($"the times are those of the steps in {place}. Empty or rename this column.", $"times {time.Column}");
            }

            return columns.AddTo(OrderColumns.Read(id, column => jobs.At(row, column), ids), row) with { Steps = route.Steps };
        }
    }
}
