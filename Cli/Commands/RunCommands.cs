using System.CommandLine;
using OrleansSched.Client;

namespace OrleansSched.Cli;

/// <summary>A command about one run on a server.</summary>
internal abstract class RunCommand : CommandWithExamples
{
    protected RunCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
        var id = new Argument<string>("ID") { Description = "The run's id, as solve --detach and runs print it." };
        Add(id);
        var server = new ServerArgument(this, isOptional: false);
        SetAction(async (parsed, _) =>
        {
            using var scheduler = server.Remote(parsed);
            await Run(parsed, scheduler, parsed.GetRequiredValue(id).Trim());
        });
    }

    protected abstract Task Run(ParseResult parsed, IScheduler scheduler, string id);
}

internal sealed class WatchCommand : RunCommand
{
    private readonly ResultArguments output;

    public WatchCommand()
        : base(
            "watch",
            "Follows a run on a server to its end, and gives its result. Ctrl-C leaves it running.",
            "osched watch ID") =>
        output = new(this);

    protected override async Task Run(ParseResult parsed, IScheduler scheduler, string id)
    {
        var deliver = output.Prepare(parsed);
        var result = await ProgressBar.Show(show => scheduler.AttachAsync(id, show ?? ProgressBar.Lines()));
        await deliver(result, () => scheduler.GetInstanceAsync(id));
    }
}

internal sealed class ResultCommand : RunCommand
{
    private readonly ResultArguments output;

    public ResultCommand()
        : base("result", "Gives the result of a run on a server, or its front so far.", "osched result ID --out result.json") =>
        output = new(this);

    protected override async Task Run(ParseResult parsed, IScheduler scheduler, string id)
    {
        var deliver = output.Prepare(parsed);
        var status = await scheduler.GetStatusAsync(id);
        var result = await scheduler.GetResultAsync(id)
            ?? throw new RunFailedException(status.Failure ?? $"run {id} has no schedule yet. osched watch waits for it.");
        await deliver(result, () => scheduler.GetInstanceAsync(id));
        if (!status.HasEnded)
        {
            Messages.Note("The run goes on; this is its front so far.");
        }
    }
}

internal sealed class CancelCommand()
    : RunCommand("cancel", "Ends a run on a server, which keeps its best front so far.", "osched cancel ID")
{
    protected override async Task Run(ParseResult parsed, IScheduler scheduler, string id)
    {
        await scheduler.CancelAsync(id);
        var status = await scheduler.WatchAsync(id).LastAsync();
        Messages.Say($"Run {id} has ended: {RunsCommand.State(status)}, with {Wording.Count(status.FrontSize, "schedule")}.");
    }
}

internal sealed class DeleteCommand()
    : RunCommand("delete", "Deletes an ended run from a server, with its instance and its result.", "osched delete ID")
{
    protected override async Task Run(ParseResult parsed, IScheduler scheduler, string id)
    {
        // A mistyped id must not pass for a deletion.
        await scheduler.GetStatusAsync(id);
        await scheduler.DeleteAsync(id);
        Messages.Say($"Run {id} is deleted.");
    }
}
