using System.CommandLine;

namespace OrleansSched.Cli;

/// <summary>The options that say where a result goes.</summary>
internal sealed class ResultArguments
{
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = ResultFile.Description,
    };

    public ResultArguments(Command command) => command.Add(output);

    /// <summary>Writes a result to its files, and prints it. The instance is fetched only if a file needs it.</summary>
    public delegate Task Delivery(Result result, Func<Task<Instance>> instance);

    public bool AreGiven(ParseResult parsed) => parsed.GetValue(output) is not null;

    /// <summary>Checks, before any search, that the files can be written.</summary>
    public Delivery Prepare(ParseResult parsed, params string[] inputs)
    {
        var target = parsed.GetValue(output) is { } path ? OutputFile.Prepare(path, inputs) : null;
        return async (result, instance) =>
        {
            try
            {
                await (target is null ? Task.CompletedTask : ResultFile.Write(target, result, instance));
            }
            finally
            {
                // Also when a write has failed, so that the search was not in vain.
                if (target?.IsStandardOutput != true)
                {
                    ResultView.Print(result);
                }

                foreach (var note in result.Notes)
                {
                    Messages.Note(note);
                }
            }
        };
    }
}
