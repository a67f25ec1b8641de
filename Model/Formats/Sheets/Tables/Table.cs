namespace OrleansSched.Model.Sheets;

/// <summary>The rows below a header. Its columns are claimed by those who read them, and the rest are named in a note.</summary>
internal sealed class Table
{
    /// <summary>How many rows of titles and export details may stand above a header.</summary>
    public const int MostRowsAbove = 50;

    /// <summary>Every candidate for the header is parsed, and known headings come early in a row.</summary>
    private const int MostHeadingsCompared = 1000;

    private readonly Reading reading;
    private readonly SheetRow header;
    private readonly SheetRow? units;
    private readonly ColumnAliases[] expected;
    private readonly (string Text, Heading Parsed)[] headings;
    private readonly Dictionary<ColumnAliases, int> columns = [];
    private readonly HashSet<int> claimed = [];

    /// <summary>The header is the first of the rows that have the most known headings. The sheet must not be empty.</summary>
    public Table(Reading reading, Sheet sheet, params ColumnAliases[] expected)
    {
        this.reading = reading;
        Sheet = sheet;
        this.expected = expected;
        header = sheet.Rows.Take(MostRowsAbove).MaxBy(row =>
        {
            var known = Known(row);
            return (known, known > 1 ? 0 : Math.Min(row.Filled.Count(), 2));
        })!;
        CheckNoTableAbove();

        // Above a single column, a title such as "Machines" passes for its heading.
        if (Below().FirstOrDefault() is { } next && LoneRank(header) > 0 && LoneRank(next) is not null)
        {
            if (LoneRank(next) >= LoneRank(header))
            {
                reading.Note(sheet.Say(
                    $"row {next.Number} is taken for the heading. If it is a name, head the column \"{expected[0].Title}\"."));
            }

            header = next;
        }

        headings = [.. header.Cells.Select(cell => (cell.Text, ColumnAliases.Parse(cell.Text)))];

        // Exports put a row of units below the header. It names no job, and has no digits.
        var job = Array.FindIndex(headings, heading => Columns.Job.Rank(heading.Parsed) is not null);
        units = job >= 0 && Below().FirstOrDefault() is { } first && first[job].IsEmpty
            && first.Cells.Any(cell => Units.Named(cell.Text) is not null)
            && !first.Cells.Any(cell => cell.Text.Any(char.IsDigit))
            ? first
            : null;
        UnitOfAll = ColumnAliases.UnitAbove(reading, sheet, header, ofAll: true);
    }

    public Sheet Sheet { get; }

    /// <summary>The unit that a title gives all its times.</summary>
    public TimeUnit? UnitOfAll { get; }

    public IEnumerable<string> Titles => ColumnAliases.Titles(Sheet, header);

    /// <summary>The columns with a heading that nobody has claimed.</summary>
    public IEnumerable<(int Column, string Heading)> Unclaimed =>
        header.Filled.Where(column => !claimed.Contains(column)).Select(column => (column, headings[column].Text));

    /// <summary>The table of a sheet with all its columns claimed; null if there is no sheet, or it lacks a column.</summary>
    public static Table? Open(Reading reading, Sheet? sheet, ColumnAliases[] required, params ColumnAliases[] optional)
    {
        if (sheet is null || sheet.Rows.Count == 0)
        {
            return null;
        }

        var table = new Table(reading, sheet, [.. required, .. optional]);
        table.ClaimExpected();
        foreach (var aliases in required.Where(aliases => !table.Has(aliases)))
        {
            reading.Fault(table.Lacks(aliases));
            return null;
        }

        table.NoteUnclaimed();
        return table;
    }

    /// <summary>A table only for a look at its columns. Its faults and notes are not told.</summary>
    public static Table? Probe(Sheet? sheet, params ColumnAliases[] expected) =>
        sheet is { Rows.Count: > 0 } ? new Table(new Reading(new()), sheet, expected) : null;

    /// <summary>Whether a heading is one of these aliases, claimed or not.</summary>
    public bool Offers(ColumnAliases aliases) => headings.Any(heading => aliases.Rank(heading.Parsed) is not null);

