using System.Text;
using System.Text.Unicode;

namespace OrleansSched.Model;

/// <summary>The one place where a user's file is opened and its text decoded.</summary>
internal static class InputFile
{
    /// <summary>A page, for a file of unknown length. The buffer doubles as it fills.</summary>
    private const int LeastBuffer = 4096;


    /// <summary>Hands a file to <paramref name="read"/> as UTF-8, and adds the file's name to any complaint.</summary>
    public static T Read<T>(string path, Func<ReadOnlyMemory<byte>, T> read) => Blaming(path, () => read(ToUtf8(Bytes(path))));

    /// <summary>Adds a file's name to any complaint.</summary>
    public static T Blaming<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw fault.In(path);
        }
    }

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and refuses any other text.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes) => Checked(Narrow(bytes));

    /// <summary>
    /// The text with one byte for each ASCII character and no byte-order mark: UTF-8, or still in a legacy code page.
    /// </summary>
    public static ReadOnlyMemory<byte> Narrow(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Span.StartsWith("PK\u0003\u0004"u8))
        {
            throw new InputException("this is a workbook. A result is read from its JSON file, and an order from text or CSV.");
        }

        Encoding? wide = bytes.Span switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var text = wide is null ? bytes : Encoding.UTF8.GetBytes(wide.GetString(bytes.Span));
        return text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text;
    }

    /// <summary>The text, once it is known to be UTF-8 and not blank.</summary>
    public static ReadOnlyMemory<byte> Checked(ReadOnlyMemory<byte> text) =>
        !Utf8.IsValid(text.Span)
            ? throw InputException.At(CodePages.LineOfFirstFault(text.Span), $"the text is not Unicode. Save the file as UTF-8.")
            : text.Span.Trim(" \t\r\n"u8).IsEmpty ? throw new InputException("the file is empty.") : text;

    public static void CheckSize(long bytes)
    {
        if (bytes > Limits.FileBytes)
        {
            throw new InputException(
                $"the input is larger than the limit of {Limits.FileBytes >> 20} MiB. "
                + "Plan fewer jobs, or group them into families.");
        }
    }

    public static ReadOnlyMemory<byte> Bytes(string path)
    {
        try
        {
            // A pipe does not tell its length, and a device may never end.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var expected = file.CanSeek ? file.Length : 0;
            CheckSize(expected);
            var buffer = GC.AllocateUninitializedArray<byte>((int)Math.Max(expected + 1, LeastBuffer));
            var length = 0;
            for (var read = file.Read(buffer); read > 0; read = file.Read(buffer.AsSpan(length)))
            {
                length += read;
                CheckSize(length);
                if (length == buffer.Length)
                {
                    Array.Resize(ref buffer, Math.Min(2 * length, Limits.FileBytes + 1));
                }
            }

            return buffer.AsMemory(0, length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? "this is a folder. Name a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
                    ? "there is no such file. Check the path."
                : $"the file cannot be read. {error.Message}",
                error);
        }
    }
}
