using System.Globalization;
using System.Text;

namespace OrleansSched.Model.Sheets;

internal enum CellKind
{
    Empty,
    Text,
    Number,

    /// <summary>A date with a time of day. The number counts days, as <see cref="DateTime.FromOADate"/> does.</summary>
    Date,

    /// <summary>A date that shows no time of day.</summary>
    Day,

    /// <summary>A time of day or a duration, in days.</summary>
    Hours,

    /// <summary>A formula's error, or a formula without a stored value.</summary>
    Error,
}

/// <summary>What a cell holds. It is kept to 16 bytes, because a changeover table can have millions.</summary>
internal readonly struct Cell
{
    private const string FormulaStarts = "=+-@";

    private static readonly Look[] Plain = [.. Enum.GetValues<CellKind>().Select(kind => new Look(kind, null))];
    private static readonly string[] Errors = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

    private readonly Look? look;

    public Cell(CellKind kind, double number = 0, string? text = null, string? suffix = null)
    {
        look = (text ?? suffix) is null ? Plain[(int)kind] : new Look(kind, text, suffix);
        Number = number;
    }

    public CellKind Kind => look?.Kind ?? CellKind.Empty;

    public bool IsEmpty => Kind == CellKind.Empty;

    public double Number { get; }

    /// <summary>The word that its format shows after a number, such as "h".</summary>
    public string? Suffix => look?.Suffix;

    /// <summary>The moment of a <see cref="CellKind.Date"/> or a <see cref="CellKind.Day"/>, to the second.</summary>
    public DateTime Date => DateTime.FromOADate(0).AddSeconds(Math.Round(Number * TimeSpan.SecondsPerDay));

    public string Text => look?.Text ?? Kind switch
    {
        CellKind.Empty => "",
        CellKind.Day => Date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        CellKind.Date => Date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        CellKind.Hours => HoursText(Math.Round(Number * TimeSpan.MinutesPerDay)),
        _ => Number.ToString("G15", CultureInfo.InvariantCulture),
    };

    /// <summary>
    /// Typed text, without stray spaces. After an apostrophe from <see cref="Guard"/> it is taken as it stands.
    /// </summary>
    public static Cell Of(string typed)
    {
        if (typed is ['\'', .. var rest] && NeedsGuard(rest))
        {
            return new(CellKind.Text, text: rest);
        }

        var text = Clean(typed);
        return text.Length == 0 ? default : new(Errors.Contains(text) ? CellKind.Error : CellKind.Text, text: text);
    }

    /// <summary>What to write so that <see cref="Of"/> gives this text back.</summary>
    public static string Guard(string text) =>
        text.Length == 0 || (Of(text) is { Kind: CellKind.Text } cell && cell.Text == text) ? text : $"'{text}";

    /// <summary>The same for a CSV file, where a spreadsheet would run some text as a formula.</summary>
    public static string GuardFormula(string text) =>
        text.Length > 0 && FormulaStarts.Contains(text[0]) ? $"'{text}" : Guard(text);

    /// <summary>
    /// A stored number as the spreadsheet shows it, to 15 digits. A formula's endless fraction, such as 100 / 3, is cut to
    /// four decimals, because exact arithmetic has no room for it.
    /// </summary>
    public static decimal ToDecimal(double number, out bool isRounded)
    {
        var value = (decimal)number;
        isRounded = value.Scale > 6 && Math.Abs(number) * Math.Pow(10, value.Scale) >= 1e12;
        return isRounded ? Math.Round(value, 4) : value;
    }

    /// <summary>Text in a Unicode normal form; as it is, if it is not well-formed Unicode.</summary>
    public static string Normal(string text, NormalizationForm form)
    {
        try
        {
            return Ascii.IsValid(text) ? text : text.Normalize(form);
        }
        catch (ArgumentException)
        {
            return text;
        }
    }

    private static string HoursText(double minutes) =>
        FormattableString.Invariant($"{Math.Truncate(minutes / 60)}:{Math.Abs(minutes % 60):00}");

    private static bool NeedsGuard(string text) => text.Length > 0
        && (text[0] == '\'' || FormulaStarts.Contains(text[0]) || Errors.Contains(text) || Clean(text) != text);

    /// <summary>Exports write <c>="007"</c> to keep the zeros.</summary>
    private static string Clean(string typed)
    {
        var text = typed.Trim().Trim('\0', '\u200B', '\uFEFF', '\u001A').Trim();
        return Normal(text is ['=', '"', .. var inner, '"'] && !inner.Contains('"') ? inner : text, NormalizationForm.FormC);
    }

    private sealed record Look(CellKind Kind, string? Text, string? Suffix = null);
}
