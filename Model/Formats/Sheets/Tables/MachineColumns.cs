using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>The columns of a table that give a value for one machine each, such as "processing on M2", or just "M2".</summary>
internal sealed partial class MachineColumns
{
    private readonly Table table;
    private readonly int machineCount;
    private readonly Dictionary<ColumnAliases, int[]> columns = [];

    /// <summary>Claims all the table's columns. A machine called D comes before the short name for a due date.</summary>
    public MachineColumns(Table table, Labels machines, bool areOnlyTimes = false)
    {
        this.table = table;
        machineCount = machines.All.Count;
        foreach (var (column, heading) in table.Unclaimed.ToList())
        {
            if (Split(heading) is var (aliases, name, _) && Find(machines, name) is { } machine
                && (!areOnlyTimes || aliases == Columns.Processing))
            {
                Claim(aliases, machine, column);
            }
            else if (Find(machines, heading) is { } alone
                && !Columns.Reserved.Any(own => Spelling.Key(own.Title) == Spelling.Key(heading)))
            {
                Claim(Columns.Processing, alone, column);
            }
        }

        table.ClaimExpected();
        if (Unit is null && TimeColumns.Any() && table.UnitInTitle() is { } unit)
        {
            foreach (var column in TimeColumns)
            {
                table.Claim(column, unit);
            }
        }
    }

    /// <summary>The columns of processing times.</summary>
    public IEnumerable<int> TimeColumns => (columns.GetValueOrDefault(Columns.Processing) ?? [])
        .Prepend(table.ColumnOf(Columns.Processing)).Where(column => column >= 0);

    /// <summary>The columns that hold anything else for a machine.</summary>
    public IEnumerable<int> OtherColumns => columns.Where(one => one.Key != Columns.Processing).SelectMany(one => one.Value);

    /// <summary>The unit that the first heading of a processing time names.</summary>
    public TimeUnit? Unit => TimeColumns.Select(table.UnitOf).FirstOrDefault(unit => unit is not null);

    public static string Heading(ColumnAliases aliases, string machine) => $"{aliases.Title} on {machine}";

    /// <summary>The machines that the headings name, for a table of jobs that comes without a list of machines.</summary>
    public static string[] MachinesNamedIn(Table jobs)
    {
        var split = jobs.Unclaimed.Select(one => Split(one.Heading)).Where(one => one?.Aliases == Columns.Processing)
            .Select(one => one!.Value).ToList();
        string[] certain = [.. split.Where(one => one.IsCertain).Select(one => WithoutUnit(one.Machine))];
        return certain.Length > 0 || jobs.Offers(Columns.Processing) ? certain
            : split.Count > 1 ? [.. split.Select(one => WithoutUnit(one.Machine))]
            : [.. jobs.Unclaimed.Select(one => WithoutUnit(one.Heading)).Where(name => Numbered().IsMatch(Spelling.Key(name)))];
    }

    /// <summary>"M1" from "M1 (min)".</summary>
    public static string WithoutUnit(string heading) =>
        heading.LastIndexOfAny(['(', '[']) is > 0 and var at && Units.Named(heading[at..]) is not null
            ? heading[..at].TrimEnd()
            : heading;

    public bool Has(ColumnAliases aliases) => columns.ContainsKey(aliases);

    /// <summary>A row's cell for each machine; null if all are empty.</summary>
    public Field[]? Each(SheetRow row, ColumnAliases aliases) =>
        columns.TryGetValue(aliases, out var each) && each.Any(column => !row[column].IsEmpty)
            ? [.. each.Select(column => table.At(row, column))]
            : null;

    private static (int Index, TimeUnit? Unit)? Find(Labels machines, string name) =>
        machines.Find(name) is { } exact ? (exact, null)
        : machines.Find(WithoutUnit(name)) is { } timed ? (timed, Units.Named(name[WithoutUnit(name).Length..]))
        : Units.Named(name) is null && machines.Find(name.TrimEnd(')', ']')) is { } bracketed ? (bracketed, null)
        : null;

    private static (ColumnAliases Aliases, string Machine, bool IsCertain)? Split(string heading)
    {
        var match = ValueAndMachine().Match(Spelling.Lower(heading));
        return match.Success && Columns.OfJobs.FirstOrDefault(aliases => aliases.Names(match.Groups[1].Value)) is { } named
            ? (named, heading[match.Length..], match.Groups[2].Success)
            : null;
    }

    [GeneratedRegex(
        @"^(processing(?:[ _]?time)?|time|duration|power|pinned[ _]?start|pinned[ _]?speed|pinned[ _]?setup)"
        + @"(?:([ _]on[ _])|[ _:.(\[-]+)(?!\z)")]
    private static partial Regex ValueAndMachine();

    [GeneratedRegex(@"^(m|machine)[0-9]+\z")]
    private static partial Regex Numbered();

    private void Claim(ColumnAliases aliases, (int Index, TimeUnit? Unit) machine, int column)
    {
        if (!columns.TryGetValue(aliases, out var each))
        {
            each = [.. Enumerable.Repeat(-1, machineCount)];
            columns[aliases] = each;
        }

        if (each[machine.Index] >= 0)
        {
            table.Repeats(column, each[machine.Index]);
        }

        each[machine.Index] = column;
        table.Claim(column, machine.Unit);
        table.CheckUnitBelow(column, aliases);
    }
}
