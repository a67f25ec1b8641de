using System.CommandLine;
using OrleansSched.Silo;

namespace OrleansSched.Cli;

/// <summary>The options that say where a result goes.</summary>
internal sealed class ResultArguments
{
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = ResultFile.Description,
    };
    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE",
        Description = "Writes a web page that works offline: the trade-offs, and each schedule's Gantt chart.",
    };

    public ResultArguments(Command command)
    {
        command.Add(output);
        command.Add(report);
    }

    /// <summary>Writes a result to its files, and prints it. The instance is fetched only if a file needs it.</summary>
    public delegate Task Delivery(Result result, Func<Task<Instance>> instance);

    public bool AreGiven(ParseResult parsed) => (parsed.GetValue(output) ?? parsed.GetValue(report)) is not null;

    /// <summary>Checks, before any search, that the files can be written.</summary>
    public Delivery Prepare(ParseResult parsed, params string[] inputs)
    {
        var target = parsed.GetValue(output) is { } path ? ResultFile.Prepare(path, inputs) : null;
        var page = parsed.GetValue(report) is { } name ? OutputFile.Prepare((report.Name, name), inputs) : null;
        if (page is not null && target?.IsSameAs(page) == true)
        {
            throw InputException.At(report.Name, $"--out goes there too. Choose another name.");
        }

        return async (result, fetch) =>
        {
            var instance = new Lazy<Task<Instance>>(fetch);
            try
            {
                await (target is null ? Task.CompletedTask : ResultFile.Write(target, result, () => instance.Value));
                if (page is not null)
                {
                    var viewModel = new ResultViewModel(await instance.Value, result);
                    page.Write(stream => Report.Write(viewModel, stream));
                }
            }
            finally
            {
                // Also when a write has failed, so that the search was not in vain.
                if (target?.IsStandardOutput != true && page?.IsStandardOutput != true)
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
