namespace OrleansSched.Model.Sheets;

/// <summary>Finds the routes, if there are any: on a sheet of their own, or as the rows of the table of jobs.</summary>
internal static class RouteLayout
{
    /// <summary>Whether a sheet has rows that give a job a machine.</summary>
    public static bool HoldsSteps(Sheet sheet) => Table.Probe(sheet, Columns.OfSteps) is { } table
        && HasStepColumns(table) && table.Peek(Columns.Job).Count > 0;

    /// <summary>The table of steps, with its columns claimed; null if there are no routes.</summary>
    /// <param name="reading">The pass.</param>
    /// <param name="sheetSet">The sheets, of which that of the jobs is taken.</param>
    /// <param name="jobs">The table of jobs, with nothing claimed.</param>
    /// <param name="shop">The shop that the user has named.</param>
    public static Table? Find(Reading reading, SheetSet sheetSet, Table jobs, ShopKind? shop)
    {
        // In another shop, a sheet such as "Operations" is the plant's own business. Only our name for it is a contradiction.
        var mayBeRouted = shop is null or ShopKind.Job;
        var named = sheetSet.Peek(mayBeRouted ? SheetNames.Steps : new ColumnAliases(SheetNames.Steps.Title));

        // Beside jobs that have times, a list of operations without any is a record, such as last week's plan.
        var filled = named.FindAll(one => HoldsSteps(one) && (!HasTimes(jobs) || HasTimes(Table.Probe(one, Columns.OfSteps)!)));
        if (filled is [var first, var second, ..])
        {
            throw reading.Stop(second.Say($"{first.Place} holds steps too. Join them, or rename the one that is not meant."));
        }

        if (filled is [var sheet])
        {
            return mayBeRouted
                ? Open(reading, sheetSet.Take(sheet), Columns.OfSteps)
                : throw reading.Stop(sheet.Say(
                    $"only the shop \"job\" has routes, and this is \"{Names.Of(shop!.Value)}\". "
                    + "Change the setting \"shop\", or remove these rows."));
        }

        // The template's sheet, with no row filled in, needs no note.
        foreach (var blank in named.Where(one => Table.Probe(one, Columns.OfSteps) is { } table && HasStepColumns(table)
            && table.Peek(Columns.Machine).Count + table.Peek(Columns.WorkCentre).Count == 0))
        {
            sheetSet.Take(blank);
        }

        if (shop == ShopKind.Job && !HasStepColumns(jobs))
        {
            throw reading.Stop(jobs.Sheet.Say(
                "the shop \"job\" needs a row for each step, with the columns job, step, machine and processing. "
                + "Give them here, or in a sheet \"Steps\"."));
        }

        return shop == ShopKind.Job || (shop is null && RowsAreSteps(jobs, sheetSet))
            ? Open(reading, jobs.Sheet, Columns.OfJobsWithSteps)
            : null;
    }

    public static bool NamesMachines(Table table) => table.Offers(Columns.Machine) || table.Offers(Columns.WorkCentre);

    public static bool HasTimes(Table table) =>
        table.Offers(Columns.Processing) || MachineColumns.MachinesNamedIn(table).Length > 0;

    private static bool NamesSteps(Table table) => table.Offers(Columns.Step) || table.Offers(Columns.Sequence);

    private static bool HasStepColumns(Table table) => table.Offers(Columns.Job)
        && (NamesMachines(table) || (NamesSteps(table) && MachineColumns.MachinesNamedIn(table).Length > 0));

    /// <summary>
    /// A plain list of jobs may also describe an operation and a machine for each. It is a list of steps only if it makes no
    /// sense otherwise: a job has several rows, or its machines are several and are named nowhere else.
    /// </summary>
    private static bool RowsAreSteps(Table jobs, SheetSet sheetSet)
    {
        if (!NamesSteps(jobs) || !HasStepColumns(jobs))
        {
            return false;
        }

        var ids = jobs.Peek(Columns.Job).FindAll(id => !TotalRows.Mentions(id));
        var areListedElsewhere = sheetSet.Peek(SheetNames.Machines).Count + sheetSet.Peek(SheetNames.Times).Count > 0
            || MachineColumns.MachinesNamedIn(jobs).Length > 0;
        var machines = jobs.Peek(jobs.Offers(Columns.Machine) ? Columns.Machine : Columns.WorkCentre);
        return ids.Distinct().Count() < ids.Count || (!areListedElsewhere && machines.Distinct().Count() > 1);
    }

    private static Table Open(Reading reading, Sheet sheet, ColumnAliases[] expected)
    {
        var table = new Table(reading, sheet, expected);
        table.ClaimExpected();
        return table;
    }
}
