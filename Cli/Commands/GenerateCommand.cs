using System.CommandLine;
using System.Globalization;

namespace OrleansSched.Cli;

internal sealed class GenerateCommand : CommandWithExamples
{
    private readonly Argument<string> kind = new("KIND")
    {
        Description = "The recipe: plant, speed, power, breaks, earliness or flow.",
    };
    private readonly Option<int?> jobs = new("--jobs", "-n") { HelpName = "N", Description = "The number of jobs. Default: 30." };
    private readonly Option<int?> machines = new("--machines", "-m")
    {
        HelpName = "N",
        Description = "plant, breaks, flow: the number of machines. Default: 12, 4, 10.",
    };

    private readonly Option<string> tau = Factor("--tau", "speed, earliness: τ, the due dates' tightness. Default: 0.3, 0.4.");
    private readonly Option<string> range = Factor("--range", "speed, earliness: R, the due dates' spread. Default: 0.2, 0.6.");
    private readonly Option<string> delta = Factor("--delta", "breaks: Δ, which scales the time between breaks. Default: 1/3.");
    private readonly Option<long?> seed = new("--seed") { HelpName = "N", Description = "Chooses the instance. Default: 1." };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = "The JSON file to write. Default: standard output.",
    };

    public GenerateCommand()
        : base(
            "generate",
            "Writes a random instance: a routed plant, or one by the recipe of one of the five papers.",
            "osched generate plant --jobs 200 --machines 24 --out plant.json",
            "osched generate flow --jobs 75 --machines 30 --seed 2 --out flow.json",
            "osched generate speed --jobs 50 --tau 0.7 --range 0.8 --out speed.json",
            "osched generate breaks --jobs 30 --machines 4 --delta 1/4")
    {
        Add(kind);
        Array.ForEach<Option>([jobs, machines, tau, range, delta, seed, output], Add);
        SetAction(Run);
    }

    private static Option<string> Factor(string name, string description) =>
        new(name) { HelpName = "X", Description = description };

    private int Run(ParseResult parsed)
    {
        var n = parsed.GetValue(jobs) ?? 30;
        var m = parsed.GetValue(machines);
        var s = parsed.GetValue(seed) ?? 1;
        var t = Number(parsed, tau);
        var r = Number(parsed, range);
        var d = Number(parsed, delta);
        Recipe[] recipes =
        [
            new("plant", [machines], () => Generators.Plant(n, m ?? 12, s)),
            new("speed", [tau, range], () => Generators.Speed(n, t ?? 0.3, r ?? 0.2, s)),
            new("power", [], () => Generators.Power(n, s)),
            new("breaks", [machines, delta], () => Generators.Breaks(n, m ?? 4, d ?? 1.0 / 3, s)),
            new("earliness", [tau, range], () => Generators.Earliness(n, t ?? 0.4, r ?? 0.6, s)),
            new("flow", [machines], () => Generators.Flow(n, m ?? 10, s)),
        ];
        var recipe = Names.Choose(parsed.GetRequiredValue(kind), recipes, known => known.Name, kind.Name);
        var foreign = recipes.SelectMany(other => other.Factors).Except(recipe.Factors);
        if (foreign.FirstOrDefault(factor => parsed.GetResult(factor) is not null) is { } stray)
        {
            throw InputException.At(stray.Name, $"the recipe \"{recipe.Name}\" has no such factor. Leave it out.");
        }

        var target = OutputFile.Prepare(parsed.GetValue(output) ?? "-");
        var instance = recipe.Make();
        target.Write(stream => InstanceJsonWriter.Write(instance, stream));
        return ExitCode.Done;
    }

    private static double? Number(ParseResult parsed, Option<string> option)
    {
        return parsed.GetValue(option)?.Split('/', 2).Select(Part).Aggregate((above, below) => above / below);

        double Part(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw InputException.At(option.Name, $"\"{parsed.GetValue(option)}\" is not a number. Write it like 0.25 or 1/4.");
    }

    private sealed record Recipe(string Name, Option[] Factors, Func<Instance> Make);
}
