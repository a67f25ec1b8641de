using System.Globalization;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using Xl = DocumentFormat.OpenXml.Spreadsheet;

namespace OrleansSched.Model.Sheets;

/// <summary>Writes pages as an .xlsx workbook that is ready to print: a page wide, with the header on every page.</summary>
internal static partial class WorkbookWriter
{
    private const int LongestSheetName = 31;
    private const int MeasuredRows = 200;
    private const int MostColumnsOnAPage = 30;

    /// <summary>
    /// Writes the pages. Their text is stored as text, never as a formula or a number, after <paramref name="spell"/>.
    /// </summary>
    public static void Write(IReadOnlyList<Page> pages, Stream stream, Func<string, string> spell)
    {
        // The library must seek and read back, which a pipe or a response cannot.
        using var memory = new MemoryStream();
        using (var document = SpreadsheetDocument.Create(memory, SpreadsheetDocumentType.Workbook))
        {
            var part = document.AddWorkbookPart();
            part.AddNewPart<WorkbookStylesPart>("styles").Stylesheet = WorkbookStyles.Create();
            var sheets = new Xl.Sheets();
            var printed = new Xl.DefinedNames();
            var taken = new HashSet<string>(["History"], StringComparer.OrdinalIgnoreCase);
            foreach (var (i, page) in pages.Index())
            {
                var name = SheetName(page.Name, taken);
                var id = $"sheet{i + 1}";
                var header = HeaderRow(page);
                WriteSheet(part.AddNewPart<WorksheetPart>(id), page, spell);
                sheets.AppendChild(new Xl.Sheet { Name = name, SheetId = (uint)i + 1, Id = id });
                printed.AppendChild(new Xl.DefinedName($"'{name}'!${header}:${header}")
                {
                    Name = "_xlnm.Print_Titles",
                    LocalSheetId = (uint)i,
                });
            }

            part.Workbook = new Xl.Workbook(new Xl.BookViews(new Xl.WorkbookView()), sheets, printed);
        }

        memory.WriteTo(stream);
    }

    private static int HeaderRow(Page page) => page.Titles.Count == 0 ? 1 : page.Titles.Count + 2;

    private static string SheetName(string wanted, HashSet<string> taken)
    {
        var plain = NotInSheetNames().Replace(wanted, "_");
        for (var copy = 1; ; copy++)
        {
            var suffix = copy == 1 ? "" : $" ({copy})";
            var name = plain[..Math.Min(plain.Length, LongestSheetName - suffix.Length)] + suffix;
            if (taken.Add(name))
            {
                return name;
            }
        }
    }

