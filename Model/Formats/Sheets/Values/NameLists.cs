using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>Names in one cell, both ways: <c>Shaft; Hub</c>. A name may stand in quotes, as in a CSV file.</summary>
internal static partial class NameLists
{
    /// <summary>The items as typed. A cell that is one of the <paramref name="known"/> names is never split.</summary>
    /// <param name="field">The cell.</param>
    /// <param name="known">The names that it may refer to; null if it introduces them, and then no comma separates.</param>
    public static string[] Items(this in Field field, Labels? known)
    {
        if (!field.HasValue())
        {
            return [];
        }

        var text = field.Cell.Text;
        if (!IsQuoted(text) && known?.Find(text) is not null)
        {
            return [text];
        }

        var pattern = known is null || text.Contains(';') ? BetweenSemicolons() : BetweenCommas();
        string[] items = [.. pattern.Matches(text).Select(item => item.Value.Trim())];
        field.Reading.CountListItems(items.Length);

        // Punctuation does not count in a keyword, and the machines "N; O" do not say no.
        return items.Length == 1 && !IsQuoted(text) && field.IsNone ? [] : items;
    }

    /// <summary>The places of its names among <paramref name="labels"/>, which are those of a <paramref name="what"/>.</summary>
    public static List<int> EachAmong(this Field field, Labels labels, string what) =>
        [.. field.Items(labels).Select(item => field.WithName(item).Among(labels, what)).OfType<int>()];

    /// <summary>The same place, holding only the name of one item.</summary>
    public static Field WithName(this in Field field, string item) => field with
    {
        Cell = new Cell(CellKind.Text, text: item is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : item),
    };

    /// <summary>Whether a text begins with a name in quotes, perhaps after a count.</summary>
    public static bool IsQuoted(string text) => OpeningQuote().IsMatch(text);

    public static string? Text(IEnumerable<string> names, Labels known) => Text([.. names.Select(name => ("", name, ""))], known);

    /// <summary>Items with words round their names. Quotes are used only where the plain text could be read otherwise.</summary>
    /// <exception cref="InputException">No cell can hold so much.</exception>
    public static string? Text(IReadOnlyList<(string Before, string Name, string After)> items, Labels known)
    {
        var plain = items.Select(item => item.Before + item.Name + item.After).ToList();
        var text = string.Join("; ", plain);
        var isClear = items.All(item => PlainName().IsMatch(item.Name))
            && items.Zip(plain).All(pair => pair.First.Name == pair.Second || known.Find(pair.Second) is null)
            && (items.Count == 1 || known.Find(text) is null);
        if (!isClear)
        {
            text = string.Join("; ", items.Select(item => $"{item.Before}\"{item.Name.Replace("\"", "\"\"")}\"{item.After}"));
        }

        // The cell may get an apostrophe before its text.
        Limits.Check(text.Length, Limits.CellLength - 1, "characters in a list for one cell", "Write JSON.");
        return items.Count == 0 ? null : text;
    }

    [GeneratedRegex("""(?:[0-9]+ x )?"(?>[^"]+|"")*"[^;\n]*|[^;\s][^;\n]*""")]
    private static partial Regex BetweenSemicolons();

    [GeneratedRegex("""(?:[0-9]+ x )?"(?>[^"]+|"")*"[^,\n]*|[^,\s][^,\n]*""")]
    private static partial Regex BetweenCommas();

    [GeneratedRegex("^(?:[0-9]+ x )?\"")]
    private static partial Regex OpeningQuote();

    [GeneratedRegex(@"^(?![0-9]+ ?[xX×])[\p{L}\p{N}](?:[\p{L}\p{N} _./#+-]*[\p{L}\p{N}])?\z")]
    private static partial Regex PlainName();
}
