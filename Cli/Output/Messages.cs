namespace OrleansSched.Cli;

/// <summary>Single lines for the user.</summary>
internal static class Messages
{
    /// <summary>An answer, on standard output.</summary>
    public static void Say(string text) => Console.Out.WriteLine(Wording.Printable(text));

    /// <summary>An aside, on standard error.</summary>
    public static void Note(string text) => Console.Error.WriteLine($"note: {Wording.Printable(text)}");

    /// <summary>An error, on standard error, with any further lines indented. Returns the exit code.</summary>
    public static int Fail(int exitCode, string text)
    {
        Console.Error.WriteLine($"osched: {string.Join($"{Environment.NewLine}  ", text.Split('\n').Select(Wording.Printable))}");
        return exitCode;
    }
}
