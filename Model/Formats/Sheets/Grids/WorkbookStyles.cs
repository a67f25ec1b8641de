using DocumentFormat.OpenXml;
using Xl = DocumentFormat.OpenXml.Spreadsheet;

namespace OrleansSched.Model.Sheets;

/// <summary>The look of a written cell. Its number is its place in the workbook's list of styles.</summary>
internal enum CellStyle
{
    Plain,
    PlainText,
    Title,
    Heading,
    RightHeading,
    Text,
    RightText,
    Number,
    Date,
    Day,
    Hours,
}

/// <summary>The fonts, fills, rules and number formats behind each <see cref="CellStyle"/>.</summary>
internal static class WorkbookStyles
{
    private const uint TextFormat = 49;
    private const uint DateFormat = 164;
    private const uint DayFormat = 165;
    private const uint HoursFormat = 166;

    public static Xl.Stylesheet Create() => new(
        new Xl.NumberingFormats(
            new Xl.NumberingFormat { NumberFormatId = DateFormat, FormatCode = @"ddd\ yyyy\-mm\-dd\ hh:mm" },
            new Xl.NumberingFormat { NumberFormatId = DayFormat, FormatCode = @"ddd\ yyyy\-mm\-dd" },
            new Xl.NumberingFormat { NumberFormatId = HoursFormat, FormatCode = "hh:mm" }),
        new Xl.Fonts(Font(11, isBold: false), Font(11, isBold: true), Font(14, isBold: true)),

        // The format reserves the first two fills.
        new Xl.Fills(Fill(Xl.PatternValues.None), Fill(Xl.PatternValues.Gray125), Fill(Xl.PatternValues.Solid, "FFDDE5EE")),
        new Xl.Borders(
            new Xl.Border(),
            new Xl.Border { BottomBorder = new() { Style = Xl.BorderStyleValues.Thin, Color = new() { Rgb = "FFBBBBBB" } } }),
        new Xl.CellStyleFormats(new Xl.CellFormat()),
        new Xl.CellFormats(Enum.GetValues<CellStyle>().Select(Format)),
        new Xl.CellStyles(new List<OpenXmlElement> { new Xl.CellStyle { Name = "Normal", FormatId = 0, BuiltinId = 0 } }));

    private static Xl.CellFormat Format(CellStyle style)
    {
        var isHeading = style is CellStyle.Heading or CellStyle.RightHeading;
        return new Xl.CellFormat
        {
            NumberFormatId = style switch
            {
                CellStyle.PlainText or CellStyle.Text => TextFormat,
                CellStyle.Date => DateFormat,
                CellStyle.Day => DayFormat,
                CellStyle.Hours => HoursFormat,
                _ => 0,
            },
            FontId = style == CellStyle.Title ? 2u : isHeading ? 1u : 0u,
            FillId = isHeading ? 2u : 0u,
            BorderId = style >= CellStyle.Heading ? 1u : 0u,
            FormatId = 0,
            ApplyNumberFormat = true,
            ApplyAlignment = true,
            Alignment = style switch
            {
                CellStyle.RightHeading or CellStyle.RightText => new() { Horizontal = Xl.HorizontalAlignmentValues.Right },
                CellStyle.Heading or CellStyle.Text => new() { Horizontal = Xl.HorizontalAlignmentValues.Left, Indent = 1 },
                _ => null,
            },
        };
    }

    private static Xl.Font Font(double size, bool isBold) =>
        new() { Bold = isBold ? new() : null, FontSize = new() { Val = size }, FontName = new() { Val = "Calibri" } };

    private static Xl.Fill Fill(Xl.PatternValues pattern, string? colour = null) =>
        new() { PatternFill = new() { PatternType = pattern, ForegroundColor = colour is null ? null : new() { Rgb = colour } } };
}
