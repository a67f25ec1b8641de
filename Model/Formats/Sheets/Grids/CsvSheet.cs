using System.Buffers.Text;
using CsvHelper;

namespace OrleansSched.Model.Sheets;

/// <summary>Reads the cells of a CSV file, whichever separator it has.</summary>
internal static class CsvSheet
{
    private const int SampledRows = 50;
    private const int SampledBytes = 1 << 18;

    /// <summary>Where several split the text equally well, the first is the least likely to be part of a value.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static bool HasHeadings(ReadOnlyMemory<byte> text, Func<string, bool> isHeading) =>
        Separators.Any(separator => Fit(text, separator, isHeading).Headings > 0);

    public static Grid Read(ReadOnlyMemory<byte> utf8, Func<string, bool> isHeading, CellBudget budget)
    {
        var separator = Separators.MaxBy(candidate => Fit(utf8, candidate, isHeading));
        var lines = Math.Max(utf8.Span.Count((byte)'\n'), utf8.Span.Count((byte)'\r'));
        Limits.Check(lines, Limits.SheetRows, "rows", "Remove what the plan does not need.");
        budget.Spend((long)utf8.Span.Count((byte)separator) + lines);
        var rows = new List<SheetRow>();
        var number = 0;
        using var csv = CsvReader.Create(utf8, Dialect(separator) with
        {
            // An inch mark in a cell is harmless. A quote that is left open swallows the rows after it.
            OnMalformedRecord = record =>
            {
                if (record.Reason == CsvMalformedReason.UnterminatedQuote
                    || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && record.RawRecord.TrimEnd().Contains('\n')))
                {
                    throw InputException.At($"row {number + 1}", $"a quote (\") opens a cell and does not close it. Mend it.");
                }
            },
        });
        for (; csv.Read(); number++)
        {
            Limits.Check(csv.FieldCount, Limits.SheetColumns, $"columns in row {number + 1}", "Check the file's line ends.");
            var cells = new Cell[csv.FieldCount];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = ReadCell(csv, column, number + 1);
            }

            if (Array.Exists(cells, cell => !cell.IsEmpty))
            {
                rows.Add(new SheetRow(number + 1, cells));
            }
        }

        return new Grid(rows, separator);
    }

    private static Cell ReadCell(CsvReader csv, int column, int row)
    {
        var bytes = csv.GetSpan(column);
        if (bytes is { Length: <= 9 } and ([(byte)'0'] or [>= (byte)'1' and <= (byte)'9', ..])
            && Utf8Parser.TryParse(bytes, out int whole, out var length) && length == bytes.Length)
        {
            return new Cell(CellKind.Number, whole);
        }

        var text = csv.GetString(column);
        return text.Length <= Limits.CellLength
            ? Cell.Of(text)
            : throw InputException.At(
                $"row {row}, column {Sheet.Letters(column)}",
                $"the cell is longer than the limit of {Limits.CellLength:N0} characters. Shorten it.");
    }

    /// <summary>How well a separator splits the first rows: into known headings, and into rows of one length.</summary>
    private static (int Headings, int EvenRows, bool IsDefault) Fit(
        ReadOnlyMemory<byte> text, char separator, Func<string, bool> isHeading)
    {
        using var csv = CsvReader.Create(
            text[..Math.Min(text.Length, SampledBytes)], Dialect(separator) with { SkipEmptyLines = true });
        var headings = 0;
        var lengths = new List<int>();
        for (var row = 0; row < SampledRows && csv.Read(); row++)
        {
            if (csv.FieldCount > 1)
            {
                lengths.Add(csv.FieldCount);
                var cells = Enumerable.Range(0, Math.Min(csv.FieldCount, 100)).Select(csv.GetString);
                headings = Math.Max(headings, cells.Count(isHeading));
            }
        }

        var even = lengths.CountBy(length => length).Select(group => group.Value).DefaultIfEmpty().Max();
        return (headings, even, even == 0 && separator == ',');
    }

    private static CsvReaderOptions Dialect(char separator) =>
        new() { Separator = separator, HasHeader = false, SkipEmptyLines = false, TrimWhitespace = true };
}