    /// <summary>The texts below the heading that is the best of these aliases, claimed or not.</summary>
    public List<string> Peek(ColumnAliases aliases)
    {
        var column = header.Filled.Where(one => aliases.Rank(headings[one].Parsed) is not null)
            .OrderBy(one => aliases.Rank(headings[one].Parsed)).FirstOrDefault(-1);
        return [.. Below().Select(row => row[column].Text).Where(text => text.Length > 0 && text != header[column].Text)];
    }

    public bool Has(ColumnAliases aliases) => columns.ContainsKey(aliases);

    public int ColumnOf(ColumnAliases aliases) => columns.GetValueOrDefault(aliases, -1);

    public Field HeadingOf(ColumnAliases aliases) => At(header, aliases);

    public TimeUnit? UnitOf(int column) =>
        column < 0 ? null : headings[column].Parsed.Unit ?? (units is null ? null : Units.Named(units[column].Text));

    public TimeUnit? UnitInTitle() => ColumnAliases.UnitAbove(reading, Sheet, header);

    /// <summary>Claims a column whose heading has this unit, whatever its last word is: a machine may be called D.</summary>
    public void Claim(int column, TimeUnit? unit)
    {
        claimed.Add(column);
        headings[column].Parsed = headings[column].Parsed with { Unit = unit };
    }

    /// <summary>Gives each expected column the heading that is its best alias.</summary>
    public void ClaimExpected()
    {
        foreach (var aliases in expected.Where(aliases => !Has(aliases)))
        {
            var found = Unclaimed.Select(one => (one.Column, Rank: aliases.Rank(headings[one.Column].Parsed)))
                .Where(one => one.Rank is not null).OrderBy(one => one.Rank).ToList();
            if (found is [var first, var second, ..] && first.Rank == second.Rank)
            {
                Repeats(second.Column, first.Column);
            }

            if (found.Count > 0 && !HoldsLabels(aliases, found[0].Column))
            {
                columns[aliases] = found[0].Column;
                claimed.Add(found[0].Column);
                CheckUnitBelow(found[0].Column, aliases);
                Judge(At(header, found[0].Column), ColumnAliases.QualifierOf(headings[found[0].Column].Text), aliases);
            }
        }
    }

    /// <summary>Records a fault if the row of units names one in which a column is not read.</summary>
    public void CheckUnitBelow(int column, ColumnAliases aliases)
    {
        if (units is not null)
        {
            Judge(At(units, column), units[column].Text, aliases);
        }
    }

    public void Repeats(int column, int earlier) =>
        At(header, column).Fault($"column {Sheet.Letters(earlier)} has the same meaning. Rename or remove one of them.");

    public string Lacks(ColumnAliases aliases)
    {
        var found = header.Filled.Select(column => Spelling.Quote(headings[column].Text)).ToList();
        return Sheet.Say(
            $"there is no column \"{aliases.Title}\". Row {header.Number} has {Spelling.Some(found)}. Add or rename one.");
    }

    public void NoteUnclaimed()
    {
        string Describe((int Column, string Heading) one) => Spelling.Quote(one.Heading)
            + (expected.FirstOrDefault(aliases => Has(aliases) && aliases.Names(one.Heading)) is { } rival
                ? $" ({rival.Title} is read from {Spelling.Quote(headings[columns[rival]].Text)})"
                : "");

        var unheaded = Below().SelectMany(row => row.Filled).Where(column => header[column].IsEmpty).Distinct().Order();
        string[] unused = [.. Unclaimed.Select(Describe), .. unheaded.Select(column => $"{Sheet.Letters(column)} (no heading)")];
        if (unused.Length > 0)
        {
            var missing = expected.Where(aliases => !Has(aliases)).Select(aliases => aliases.Title).ToList();
            var hint = Unclaimed.Take(Spelling.MostListed).Where(one => ColumnAliases.Parse(one.Heading).Key.Length > 0)
                .Select(one => Spelling.Hint(one.Heading, missing)).FirstOrDefault(text => text.Length > 0);
            reading.Note(Sheet.Say($"{(unused.Length == 1 ? "column" : "columns")} not used: {Spelling.Some(unused)}.{hint}"));
        }
    }

    /// <summary>The rows with something in a claimed column, without the header where a printout repeats it.</summary>
    public List<SheetRow> Rows()
    {
        var rows = Below().Where(row => claimed.Any(column => !row[column].IsEmpty)
            && !(claimed.Count > 1 && claimed.All(column => row[column].Text == headings[column].Text))).ToList();
        foreach (var row in rows.Where(_ => Sheet.Grid.Separator is not null))
        {
            foreach (var column in row.Filled.Where(column => column >= header.Cells.Length).Take(1))
            {
                At(row, column).Fault(
                    $"the row has more cells than the header. Put quotes round a cell that holds a \"{Sheet.Grid.Separator}\".");
            }
        }

        return rows;
    }

