using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>A column, a setting or a sheet: the name that is written, and the other names that are read, best first.</summary>
internal sealed partial class ColumnAliases(string title, string synonyms = "", Quantity quantity = Quantity.None)
{
    private readonly string[] keys = [Spelling.Key(title), .. synonyms.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

    public string Title => title;

    public Quantity Quantity => quantity;

    /// <summary>
    /// The name without a qualifier in brackets, and the unit that it names, as in "Time (min)" or "time_in_hours".
    /// </summary>
    public static Heading Parse(string text)
    {
        if (text.Length > Spelling.LongestCompared)
        {
            return new("", "", null);
        }

        var qualifier = Qualifier().Match(text);
        var name = qualifier.Success ? text[..qualifier.Index] : text;
        var first = qualifier.Groups[1].Value;

        // "Weight (kg)" is not a job's importance.
        if (Spelling.Key(first) is "kg" or "g" or "t" or "lb" or "lbs")
        {
            return new("", "", null);
        }

        var last = LastWord().Match(name, startat: Math.Max(0, name.Length - 30));
        var unit = Units.Named(first) ?? UnitIn(qualifier.Value, LongWord());

        // A lone "d" is the textbooks' due date, not days.
        var trailing = Spelling.Key(name) == "d" ? null : Units.Named(last.Groups[1].Value);
        return new(Spelling.Key(name), Spelling.Key(trailing is null ? name : name[..last.Index]), unit ?? trailing);
    }

    /// <summary>The texts above a table's header.</summary>
    public static IEnumerable<string> Titles(Sheet sheet, SheetRow header) =>
        sheet.Rows.TakeWhile(row => row.Number < header.Number).SelectMany(row => row.Cells)
            .Where(cell => cell is { Kind: CellKind.Text, Text.Length: <= Spelling.LongestCompared }).Take(100)
            .Select(cell => cell.Text);

    /// <summary>The unit that the titles above a table name, as in "Changeovers (min)" or "All times in hours".</summary>
    /// <param name="reading">The pass that gathers the notes.</param>
    /// <param name="sheet">The sheet.</param>
    /// <param name="header">The table's header.</param>
    /// <param name="ofAll">Whether to heed only a title that speaks of all times, and so of due dates too.</param>
    public static TimeUnit? UnitAbove(Reading reading, Sheet sheet, SheetRow header, bool ofAll = false)
    {
        foreach (var title in Titles(sheet, header).Where(title => !ofAll || AllTimes().IsMatch(title)))
        {
            if (UnitIn(title, WordOfTitle()) is { } unit)
            {
                reading.Note(sheet.Say(
                    $"its {(AllTimes().IsMatch(title) ? "times" : "durations")} are read as {Model.Names.Of(unit)}, "
                    + $"as the title {Spelling.Quote(title)} says."));
                return unit;
            }
        }

        return null;
    }

    /// <summary>What a heading says in brackets at its end, with the brackets.</summary>
    public static string QualifierOf(string text) => text.Length > Spelling.LongestCompared ? "" : Qualifier().Match(text).Value;

    /// <summary>The place of a heading among these aliases; null if it is none of them.</summary>
    public int? Rank(Heading heading) =>
        Array.FindIndex(keys, key => key == heading.Key || key == heading.KeyWithoutUnit) is >= 0 and var rank ? rank : null;

    public bool Names(string text) => Rank(Parse(text)) is not null;

    private static TimeUnit? UnitIn(string text, Regex words) =>
        words.Matches(text).Select(word => Units.Named(word.Groups[1].Value)).FirstOrDefault(unit => unit is not null);

    [GeneratedRegex(@"\b(?i:all times|alle zeiten|tüm süreler)\b")]
    private static partial Regex AllTimes();

    [GeneratedRegex(@"(\p{L}{2,})")]
    private static partial Regex LongWord();

    [GeneratedRegex(@"(?:[(\[]|\b[iI][nN] |\b(?i:changeovers?|setups?|times?) (?=\p{L}+s\W*\z))(\p{L}{2,}|h)\b")]
    private static partial Regex WordOfTitle();

    [GeneratedRegex(@"[(\[]\s*(?:[iI][nN] )?(\p{L}*)[^(\[]*[)\]]\W*\z")]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"(?:[\W_][iI][nN])?(?:^|[\W_]+|(?<=\p{Ll})(?=\p{Lu}))(\p{Lu}?\p{Ll}+|\p{Lu}+)\W*\z")]
    private static partial Regex LastWord();
}

/// <summary>A heading, ready to be compared.</summary>
internal readonly record struct Heading(string Key, string KeyWithoutUnit, TimeUnit? Unit);
