using System.Text;

namespace OrleansSched.Model.Sheets;

/// <summary>Compares what people type, alike in every locale.</summary>
internal static class Spelling
{
    /// <summary>Longer text is no name or keyword. It is left as it is, because millions of cells can share it.</summary>
    public const int LongestCompared = 2 * Limits.NameLength;

    /// <summary>How many items of a list, and how many letters of a text, a message shows and still is read.</summary>
    public const int MostListed = 20;
    private const int LongestQuoted = 40;

    /// <summary>Lower case, letter for letter. The Turkish dotted and dotless i both become i.</summary>
    public static string Lower(string text) => text.Replace('İ', 'i').Replace('ı', 'i').ToLowerInvariant();

    /// <summary>A name, whatever its letter case, spacing and width of letters.</summary>
    public static string Loose(string text) => text.Length > LongestCompared ? text : string.Join(
        ' ', Lower(Cell.Normal(text, NormalizationForm.FormKC)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>A keyword: only its letters and digits, without accents.</summary>
    public static string Key(string text) => text.Length > LongestCompared
        ? text
        : string.Concat(Lower(Cell.Normal(text, NormalizationForm.FormKD)).Where(char.IsLetterOrDigit));

    /// <summary>A user's text for a message: short, and on one line.</summary>
    public static string Short(string text) =>
        string.Concat(text.Take(LongestQuoted).Select(letter => char.IsControl(letter) ? ' ' : letter))
        + (text.Length > LongestQuoted ? "…" : "");

    public static string Quote(string text) => $"\"{Short(text)}\"";

    /// <summary>The first few of a list, for a message.</summary>
    public static string Some(IReadOnlyList<string> items) =>
        string.Join(", ", items.Take(MostListed)) + (items.Count > MostListed ? $" and {items.Count - MostListed} more" : "");

    /// <summary>" Did you mean …?" if a known name is near, else nothing.</summary>
    public static string Hint(string text, IEnumerable<string> known)
    {
        var hint = Names.Suggest(text, known);
        return hint.EndsWith("\"?", StringComparison.Ordinal) ? $" {hint}" : "";
    }
}

/// <summary>Names that other cells refer to. An exact match wins; failing that, letter case and spacing do not count.</summary>
internal sealed class Labels
{
    private const int Ambiguous = -1;
    private const int MostSuggested = 500;

    private readonly List<string> names = [];
    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int> loose = [];

    public Labels(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            Add(name);
        }
    }

    public IReadOnlyList<string> All => names;

    /// <summary>Adds a name, unless it is there with exactly this spelling.</summary>
    public void Add(string name)
    {
        if (exact.TryAdd(name, names.Count))
        {
            var key = Spelling.Loose(name);
            loose[key] = loose.ContainsKey(key) ? Ambiguous : names.Count;
            names.Add(name);
        }
    }

    public int? Find(string name) => name.Length > Spelling.LongestCompared ? null
        : exact.TryGetValue(name, out var index) || (loose.TryGetValue(Spelling.Loose(name), out index) && index != Ambiguous)
            ? index
            : null;

    public string Suggest(string name) => names.Count <= MostSuggested ? Names.Suggest(name, names) : "Check its spelling.";
}