    private static void WriteSheet(WorksheetPart part, Page page, Func<string, string> spell)
    {
        var header = HeaderRow(page);
        var fits = page.Header.Count <= MostColumnsOnAPage;
        var sample = page.Rows.Take(MeasuredRows).ToList();
        var columns = page.Header.Select((heading, c) => Column(c, heading, [.. sample.Select(row => row[c]).OfType<object>()]))
            .ToList();
        using var xml = OpenXmlWriter.Create(part);
        xml.WriteStartElement(new Xl.Worksheet());
        xml.WriteElement(new Xl.SheetProperties { PageSetupProperties = new Xl.PageSetupProperties { FitToPage = fits } });
        var pane = new Xl.Pane
        {
            VerticalSplit = header,
            TopLeftCell = $"A{header + 1}",
            ActivePane = Xl.PaneValues.BottomLeft,
            State = Xl.PaneStateValues.Frozen,
        };
        xml.WriteElement(new Xl.SheetViews(new Xl.SheetView { WorkbookViewId = 0, Pane = pane }));
        xml.WriteElement(new Xl.Columns(columns.Select(column => column.Layout)));
        xml.WriteStartElement(new Xl.SheetData());
        foreach (var (i, title) in page.Titles.Index())
        {
            WriteRow(i + 1, [Text(title, i == 0 ? CellStyle.Title : CellStyle.Plain)]);
        }

        WriteRow(
            header, page.Header.Select((h, c) => Text(spell(h), columns[c].IsText ? CellStyle.Heading : CellStyle.RightHeading)));
        foreach (var (i, row) in page.Rows.Index())
        {
            WriteRow(
                header + 1 + i, row.Select((value, c) => Value(value is string text ? spell(text) : value, columns[c].IsText)));
        }

        xml.WriteEndElement();
        xml.WriteElement(new Xl.PageMargins { Left = 0.5, Right = 0.5, Top = 0.6, Bottom = 0.8, Header = 0.3, Footer = 0.4 });
        xml.WriteElement(new Xl.PageSetup { Orientation = Xl.OrientationValues.Landscape, FitToWidth = 1, FitToHeight = 0 });
        xml.WriteElement(new Xl.HeaderFooter { OddFooter = new Xl.OddFooter("&L&A&RPage &P of &N") });
        xml.WriteEndElement();

        void WriteRow(int number, IEnumerable<Xl.Cell> cells)
        {
            xml.WriteStartElement(new Xl.Row { RowIndex = (uint)number });
            foreach (var (c, cell) in cells.Index())
            {
                cell.CellReference = $"{Sheet.Letters(c)}{number}";
                xml.WriteElement(cell);
            }

            xml.WriteEndElement();
        }
    }

    /// <summary>A first column of text has the text format all the way down, so that a 007 that is typed later stays.</summary>
    private static (Xl.Column Layout, bool IsText) Column(int index, string heading, object[] values)
    {
        var longest = values.Select(value => CsvPages.Text(value).Length + (value is DateTime or DateOnly ? 4 : 0));
        var isText = values is [] or [string, ..];
        var layout = new Xl.Column
        {
            Min = (uint)index + 1,
            Max = (uint)index + 1,
            Width = Math.Clamp(longest.Append(heading.Length).Max() + 3, 6, 90),
            CustomWidth = true,
            Style = index == 0 && values.Length > 0 && values.All(value => value is string) ? (uint)CellStyle.PlainText : 0,
        };
        return (layout, isText);
    }

    private static Xl.Cell Value(object? value, bool isAmongText) => value switch
    {
        null => new Xl.Cell { StyleIndex = (uint)CellStyle.Number },
        DateTime date => Number(date.ToOADate(), CellStyle.Date),
        DateOnly day => Number(day.ToDateTime(default).ToOADate(), CellStyle.Day),
        TimeOnly time => Number(time.ToTimeSpan().TotalDays, CellStyle.Hours),
        decimal number when Math.Abs(number) < 1e15m && Cell.ToDecimal((double)number, out _) == number =>
            Number((double)number, CellStyle.Number),
        _ => Text(CsvPages.Text(value), isAmongText ? CellStyle.Text : CellStyle.RightText),
    };

    private static Xl.Cell Number(double value, CellStyle style) =>
        new() { StyleIndex = (uint)style, CellValue = new Xl.CellValue(value.ToString("R", CultureInfo.InvariantCulture)) };

    private static Xl.Cell Text(string text, CellStyle style) => new()
    {
        StyleIndex = (uint)style,
        DataType = Xl.CellValues.InlineString,
        InlineString = new Xl.InlineString
        {
            Text = new Xl.Text(NotInXml().Replace(text, match => $"_x{(int)match.Value[0]:X4}_"))
            {
                Space = SpaceProcessingModeValues.Preserve,
            },
        },
    };

    [GeneratedRegex(@"[\[\]:*?/\\'\p{Cc}\p{Cs}\uFFFE\uFFFF]")]
    private static partial Regex NotInSheetNames();

    /// <summary>What XML cannot hold, half a surrogate pair included, and an underscore that looks like an escape.</summary>
    [GeneratedRegex(
        @"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4})"
        + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex NotInXml();
}
