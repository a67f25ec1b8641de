using System.CommandLine;
using OrleansSched.Silo;

namespace OrleansSched.Cli;

internal sealed class ReportCommand : CommandWithExamples
{
    private readonly InstanceArguments input;
    private readonly Argument<string> resultFile = new("RESULT") { Description = "A result, as solve --out writes it in JSON." };
    private readonly Option<string> output = new("--out", "--report")
    {
        HelpName = "FILE",
        Description = "Where to write it; - is standard output. Default: RESULT, ending in .html.",
    };

    public ReportCommand()
        : base(
            "report",
            "Writes a result as one web page that works offline: the trade-offs, and each schedule's Gantt chart.",
            "osched report shop.json result.json",
            "osched report orders.xlsx result.json --out week-12.html")
    {
        input = new InstanceArguments(this, withGoal: false);
        Add(resultFile);
        Add(output);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(resultFile);
        var (instance, result, _) = SavedResult.LoadValid(path, input, parsed);
        var name = parsed.GetValue(output) ?? Path.ChangeExtension(path, ".html");
        var target = OutputFile.Prepare(name, input.Path(parsed), path);
        var viewModel = input.Blaming(parsed, () => new ResultViewModel(instance, result));
        target.Write(stream => Report.Write(viewModel, stream));
        if (!target.IsStandardOutput)
        {
            Messages.Say($"{name}: written. Open it in a web browser.");
        }

        return ExitCode.Done;
    }
}
