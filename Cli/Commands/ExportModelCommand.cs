using System.CommandLine;
using System.Globalization;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Cli;

internal sealed class ExportModelCommand : CommandWithExamples
{
    private readonly InstanceArguments input;

    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Required = true,
        Description = "The .lp or .mps file to write; - for standard output.",
    };

    private readonly Option<string> format = new("--as")
    {
        HelpName = "lp|mps",
        Description = "The format, if the name of the file does not tell. Default on standard output: lp.",
    };

    private readonly Option<string[]> limits = new("--limit")
    {
        HelpName = "OBJECTIVE=VALUE",
        Description = "The most that an objective may be. May be repeated.",
    };

    private readonly Option<bool> general = new("--general") { Description = "The general model, even where a paper's fits." };
    private readonly Option<long?> maxTerms = new("--max-terms") { HelpName = "N", Description = "The size limit, in terms." };

    public ExportModelCommand()
        : base(
            "export-model",
            "Writes an instance as a MILP for another solver. It minimises the first objective, or the weighted sum.",
            "osched export-model examples/papers/ozcelik-10.json --out model.lp",
            "osched export-model shop.json --objectives energy,tardyJobs --limit tardyJobs=3 --out model.mps")
    {
        foreach (var option in new Option[] { output, format, limits, general, maxTerms })
        {
            Add(option);
        }

        input = new InstanceArguments(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        var target = OutputFile.Prepare(path, input.Path(parsed));
        var chosen = Format(parsed.GetValue(format), path, target);
        var bounds = Limits(parsed);
        var problem = input.LoadProblem(parsed);
        var export = input.Blaming(
            parsed, () => new ModelExport(problem, bounds, parsed.GetValue(general), parsed.GetValue(maxTerms)));
        target.Write(stream => export.Write(chosen, stream));
        var minimised = problem.Goal.Mode == Mode.Weighted ? "the weighted sum" : Names.Of(problem.Instance.Objectives[0]);
        Messages.Note($"This is {export.Description}. It minimises {minimised}.");
        return ExitCode.Done;
    }

    private ModelFormat Format(string? name, string path, OutputFile target) => name is not null
        ? Names.Parse<ModelFormat>(name, format.Name)
        : Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MPS" => ModelFormat.Mps,
            ".LP" => ModelFormat.Lp,
            _ when target.IsStandardOutput => ModelFormat.Lp,
            _ => throw InputException.At($"--out {path}", $"the name tells no format. End it in .lp or .mps, or add --as lp."),
        };

    private Dictionary<Objective, decimal> Limits(ParseResult parsed)
    {
        var bounds = new Dictionary<Objective, decimal>();
        foreach (var limit in parsed.GetValue(limits) ?? [])
        {
            var parts = limit.Split('=', 2);
            bounds[Names.Parse<Objective>(parts[0], limits.Name)] =
                parts.Length == 2 && decimal.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    ? value
                    : throw InputException.At(limits.Name, $"\"{limit}\" has no number. Write it like tardyJobs=3.");
        }

        return bounds;
    }
}
