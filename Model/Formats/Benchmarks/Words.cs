using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansSched.Model;

/// <summary>A cursor over the words of a text, which names the line when one is not what it should be.</summary>
/// <param name="content">The text. A comment runs from <c>#</c> to the end of its line.</param>
internal sealed partial class Words(string content)
{
    /// <summary>A size up to this is read even from a short file, so that the complaint names the missing number.</summary>
    private const int PlausibleSize = 100_000, PlausibleNumbers = 10_000;

    private const int LongestQuote = 30;

    private readonly string text = content.Contains('#') ? Comment().Replace(content, "") : content;
    private int position;
    private int wordStart;

    public bool AtEnd => Peek().IsEmpty;

    public bool AtNumber => IsNumber(Peek());

    /// <summary>Whether no word follows the last one on its line.</summary>
    public bool AtLineEnd => AtEnd || text.AsSpan(wordStart..position).ContainsAny('\n', '\r');

    /// <summary>The line of the last word, for a message.</summary>
    public string Line => $"line {text.AsSpan(0, wordStart).Count('\n') + 1}";

    /// <summary>Whether what looks like a comment may be the header of a table, whose first column is "#".</summary>
    public bool MayHideHeader =>
        text.Length < content.Length && Lines().DistinctBy(line => new Words(line).CountWords()).Count() == 1;

    public bool Contains(string phrase) => text.Contains(phrase, StringComparison.OrdinalIgnoreCase);

    /// <summary>The lines that are not blank.</summary>
    public IEnumerable<string> Lines()
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return line;
            }
        }
    }

    /// <summary>The numbers of each line that is not blank; none for a line with any other word.</summary>
    public IEnumerable<decimal[]> Rows() =>
        Lines().Select(line => new Words(line)).Select(row => row.Numbers(row.CountNumbers(), "a number"));

    /// <summary>
    /// The number of words on one of the lines that are not blank, counted from 0; or 0 if they are not all numbers.
    /// </summary>
    public int NumbersOnLine(int index) => new Words(Lines().ElementAtOrDefault(index) ?? "").CountNumbers();

    /// <summary>The number of words in the text, or 0 if they are not all numbers.</summary>
    public int CountNumbers()
    {
        var all = new Words(text);
        var count = 0;
        for (; all.AtNumber; count++)
        {
            all.Next();
        }

        return all.AtEnd ? count : 0;
    }

    public int CountWords()
    {
        var all = new Words(text);
        var count = 0;
        while (!all.Next().IsEmpty)
        {
            count++;
        }

        return count;
    }

    public decimal Number(string what)
    {
        var word = Next();
        return decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Unexpected(word, what);
    }

    public decimal[] Numbers(int count, string what) => [.. Enumerable.Range(0, count).Select(_ => Number(what))];

    /// <summary>A processing time.</summary>
    public decimal Time()
    {
        var time = Number("a processing time");
        return time >= 0 ? time : throw Fault($"the processing time {time} is negative. Use 0 or more.");
    }

    /// <summary>A whole number within limits.</summary>
    public int Whole(string what, int least, int most)
    {
        var value = Number(what);
        return decimal.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Fault($"{what} must be a whole number from {least} to {most}, not {value}.");
    }

    /// <summary>A number of jobs or machines. Each needs a word, so the text's length limits it.</summary>
    public int Size(string what) => Whole(what, 1, Math.Max(PlausibleSize, text.Length));

    /// <summary>Refuses a header that promises more numbers than the text can hold, before memory is spent on it.</summary>
    public void ExpectRoomFor(long numbers)
    {
        if (numbers > Math.Max(PlausibleNumbers, text.Length))
        {
            throw Fault($"these sizes need {numbers} numbers, and the file is shorter. Check its header, and that it is whole.");
        }
    }

    /// <summary>Passes over the next word if it is this one.</summary>
    public bool Take(string word)
    {
        var found = Peek().Equals(word, StringComparison.OrdinalIgnoreCase);
        if (found)
        {
            Next();
        }

        return found;
    }

    public void Expect(string word)
    {
        if (!Take(word))
        {
            throw Unexpected(Next(), $"\"{word}\"");
        }
    }

    public void ExpectEnd()
    {
        if (!AtEnd)
        {
            throw Unexpected(Next(), "the end of the file");
        }
    }

    public void ExpectOnLine(string what)
    {
        if (AtLineEnd && !AtEnd)
        {
            throw Fault($"the line ends where {what} should follow. Check this line, and the sizes in the header.");
        }
    }

    public void ExpectLineEnd()
    {
        if (!AtLineEnd)
        {
            throw Unexpected(Next(), "the end of the line");
        }
    }

    /// <summary>Passes over words up to the next number.</summary>
    public void SkipCaption()
    {
        while (!AtEnd && !AtNumber)
        {
            Next();
        }
    }

    /// <summary>Moves to just after the next occurrence of a title.</summary>
    public void SkipPast(string title)
    {
        var found = text.IndexOf(title, position, StringComparison.OrdinalIgnoreCase);
        position = found >= 0
            ? found + title.Length
            : throw Fault($"\"{title}\" should follow, and does not. Check that the file is whole.");
    }

    public InputException Fault(FormattableString problem) => InputException.At(Line, problem);

    [GeneratedRegex(@"#[^\r\n]*")]
    private static partial Regex Comment();

    private static bool IsNumber(ReadOnlySpan<char> word) =>
        decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private InputException Unexpected(ReadOnlySpan<char> word, string what)
    {
        var found = word[..Math.Min(word.Length, LongestQuote)].ToString();
        return word.IsEmpty
            ? Fault($"the file ends where {what} should follow. Check the sizes in its header, and that it is whole.")
            : Fault($"found \"{found}\" where {what} should be. Check this line, and the sizes in the header.");
    }

    private ReadOnlySpan<char> Peek()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        var end = position;
        while (end < text.Length && !char.IsWhiteSpace(text[end]))
        {
            end++;
        }

        return text.AsSpan(position, end - position);
    }

    private ReadOnlySpan<char> Next()
    {
        var word = Peek();
        wordStart = word.IsEmpty ? wordStart : position;
        position += word.Length;
        return word;
    }
}
