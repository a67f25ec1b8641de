namespace OrleansSched.Model.Sheets;

/// <summary>
/// A table of setup times. Its rows are labelled with the family or job before, and its columns with the one after, in any
/// order. A row labelled (start) gives the setup before a machine's first job. An X forbids a changeover.
/// </summary>
internal sealed class ChangeoverSheet
{
    public const string Start = "(start)";
    public const string Forbidden = "forbidden";

    private readonly Reading reading;
    private readonly Sheet sheet;
    private readonly SheetRow header;
    private readonly List<SheetRow> body;
    private readonly int labelColumn;

    /// <summary>Finds the table by the labels that <paramref name="isKnown"/> as jobs or families.</summary>
    public ChangeoverSheet(Reading reading, Sheet sheet, Func<string, bool> isKnown)
    {
        this.reading = reading;
        this.sheet = sheet;
        bool Known(Cell cell) => !cell.IsEmpty && isKnown(cell.Text);

        if (sheet.Rows is [{ Cells: [var from, var to, { IsEmpty: false } time] }, ..]
            && Columns.From.Names(from.Text) && Columns.To.Names(to.Text) && !Known(time))
        {
            throw reading.Stop(sheet.Say("this is a list. Give a table, with a row and a column for each family or job."));
        }

        // A title may hold a known name too, but it is much shorter than the row after it.
        var rows = sheet.Rows;
        var top = Enumerable.Range(0, Math.Min(rows.Count - 1, Table.MostRowsAbove))
            .FirstOrDefault(
                i => rows[i].Cells.Skip(1).Any(Known) && rows[i].Filled.Count() + 2 >= rows[i + 1].Filled.Count(), -1);
        header = top >= 0 ? rows[top] : throw reading.Stop(sheet.Say(
            "no row is headed by the jobs' families or names. Label the rows and columns with them, "
            + "and give the jobs a column \"family\"."));
        body = [.. rows.Skip(top + 1)];
        var first = header.Filled.First(column => column > 0 && Known(header[column]));
        labelColumn = body.Take(Limits.Jobs)
            .SelectMany(row => row.Filled.TakeWhile(column => column < first).Where(c => Known(row[c])).Take(1))
            .DefaultIfEmpty(Math.Min(body[0].Filled.First(), first - 1)).Min();
    }

    /// <summary>The labels of the columns.</summary>
    public IEnumerable<string> Headings => Labelled().Select(label => label.Name()).OfType<string>();

    /// <summary>Whether its corner says that it is between jobs.</summary>
    public bool SaysJobs =>
        CornerKey.Contains("job", StringComparison.Ordinal) || CornerKey.Contains("order", StringComparison.Ordinal);

    private string CornerKey => Spelling.Key(header[labelColumn].Text);

    /// <summary>Says how a table is read whose labels name jobs as well as families.</summary>
    public void NoteReadAsFamilies() => reading.Note(
        sheet.Say("its labels are read as families. If they are jobs, write \"job\" in its corner."));

