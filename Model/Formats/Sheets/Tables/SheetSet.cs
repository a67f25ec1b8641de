namespace OrleansSched.Model.Sheets;

/// <summary>The sheets of one input. They are taken by those who read them, and the rest are named in a note.</summary>
internal sealed class SheetSet(Reading reading, IReadOnlyList<Sheet> sheets)
{
    private readonly HashSet<Sheet> taken = [];
    private Sheet? jobs;

    public Labels Names { get; } = new(sheets.Select(sheet => sheet.Name));

    public Sheet Take(int name) => Take(sheets.First(sheet => sheet.Name == Names.All[name]));

    /// <summary>The sheet whose name is the best of these aliases.</summary>
    public Sheet? Take(ColumnAliases aliases, Sheet? except = null)
    {
        var found = Ranked(aliases).FindAll(one => one.Sheet != except);
        if (found is [var first, var second, ..] && first.Rank == second.Rank)
        {
            reading.Fault(second.Sheet.Say($"{first.Sheet.Place} has the same meaning. Rename or remove one of them."));
        }

        return found.Count == 0 ? null : Take(found[0].Sheet);
    }

    /// <summary>The sheets with one of these names, best first, without taking them.</summary>
    public List<Sheet> Peek(ColumnAliases aliases) => Ranked(aliases).ConvertAll(one => one.Sheet);

    public Sheet Take(Sheet sheet)
    {
        taken.Add(sheet);
        return sheet;
    }

    /// <summary>The sheets not yet taken whose names begin with an alias, each with the rest of its name.</summary>
    public List<(Sheet Sheet, string Ending)> TakeLongerThan(ColumnAliases aliases) =>
    [
        .. from sheet in sheets.Except(taken).ToList()
           where Rank(aliases, sheet.Name) is null
           let end = Enumerable.Range(0, sheet.Name.Length)
               .LastOrDefault(i => !char.IsLetterOrDigit(sheet.Name[i]) && Rank(aliases, sheet.Name[..i]) is not null, -1)
           where end >= 0
           select (Take(sheet), sheet.Name[(end + 1)..].TrimStart(' ', '-', '_')),
    ];

    /// <summary>The only sheet; else the one that is named; else the only one that has the columns of jobs.</summary>
    public Sheet TakeJobs()
    {
        jobs = FindJobs();
        return jobs;
    }

    public void NoteUnused()
    {
        var titles = SheetNames.All.Append(SheetNames.Steps).Select(aliases => aliases.Title).ToList();
        foreach (var sheet in sheets.Except(taken))
        {
            reading.Note($"{sheet.Place} is not used.{Spelling.Hint(sheet.Name, titles)}");
        }
    }

    /// <summary>A qualifier in brackets counts here, so that "Jobs (2)" is not taken for "Jobs".</summary>
    private static int? Rank(ColumnAliases aliases, string name) => aliases.Rank(new Heading(Spelling.Key(name), "", null));

    private Sheet FindJobs()
    {
        if (reading.Options.Sheet is { } name)
        {
            return Take(
                Names.Find(name)
                    ?? throw reading.Stop($"--sheet: there is no sheet {Spelling.Quote(name)}. {Names.Suggest(name)}"));
        }

        if ((sheets.Count == 1 ? Take(sheets[0]) : Take(SheetNames.Jobs)) is { } named)
        {
            return named;
        }

        var others = sheets.Where(sheet => SheetNames.All.All(aliases => Rank(aliases, sheet.Name) is null)
            && sheet.Rows.Count > 0).ToList();
        var headed = others.Select(sheet => new Table(reading, sheet, Columns.OfJobs)).Where(table => table.Offers(Columns.Job))
            .ToList();
        if (headed.Count > 1 && Peek(SheetNames.Steps).Find(RouteLayout.HoldsSteps) is { } steps)
        {
            // The steps name the jobs too, and have the times that would otherwise mark the sheet of jobs.
            headed.RemoveAll(table => table.Sheet == steps);
        }

        var timed = headed.FindAll(RouteLayout.HasTimes);
        var found = headed.Count == 0 ? others : (timed.Count > 0 ? timed : headed).ConvertAll(table => table.Sheet);
        return found.Count == 1 ? Take(found[0]) : throw reading.Stop(found.Count == 0
            ? "there is no sheet of jobs. Add one named \"Jobs\", with the columns job and processing."
            : $"the jobs could be in {Spelling.Some([.. found.Select(sheet => sheet.Place)])}. "
                + "Name one \"Jobs\", or choose it with --sheet.");
    }

    private List<(Sheet Sheet, int? Rank)> Ranked(ColumnAliases aliases) =>
    [
        .. sheets.Where(sheet => sheet != jobs).Select(sheet => (Sheet: sheet, Rank: Rank(aliases, sheet.Name)))
            .Where(one => one.Rank is not null).OrderBy(one => one.Rank),
    ];
}
