using System.Globalization;
using CsvHelper;

namespace OrleansSched.Model.Sheets;

/// <summary>Writes pages as CSV: commas, decimal points, ISO dates, and the byte-order mark by which Excel knows UTF-8.</summary>
internal static class CsvPages
{
    private static readonly CsvWriterOptions Dialect = new()
    {
        Quoting = CsvQuoting.WhenNeededOrWhitespace,
        ValidateFieldCount = false,
        WriteByteOrderMark = true,
    };

    /// <summary>One below the other, with an empty row between them.</summary>
    public static void Write(IEnumerable<Page> pages, Stream stream)
    {
        using var csv = CsvWriter.Create(stream, Dialect, leaveOpen: true);
        foreach (var (i, page) in pages.Index())
        {
            var gap = Enumerable.Repeat(new object?[page.Header.Count], Math.Min(i, 1));
            var above = gap.Concat(page.Titles.Select(title => new object?[] { title }));
            foreach (var row in above.Append([.. page.Header]).Concat(page.Rows))
            {
                Array.ForEach(row, value => csv.WriteField(value is string text ? Cell.GuardFormula(text) : Text(value)));
                csv.EndRecord();
            }
        }
    }

    /// <summary>A value as text that reads only one way: 1.234 could be a thousand and more, and 1.2340 cannot.</summary>
    public static string Text(object? value) => value switch
    {
        decimal number => number.ToString(
            number.Scale == 3 && Math.Abs(number) is >= 1 and < 1000 ? "F4" : null, CultureInfo.InvariantCulture),
        DateTime date => date.ToString(
            date.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        DateOnly day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        TimeOnly time => time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture),
        _ => (string?)value ?? "",
    };
}
