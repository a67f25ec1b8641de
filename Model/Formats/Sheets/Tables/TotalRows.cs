using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>
/// Finds the totals and subtotals among the jobs. A job may be called Total, so a row's times decide as well as its words.
/// </summary>
/// <param name="reading">The pass that gathers the notes.</param>
/// <param name="table">The table of jobs.</param>
/// <param name="timeColumns">Its columns of processing times.</param>
internal sealed partial class TotalRows(Reading reading, Table table, int[] timeColumns)
{
    /// <summary>An export rounds its sums to two decimals.</summary>
    private const decimal SumTolerance = 0.01m;

    /// <summary>The word stands near the left edge, and a row can have thousands of cells.</summary>
    private const int MostCellsSearched = 100;

    private bool hasNamesake;

    /// <summary>Whether a job of this name could be taken for a total.</summary>
    public static bool Mentions(string text) =>
        text.Length <= Limits.NameLength && TotalWord().IsMatch(Spelling.Lower(text));

    /// <summary>Whether a name is "Total" or the like, and says no more.</summary>
    public static bool IsBareWord(string text)
    {
        var key = Spelling.Key(text);
        return key.Length > 0 && TotalWord().Match(key).Length == key.Length;
    }

    public static bool SaysTotal(SheetRow row) => row.Cells.Take(MostCellsSearched).Any(cell => Mentions(cell.Text));

    public List<SheetRow> Without(List<SheetRow> rows)
    {
        if (!rows.Exists(IsSuspect))
        {
            return rows;
        }

        var jobs = new List<SheetRow>();
        var whole = new decimal[timeColumns.Length];
        var group = new decimal[timeColumns.Length];
        foreach (var row in rows)
        {
            var times = Array.ConvertAll(timeColumns, column => Time(row, column));
            if (table.At(row, Columns.IsJob).Flag() is { } isJob ? !isJob : jobs.Count > 0 && IsTotal(row, times, whole, group))
            {
                reading.Note(table.Sheet.Say("this is taken for a row of totals, not for a job.", $"row {row.Number}"));
                Array.Clear(group);
                continue;
            }

            jobs.Add(row);
            hasNamesake |= Mentions(table.At(row, Columns.Job).Cell.Text);
            for (var i = 0; i < times.Length; i++)
            {
                whole[i] += times[i] ?? 0;
                group[i] += times[i] ?? 0;
            }
        }

        return jobs;
    }

    [GeneratedRegex(
        @"(?<!\p{L})((sub|grand)?totals?|sum|(gesamt|zwischen)?summe|(ins)?gesamt|(gesamt)?ergebnis|toplami?"
        + @"|average|durchschnitt|ortalama)(?!\p{L})")]
    private static partial Regex TotalWord();

    private bool IsSuspect(SheetRow row)
    {
        var id = table.At(row, Columns.Job);
        return id.IsEmpty || Mentions(id.Cell.Text) || !table.At(row, Columns.IsJob).IsEmpty;
    }

    private bool IsTotal(SheetRow row, decimal?[] times, decimal[] whole, decimal[] group)
    {
        bool AreSums(decimal[] sums) => times.Select((time, i) => time is null || Math.Abs(time.Value - sums[i]) < SumTolerance)
            .All(fits => fits);

        var id = table.At(row, Columns.Job);
        var hasTime = times.Any(time => time is not null);
        var isSum = hasTime && (AreSums(whole) || AreSums(group));
        if (id.IsEmpty)
        {
            // A job that only lacks its name has other values, which a bare sum has not.
            return SaysTotal(row) || (isSum && row.Filled.All(timeColumns.Contains));
        }

        if (!Mentions(id.Cell.Text))
        {
            return false;
        }

        // "Total-2" may well take as long as the "Total-1" above it, so a name that says more needs more evidence.
        if (IsBareWord(id.Cell.Text)
            ? isSum || !hasTime
            : isSum && !hasNamesake && table.At(row, Columns.Due).IsEmpty)
        {
            return true;
        }

        reading.Note(id.Say($"{id.Quoted} is read as a job. If it is a total, remove the row."), "no total");
        return false;
    }

    /// <summary>A formula's error is reported when its job is read, and not at all in a row of totals.</summary>
    private decimal? Time(SheetRow row, int column) =>
        table.At(row, column) is { IsEmpty: false, IsNone: false, Cell.Kind: not CellKind.Error } field ? field.Duration() : null;
}
