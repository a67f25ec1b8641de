using System.CommandLine;
using System.Globalization;
using OrleansSched.Silo;

namespace OrleansSched.Cli;

internal sealed class CompareCommand : CommandWithExamples
{
    private const int MostSeeds = 10_000;
    private const string ScratchFolder = "osched-compare.runs";

    private readonly Argument<string[]> files = new("FILE") { Arity = ArgumentArity.OneOrMore, Description = "The instances." };
    private readonly Option<string[]> algorithms = new("--algorithms", "--algorithm")
    {
        HelpName = "a,b",
        Required = true,
        Description = "The methods. Parameters follow a name after colons: sa:neighbourhood=insertion:t0=2.",
    };

    private readonly Option<string> seeds = new("--seeds")
    {
        HelpName = "N",
        Description = "Runs the seeds 1 to N; or give a list, such as 4,8,15. Default: 5.",
    };

    private readonly Option<bool> ownRules = new("--own-rules")
    {
        Description = "Gives no budget, so that each published method stops by its paper's rule. Otherwise each run gets 10 s.",
    };

    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE",
        Description = "Writes a row for each run as CSV; - writes it alone to standard output.",
    };

    private readonly Option<string> runs = new("--runs")
    {
        HelpName = "FOLDER",
        Description = "Keeps each run's result, and reuses those that are there. Default: the CSV's name plus .runs.",
    };

    private readonly SearchArguments search;
    private readonly ServerArgument server;

    public CompareCommand()
        : base(
            "compare",
            "Runs methods on instances with an equal budget, measures their fronts and ranks them. It resumes after Ctrl-C.",
            "osched compare a.json b.json --algorithms auto,nsga2,ga --seeds 5 --time 2 --out scores.csv",
            "osched compare shop.json --algorithms sa,sa:neighbourhood=insertion --evaluations 1e6")
    {
        Add(files);
        Array.ForEach<Option>([algorithms, seeds, ownRules, output, runs], Add);
        search = new SearchArguments(this);
        server = new ServerArgument(this);
        SetAction((parsed, _) => Run(parsed));
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var experiment = ReadExperiment(parsed);
        var csv = parsed.GetValue(output);
        var target = csv is null ? null : OutputFile.Prepare(csv, parsed.GetRequiredValue(files));
        var isCsvAFile = csv is not (null or "-") && !csv.StartsWith("/dev/", StringComparison.Ordinal);
        var kept = parsed.GetValue(runs) ?? (isCsvAFile ? $"{csv}.runs" : null);
        var folder = new RunFolder(kept ?? ScratchFolder);

        using var interruption = new Interruption();
        var scheduler = await server.Connect(parsed);
        var done = 0;
        var trials = await experiment.Run(
            scheduler,
            folder,
            trial =>
            {
                done++;
                Tell(trial, done, experiment.RunCount);
            },
            interruption.Token);
        if (trials.Count < experiment.RunCount)
        {
            return Messages.Fail(
                ExitCode.Failure,
                $"stopped after {done} of {experiment.RunCount} runs, which are in {folder.Location}. The same command resumes.");
        }

        var scores = Score.Of(trials);
        target?.Write(stream => ScoreCsv.Write(scores, stream));
        if (target?.IsStandardOutput != true)
        {
            ComparisonView.Print(scores);
        }

        if (kept is null)
        {
            folder.Discard();
        }

        return ExitCode.Done;
    }

    private static void Tell(Trial trial, int done, int count)
    {
        var outcome =
            trial.Failure ?? $"{Wording.Count(trial.Front.Count, "point")}{(trial.IsResumed ? ", from an earlier run" : "")}";
        Console.Error.WriteLine(
            Wording.Printable($"[{done}/{count}] {trial.Instance.Name}, {trial.Contender}, seed {trial.Seed}: {outcome}"));
    }

    private Experiment ReadExperiment(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var chosenSeeds = ReadSeeds(parsed.GetValue(seeds) ?? "5");
        var names = parsed.GetRequiredValue(algorithms).SelectMany(list => list.Split(','));
        var contenders =
            names.Select(name => Contender.Parse(name, algorithms.Name)).DistinctBy(contender => contender.Label).ToList();
        var paths = parsed.GetRequiredValue(files).Distinct();
        var loaded = paths.Select(path => (Path: path, Instance: Load(path, contenders, options))).ToList();

        // Rows are told apart by the instance's name, so where a name is used twice, every instance goes by its path.
        var areNamesUnique = loaded.DistinctBy(file => file.Instance.Name).Count() == loaded.Count;
        var instances = loaded.ConvertAll(file => areNamesUnique ? file.Instance : file.Instance with { Name = file.Path });
        return new Experiment(instances, contenders, chosenSeeds, options);
    }

    private static Instance Load(string path, List<Contender> contenders, SolveOptions options)
    {
        var (instance, _, count) = InstanceFile.Load(path);
        if (count > 1)
        {
            Messages.Note(
                $"{path} holds {count} instances. This is the first; take others out with osched convert --instance N.");
        }

        return InputFile.Blaming(path, () =>
        {
            var problem = new Problem(instance);
            contenders.ForEach(contender => contender.CheckAccepts(problem, options));
            return instance;
        });
    }

    private SolveOptions ReadOptions(ParseResult parsed)
    {
        var options = search.Read(parsed);
        return (parsed.GetValue(ownRules), options is { Time: null, Evaluations: null }) switch
        {
            (true, false) => throw InputException.At(ownRules.Name, $"it means no budget. Leave out --time and --evaluations."),
            (false, true) => options with { Time = SolveOptions.DefaultTime },
            _ => options,
        };
    }

    private long[] ReadSeeds(string text)
    {
        var numbers = Array.ConvertAll(
            text.Split(',', StringSplitOptions.TrimEntries),
            word => long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var seed) ? seed : throw Fault());
        return numbers switch
        {
            [< 1 or > MostSeeds] => throw Fault(),
            [var count] => [.. Enumerable.Range(1, (int)count)],
            _ => [.. numbers.Distinct()],
        };

        InputException Fault() => InputException.At(
            seeds.Name, $"\"{text}\" is not allowed. Give a count from 1 to {MostSeeds}, or a list like 4,8,15.");
    }
}
