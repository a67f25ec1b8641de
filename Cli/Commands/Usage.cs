using System.CommandLine;
using System.CommandLine.Parsing;

namespace OrleansSched.Cli;

internal static class Usage
{
    /// <summary>One message for a command line that could not be parsed.</summary>
    public static string Explain(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "osched --help" : $"osched {command.Name} --help";

        // A misspelt option can be taken for the file, which leaves the real file unmatched.
        var stray = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value))
            .Where(word => word.StartsWith("--", StringComparison.Ordinal))
            .Concat(parsed.UnmatchedTokens)
            .FirstOrDefault();
        var known = stray?.StartsWith('-') == true
            ? command.Options.Select(option => option.Name)
            : command.Subcommands.Select(sub => sub.Name);
        return stray is not null && known.Any()
            ? $"\"{stray}\" is not known. {Names.Suggest(stray.Split('=')[0], known)} See {help}."
            : $"{Reword(parsed.Errors[0])} See {help}.";
    }

    /// <summary>The parser's own message for a faulty number names a type of .NET.</summary>
    private static string Reword(ParseError error) =>
        error.SymbolResult is OptionResult { Tokens: [var given] } option
        && error.Message.Contains("'System.", StringComparison.Ordinal)
            ? $"{option.Option.Name}: \"{given.Value}\" is not {Kind(option.Option.ValueType)}."
            : error.Message;

    private static string Kind(Type type) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        var plain when plain == typeof(double) || plain == typeof(decimal) => "a number, such as 60 or 0.5",
        var plain when plain == typeof(bool) => "true or false",
        _ => "a whole number in range",
    };
}
