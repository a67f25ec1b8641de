using System.CommandLine;
using System.Text.Json;

namespace OrleansSched.Cli;

internal sealed class RunsCommand : CommandWithExamples
{
    private const int UsualLimit = 50;


    private readonly ServerArgument server;
    private readonly Option<int?> limit = new("--limit")
    {
        HelpName = "N",
        Description = $"The most runs, up to 200. Default: {UsualLimit}.",
    };
    private readonly Option<string> after = new("--after") { HelpName = "MARK", Description = "Goes on where a list has ended." };
    private readonly Option<bool> json = new("--json") { Description = "Writes the page as JSON." };

    public RunsCommand()
        : base("runs", "Lists the runs on a server, newest first.", "osched runs", "osched runs --server http://shop:5480 --json")
    {
        Add(limit);
        Add(after);
        Add(json);
        server = new(this, isOptional: false);
        SetAction((parsed, _) => Run(parsed));
    }

    /// <summary>The outcome of an ended run, else its phase.</summary>
    public static string State(RunStatus run) => run.Outcome is { } outcome ? Names.Of(outcome) : Names.Of(run.Phase);

    private async Task Run(ParseResult parsed)
    {
        using var scheduler = server.Remote(parsed);
        var page = await scheduler.ListAsync(parsed.GetValue(after), parsed.GetValue(limit) ?? UsualLimit);
        if (parsed.GetValue(json))
        {
            Console.Out.WriteLine(JsonSerializer.Serialize(page, WireJson.Options));
            return;
        }

        if (page.Runs.Count == 0)
        {
            Messages.Say("There are no runs.");
            return;
        }

        var table = Tables.With(4, "id", "instance", "submitted", "state", "seconds", "schedules");

        // An id is there to be copied, so a narrow terminal must break the other columns.
        table.Columns[0].NoWrap = true;
        foreach (var run in page.Runs)
        {
            table.Add([
                run.Id, run.Name, $"{run.Submitted.ToLocalTime():yyyy-MM-dd HH:mm}", State(run),
                $"{run.Elapsed.TotalSeconds:0.0}",
                $"{run.FrontSize}"]);
        }

        table.Print();
        if (page.Next is not null)
        {
            Messages.Note($"There are older runs. Add --after {page.Next}.");
        }
    }
}
