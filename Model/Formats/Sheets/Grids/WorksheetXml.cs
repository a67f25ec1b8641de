using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace OrleansSched.Model.Sheets;

/// <summary>Streams the cells of one worksheet. A formula counts as the value that was stored with it.</summary>
/// <param name="texts">The workbook's shared texts.</param>
/// <param name="formats">Its number formats.</param>
/// <param name="budget">The cells that may still be read.</param>
/// <param name="isUncalculated">Whether it asks to be calculated when opened.</param>
internal sealed partial class WorksheetXml(IReadOnlyList<Cell> texts, CellFormats formats, CellBudget budget, bool isUncalculated)
{
    private static readonly XmlReaderSettings Settings = new() { CloseInput = true, IgnoreComments = true };
    private static readonly Cell NeverCalculated = new(CellKind.Error, text: "a formula that was never calculated");

    private readonly SortedDictionary<int, Cell[]> rows = [];
    private readonly List<Cell> cells = [];
    private readonly TextBuffer buffer = new();
    private bool hasCalculated;

    /// <summary>The workbook's shared texts, to which cells refer by number.</summary>
    public static List<Cell> ReadTexts(Stream stream, CellBudget budget)
    {
        using var xml = XmlReader.Create(stream, Settings);
        var all = new List<Cell>();
        var buffer = new TextBuffer();
        while (Next(xml))
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                budget.Spend(1);
                all.Add(Cell.Of(Unescape(buffer.Read(xml, out _))));
            }
        }

        return all;
    }

    public static void CheckDepth(Stream stream)
    {
        using var xml = XmlReader.Create(stream, Settings);
        while (Next(xml))
        {
        }
    }

    public Grid Read(Stream stream)
    {
        using var xml = XmlReader.Create(stream, Settings);
        var row = 0;
        var column = -1;
        var zeros = new List<(int Row, int Column)>();
        while (Next(xml))
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    row = xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : row + 1;
                    Limits.Check(row, Limits.SheetRows, "rows", "Remove what the plan does not need.");
                    column = -1;
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml.GetAttribute("r") is { } address ? Address(address).Column : column + 1;
                    Put(column, ReadCell(xml, out var isZeroFormula));
                    if (isZeroFormula && isUncalculated && !hasCalculated)
                    {
                        zeros.Add((row, column));
                    }

                    break;
                case (XmlNodeType.EndElement, "row") when cells.Count > 0:
                    rows.Add(row, [.. cells]);
                    cells.Clear();
                    break;
                case (XmlNodeType.Element, "mergeCell") when xml.GetAttribute("ref")?.Split(':') is [var first, var last]:
                    Spread(Address(first), Address(last));
                    break;
            }
        }

        // Some writers store 0 for every formula, and leave the rest to the spreadsheet.
        foreach (var zero in zeros.Where(zero => !hasCalculated && rows.GetValueOrDefault(zero.Row)?.Length > zero.Column))
        {
            rows[zero.Row][zero.Column] = NeverCalculated;
        }

        return new Grid([.. rows.Select(entry => new SheetRow(entry.Key, entry.Value))]);
    }

    private static bool Next(XmlReader xml)
    {
        Limits.Check(xml.Depth, Limits.Nesting, "levels of nesting in the workbook", "Save it again from a spreadsheet program.");
        return xml.Read();
    }

    private static (int Row, int Column) Address(string address)
    {
        var letters = 0;
        var column = 0;
        for (; letters < Math.Min(3, address.Length) && char.IsAsciiLetterUpper(address[letters]); letters++)
        {
            column = (26 * column) + address[letters] - 'A' + 1;
        }

        return column > 0
            ? (int.Parse(address.AsSpan(letters), NumberStyles.None, CultureInfo.InvariantCulture), column - 1)
            : throw new InvalidDataException();
    }

    private static string Unescape(string text) =>
        Escapes().Replace(text, match => ((char)Convert.ToInt32(match.Groups[1].Value, 16)).ToString());

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escapes();

    private Cell ReadCell(XmlReader xml, out bool isZeroFormula)
    {
        var type = xml.GetAttribute("t");
        var style = xml.GetAttribute("s");
        var value = buffer.Read(xml, out var hasFormula);
        hasCalculated |= hasFormula && value is not ("" or "0");
        isZeroFormula = hasFormula && value == "0" && type is null or "n";
        return type switch
        {
            "str" or "inlineStr" or "d" => Cell.Of(Unescape(value)),
            _ when value.Length == 0 => hasFormula ? NeverCalculated : default,
            "s" => texts[int.Parse(value, CultureInfo.InvariantCulture)],
            "b" => Cell.Of(value is "1" or "true" ? "TRUE" : "FALSE"),
            not "e" when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && double.IsFinite(number) => formats.Of(
                    number, style is null ? 0 : int.Parse(style, CultureInfo.InvariantCulture)),
            _ => new Cell(CellKind.Error, text: value),
        };
    }

    private void Put(int column, Cell cell)
    {
        if (!cell.IsEmpty)
        {
            Limits.Check(column + 1, Limits.SheetColumns, "columns", "Remove what the plan does not need.");
            budget.Spend(Math.Max(1, column + 1 - cells.Count));
            while (cells.Count <= column)
            {
                cells.Add(default);
            }

            cells[column] = cell;
        }
    }

    /// <summary>
    /// A merged cell holds for each row that it spans, as a due date does for several orders. A number holds for each column
    /// too. Text does not, because it is a title.
    /// </summary>
    private void Spread((int Row, int Column) first, (int Row, int Column) last)
    {
        if (!rows.TryGetValue(first.Row, out var top) || top.ElementAtOrDefault(first.Column) is not { IsEmpty: false } cell)
        {
            return;
        }

        var width = cell.Kind == CellKind.Text ? 1 : Math.Max(1, last.Column - first.Column + 1);
        budget.Spend(Math.Max(0L, last.Row - first.Row + 1L) * (first.Column + width));
        for (var row = first.Row; row <= last.Row; row++)
        {
            if (rows.TryGetValue(row, out var spanned))
            {
                Array.Resize(ref spanned, Math.Max(spanned.Length, first.Column + width));
                spanned.AsSpan(first.Column, width).Fill(cell);
                rows[row] = spanned;
            }
        }
    }

    /// <summary>
    /// Collects an element's value piece by piece, so that an overlong one is refused before it is all in memory.
    /// </summary>
    private sealed class TextBuffer
    {
        private readonly char[] piece = new char[1024];
        private readonly StringBuilder text = new();

        public string Read(XmlReader xml, out bool hasFormula)
        {
            var depth = xml.Depth;
            var isValue = false;
            var isPhonetic = false;
            hasFormula = false;
            text.Clear();
            for (var isOpen = !xml.IsEmptyElement; isOpen && Next(xml) && xml.Depth > depth;)
            {
                if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
                {
                    var opens = xml is { NodeType: XmlNodeType.Element, IsEmptyElement: false };
                    isPhonetic = xml.LocalName == "rPh" ? opens : isPhonetic;
                    isValue = opens && !isPhonetic && xml.LocalName is "v" or "t";
                    hasFormula |= xml.LocalName == "f";
                    continue;
                }

                while (isValue && xml.ReadValueChunk(piece, 0, piece.Length) is > 0 and var length)
                {
                    Limits.Check(
                        text.Append(piece, 0, length).Length, Limits.CellLength, "characters or more in a cell", "Shorten it.");
                }
            }

            return text.ToString();
        }
    }
}