    public Field At(SheetRow row, ColumnAliases aliases) => At(row, ColumnOf(aliases));

    public Field At(SheetRow row, int column) => header[column].IsEmpty
        ? new Field(reading, Sheet, row.Number, column, row[column])
        : new Field(reading, Sheet, row.Number, column, row[column], headings[column].Text, UnitOf(column))
        {
            UnitOfSheet = UnitOfAll,
        };

    /// <summary>The rows that have a name of their own in this column, with that name.</summary>
    public List<(SheetRow Row, string Name)> Named(IEnumerable<SheetRow> rows, ColumnAliases aliases, string cure = "")
    {
        var named = new List<(SheetRow, string)>();
        var seen = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            var field = At(row, aliases);
            if (field.Required("Give the row a name, or remove it.").Name() is not { } name)
            {
                continue;
            }

            if (seen.TryAdd(name, row.Number))
            {
                named.Add((row, name));
            }
            else
            {
                field.Fault($"{field.Quoted} repeats row {seen[name]}. Rename or remove one of them.{cure}");
            }
        }

        return named;
    }

    /// <summary>A column "setup" may name a tooling, or say yes and no. Then no cell of it begins like a time.</summary>
    private bool HoldsLabels(ColumnAliases aliases, int column)
    {
        if (aliases != Columns.Setup)
        {
            return false;
        }

        var cells = Below().Select(row => row[column]).Where(cell => !cell.IsEmpty).ToList();
        return cells.Count > 0 && cells.TrueForAll(cell => cell.Kind == CellKind.Text && char.IsLetter(cell.Text[0]));
    }

    private void Judge(Field field, string qualifier, ColumnAliases aliases)
    {
        // A cell that is formatted as a time knows its own length, whatever the heading says.
        if (aliases.Quantity == Quantity.Duration && qualifier.Contains(':')
            && Below().All(row => row[field.Column] is { IsEmpty: true } or { Kind: CellKind.Hours }))
        {
            return;
        }

        if (HeaderUnits.Objection(qualifier, aliases.Quantity) is { } objection)
        {
            field.Fault(objection);
        }
        else if (HeaderUnits.Doubt(qualifier, aliases.Quantity) is { } how)
        {
            reading.Note(field.Say($"{Spelling.Quote(qualifier)} is not understood. The column is read {how}."));
        }
    }

    /// <summary>How many of the expected columns a row names.</summary>
    private int Known(SheetRow row)
    {
        var cells = row.Cells.Where(cell => cell.Kind == CellKind.Text).Take(MostHeadingsCompared)
            .Select(cell => ColumnAliases.Parse(cell.Text)).ToList();
        return expected.Count(aliases => cells.Any(cell => aliases.Rank(cell) is not null));
    }

    /// <summary>What stands above the header is passed over, so it must not be a table with fewer columns.</summary>
    private void CheckNoTableAbove()
    {
        var above = Sheet.Rows.TakeWhile(row => row.Number < header.Number).ToList();
        foreach (var (row, next) in above.Zip(above.Skip(1)))
        {
            // A block of details, such as a name and a department or two dates, has no amounts.
            var known = Known(row);
            if (known > 1 && known == row.Filled.Count() && row.Filled.All(column => !next[column].IsEmpty)
                && row.Filled.Any(column => expected.Any(aliases => HoldsAmounts(aliases) && aliases.Names(row[column].Text))))
            {
                reading.Fault(Sheet.Say($"rows {row.Number} and {header.Number} each head a table. Join them into one."));
            }
        }

        static bool HoldsAmounts(ColumnAliases aliases) => aliases.Quantity is not (Quantity.None or Quantity.Moment);
    }

    private int? LoneRank(SheetRow row) =>
        row.Filled.ToList() is [var column] ? expected.Min(aliases => aliases.Rank(ColumnAliases.Parse(row[column].Text))) : null;

    private IEnumerable<SheetRow> Below() => Sheet.Rows.SkipWhile(row => row.Number <= (units ?? header).Number);
}
