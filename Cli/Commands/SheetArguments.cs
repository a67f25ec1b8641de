using System.CommandLine;

namespace OrleansSched.Cli;

/// <summary>The options that say what a spreadsheet does not say itself.</summary>
internal sealed class SheetArguments
{
    private readonly Option<string>[] options =
    [
        New("--plan-start", "DATE", "when the plan starts, like \"2027-03-01 06:00\". Dates need it."),
        New("--unit", "UNIT", "the unit of plain times: seconds, minutes, hours or days."),
        New("--time-zone", "ZONE", "the shop's time zone, like Europe/Istanbul."),
        New("--shop", "KIND", "parallel (a job runs on one machine), flow (on each in turn) or job (a row for each step)."),
        New("--date-order", "ORDER", "how to read 03/04/2027: dmy, mdy or ymd."),
        New("--decimal-mark", "MARK", "how to read 1,234: point or comma."),
        New("--encoding", "NAME", "the code page of text that is not Unicode, like windows-1254."),
        New("--sheet", "NAME", "the sheet that holds the jobs."),
    ];

    public SheetArguments(Command command) => Array.ForEach(options, command.Add);

    public SheetOptions Read(ParseResult parsed) =>
        SheetOptions.From(
            name => options.FirstOrDefault(option => option.Name == $"--{name}") is { } given ? parsed.GetValue(given) : null);

    private static Option<string> New(string name, string value, string meaning) =>
        new(name) { HelpName = value, Description = $"For a spreadsheet: {meaning}" };
}
