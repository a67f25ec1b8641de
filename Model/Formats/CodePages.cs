using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace OrleansSched.Model;

/// <summary>
/// Decodes text from before Unicode, which does not say what it is. Text that reads as Western European or as Turkish words is
/// taken as that, with a note that shows a word of it. For any other the user must name the code page.
/// </summary>
internal static class CodePages
{
    private const int Western = 1252;
    private const int Turkish = 1254;

    /// <summary>A Latin word has no more accented letters in a row than this, as Turkish "düşüğü" has.</summary>
    private const int LongestAccentedRun = 5;

    /// <summary>The characters on each side of a fault that a message shows.</summary>
    private const int SampleReach = 15;

    private const string TurkishLetters = "çğıöşüâîûÇĞİÖŞÜÂÎÛ";
    private const string WesternLetters = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜŒ";
    private const string Signs = "\u00A0°€£§–—‘’“”„…×·®©«»µºª²³½¼";

    private static readonly (int Page, string Letters, string Language)[] Recognised =
        [(Western, WesternLetters, "Western"), (Turkish, TurkishLetters, "Turkish")];

    private static readonly SearchValues<char> OnlyTurkish = SearchValues.Create("ğışĞİŞ");

    /// <summary>UTF-8 as it is, and other text from the code page <paramref name="name"/> or the one that it shows.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> text, string? name, Action<string> note)
    {
        var named = name is null ? null : Named(name);
        if (Utf8.IsValid(text.Span))
        {
            return text;
        }

        try
        {
            return Encoding.UTF8.GetBytes(named?.GetString(text.Span) ?? Infer(text.Span, note));
        }
        catch (DecoderFallbackException)
        {
            throw InputException.At(
                "--encoding", $"the text is not in {name}. Name another code page, or save the file as UTF-8.");
        }
    }

    public static string LineOfFirstFault(ReadOnlySpan<byte> text) => $"line {text[..FirstFault(text)].Count((byte)'\n') + 1}";

    private static Encoding Named(string name)
    {
        var pages = CodePagesEncodingProvider.Instance;
        var refuse = EncoderFallback.ExceptionFallback;
        var stop = new DecoderExceptionFallback();
        var digits = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        try
        {
            return int.TryParse(digits, CultureInfo.InvariantCulture, out var page)
                ? pages.GetEncoding(page, refuse, stop) ?? Encoding.GetEncoding(page, refuse, stop)
                : pages.GetEncoding(name, refuse, stop) ?? Encoding.GetEncoding(name, refuse, stop);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw InputException.At("--encoding", $"\"{name}\" is not known. Use a name like windows-1254, gbk or shift_jis.");
        }
    }

    private static string Infer(ReadOnlySpan<byte> text, Action<string> note)
    {
        foreach (var (page, letters, language) in Recognised)
        {
            var decoded = Decode(text, page);
            if (ReadsAsWords(decoded, letters))
            {
                // A letter that only Turkish has shows the choice best.
                var sample = Sample(
                    text, Math.Max(FirstFault(text), page == Turkish ? decoded.AsSpan().IndexOfAny(OnlyTurkish) : 0));
                note($"the text is not Unicode, and is read as {language} (windows-{page}): \"{Decode(sample, page)}\". "
                    + "If that is misspelt, name the code page with --encoding.");
                return decoded;
            }
        }

        const string Cure = "the text is in an old code page. Name it with --encoding, or save the file as UTF-8.";
        var word = Sample(text, FirstFault(text));
        var readings = new[] { Western, 1250, 1251, Turkish }.Select(page => $"\"{Decode(word, page)}\" in windows-{page}");
        throw InputException.At(
            LineOfFirstFault(text),
            $"{Cure} It reads {string.Join(", ", readings)}.");
    }

    /// <summary>Another script gives long runs of accented letters, and another Latin page gives signs inside words.</summary>
    private static bool ReadsAsWords(string text, string letters)
    {
        var run = 0;
        for (var i = 0; i < text.Length; i++)
        {
            run = char.IsAscii(text[i]) ? 0 : run + 1;
            if (run == 0)
            {
                continue;
            }

            var before = i > 0 ? text[i - 1] : ' ';
            var after = i + 1 < text.Length ? text[i + 1] : ' ';
            var isInWord = char.IsLetter(before) && char.IsLetter(after) && text[i] is not ('’' or '\u00A0' or '–');
            var beforeRun = i >= run ? text[i - run] : ' ';
            var fits = letters.Contains(text[i])
                ? run == 1 || (run <= LongestAccentedRun && (char.IsAsciiLetter(beforeRun) || HasLetterAhead(text, i)))
                : Signs.Contains(text[i]) && !isInWord && before is not ('Â' or 'Ã' or 'Ä' or 'Å');
            if (!fits)
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasLetterAhead(string text, int i)
    {
        var ahead = text.AsSpan(i).IndexOfAnyInRange('\0', '\x7F');
        return ahead >= 0 && char.IsAsciiLetter(text[i + ahead]);
    }

    private static string Decode(ReadOnlySpan<byte> text, int page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(text);

    /// <summary>The cell around a position, or some of it.</summary>
    private static byte[] Sample(ReadOnlySpan<byte> text, int at)
    {
        var ends = ",;\t\r\n\""u8;
        var from = Math.Max(at - SampleReach, text[..at].LastIndexOfAny(ends) + 1);
        var rest = text[from..Math.Min(text.Length, at + SampleReach)];
        var end = rest.IndexOfAny(ends);
        return (end >= 0 ? rest[..end] : rest).ToArray();
    }

    private static int FirstFault(ReadOnlySpan<byte> text)
    {
        Utf8.ToUtf16(text, new char[text.Length], out var valid, out _, replaceInvalidSequences: false);
        return valid;
    }
}