    /// <summary>The setups between <paramref name="keys"/>. Entries are required only between those that are needed.</summary>
    public (SetupTable? Between, decimal[]? Initial) Read(Labels keys, bool[] isNeeded)
    {
        var size = keys.All.Count;
        var corner = Spelling.Lower(header[labelColumn].Text).Split(['\\', '/'], StringSplitOptions.TrimEntries);
        if (corner is ["to" or "nach", "from" or "von"])
        {
            At(header, labelColumn).Fault("rows are the job before, and columns the next. Transpose it, or mend this cell.");
        }

        var unit = ColumnAliases.Parse(header[labelColumn].Text).Unit
            ?? (reading.Unit is null ? null : ColumnAliases.UnitAbove(reading, sheet, header));
        var columnOf = new int?[size];
        var rowOf = new SheetRow?[size + 1];
        foreach (var field in Labelled())
        {
            if (Key(field, keys, mayBeStart: false) is not { } to)
            {
                continue;
            }

            columnOf[to] ??= field.Column;
            if (columnOf[to] != field.Column)
            {
                field.Fault($"{field.Quoted} repeats column {Sheet.Letters(columnOf[to]!.Value)}. Remove one of them.");
            }
        }

        foreach (var row in body)
        {
            var field = At(row, labelColumn);
            if (Key(field, keys, mayBeStart: true) is { } from)
            {
                rowOf[from] ??= row;
                if (rowOf[from]!.Number != row.Number)
                {
                    field.Fault($"{field.Quoted} repeats row {rowOf[from]!.Number}. Remove one of them.");
                }
            }

            if (sheet.Grid.Separator is { } separator && row.Cells.Skip(header.Cells.Length).Any(cell => !cell.IsEmpty))
            {
                field.Fault($"the row has more cells than the header. Put quotes round a cell that holds a \"{separator}\".");
            }
        }

        var hasRows = rowOf[..size].Any(row => row is not null) || rowOf[size] is null;
        foreach (var key in Enumerable.Range(0, size).Where(key => isNeeded[key]))
        {
            var lacking = (columnOf[key], hasRows && rowOf[key] is null) switch
            {
                (null, true) => "row or column",
                (null, false) => "column",
                (_, true) => "row",
                _ => null,
            };
            if (lacking is not null)
            {
                reading.Fault(sheet.Say($"there is no {lacking} for {Spelling.Quote(keys.All[key])}. Add it."));
            }
        }

        try
        {
            return (
                hasRows ? SetupTable.CreateWithForbidden(size, Entry) : null,
                rowOf[size] is null ? null : [.. Enumerable.Range(0, size).Select(to => Entry(size, to) ?? 0)]);
        }
        catch (OverflowException)
        {
            throw reading.Stop(
                sheet.Say("the times are too large, or have too many decimals, for exact arithmetic. Round them."));
        }

        // Half a table could mean no changeover, or the same as the other way round.
        decimal? Entry(int from, int to)
        {
            if (rowOf[from] is not { } row || columnOf[to] is not { } column)
            {
                return 0;
            }

            var field = new Field(reading, sheet, row.Number, column, row[column], keys.All[to], unit);
            if (field.Cell.Kind == CellKind.Text && Forbids(field, from == to, from == size))
            {
                return null;
            }

            var isRequired = from != to && isNeeded[to] && (from == size || isNeeded[from]);
            return !isRequired && field.IsNone ? 0
                : (isRequired ? field.Required("Write 0 where there is no changeover.") : field).Duration() ?? 0;
        }
    }

    private static bool Forbids(Field field, bool isDiagonal, bool isStart)
    {
        var isCross = field.Cell.Text is "x" or "X" or "×";
        var forbids = isCross || Spelling.Key(field.Cell.Text) is Forbidden or "never" or "notallowed" or "verboten" or "yasak";
        if (forbids && isStart)
        {
            field.Fault("a first job cannot be forbidden. Give the time of its setup.");
        }
        else if (isCross && isDiagonal)
        {
            // Many tables cross out their diagonal, and mean that nothing has to be changed.
            field.Fault(
                $"{field.Quoted} on the diagonal is ambiguous. Write 0, or \"{Forbidden}\" if a family may not follow itself.",
                $"{field.Sheet.Place} diagonal");
        }

        return forbids;
    }

    private int? Key(Field field, Labels keys, bool mayBeStart)
    {
        if (field.Name() is not { } name)
        {
            return null;
        }

        var key = keys.Find(name)
            ?? (mayBeStart && Spelling.Key(name) is "start" or "initial" or "initialsetup" or "first" ? keys.All.Count : null);
        if (key is null)
        {
            reading.Note(
                field.Say($"{field.Quoted} is no job or family of this plan. Labels like it are not used."), sheet.Place);
        }

        return key;
    }

    private IEnumerable<Field> Labelled() =>
        header.Filled.Where(column => column > labelColumn).Select(column => At(header, column));

    private Field At(SheetRow row, int column) => new(reading, sheet, row.Number, column, row[column]);
}
