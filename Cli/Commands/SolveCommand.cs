using System.CommandLine;
using OrleansSched.Client;
using OrleansSched.Silo;

namespace OrleansSched.Cli;

internal sealed class SolveCommand : CommandWithExamples
{
    private readonly InstanceArguments input;
    private readonly SearchArguments search;
    private readonly ReplanArguments replan;
    private readonly ServerArgument server;
    private readonly ResultArguments output;
    private readonly Option<long?> seed = new("--seed")
    {
        HelpName = "N",
        Description = "The seed of every random choice. Default: 1.",
    };
    private readonly Option<string> algorithm = new("--algorithm")
    {
        HelpName = "NAME",
        Description = "The method; osched algorithms lists them. Default: auto.",
    };
    private readonly Option<string[]> parameters = new("--param")
    {
        HelpName = "NAME=VALUE",
        Description = "Sets a parameter of the method. May be repeated.",
    };
    private readonly Option<string> solver = new("--solver")
    {
        HelpName = "NAME",
        Description = "Short for --param solver=NAME: cp-sat, highs or scip.",
    };
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "Submits the run to --server, prints its id, and leaves it running.",
    };
    private readonly Option<string> key = new("--key")
    {
        HelpName = "TEXT",
        Description = "An idempotency key: on a server, the same command with the same key gives the same run again.",
    };

    public SolveCommand()
        : base(
            "solve",
            "Finds the best schedules for an instance. Ctrl-C ends the search and keeps the best so far.",
            "osched solve examples/papers/tarakci-8.json",
            "osched solve orders.csv --objectives totalTardiness --out plan.xlsx",
            "osched solve shop.json --time 60 --out result.json",
            "osched solve shop.json --objectives tardyJobs,energy --mode lexicographic",
            "osched solve shop.json --evaluations 1e8 --seed 7 --out -",
            "osched solve shop.json --start-from result.json --freeze-before 2027-03-02T14:00 --pin Rush=M2",
            "osched solve wt100.txt --instance 12")
    {
        output = new ResultArguments(this);
        Add(algorithm);
        Add(parameters);
        Add(solver);
        Add(seed);
        search = new SearchArguments(this);
        input = new InstanceArguments(this);
        replan = new ReplanArguments(this);
        server = new ServerArgument(this);
        Add(detach);
        Add(key);
        SetAction((parsed, _) => Run(parsed));
    }

    private async Task<int> Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        if (parsed.GetValue(detach) && (!server.IsGiven(parsed) || output.AreGiven(parsed)))
        {
            throw InputException.At(detach.Name, $"it needs --server, and writes no file. osched result ID does that later.");
        }

        var deliver = output.Prepare(parsed, input.Path(parsed));

        // A silo takes about a second to start, so it starts while the file is read.
        var starting = server.Connect(parsed);
        var (instance, startFrom) = replan.Apply(parsed, input.Load(parsed), input.Path(parsed));
        options = options with { StartFrom = startFrom };
        if (parsed.GetValue(detach))
        {
            Messages.Say(await input.BlamingAsync(parsed, async () => await (await starting).SubmitAsync(instance, options)));
            return ExitCode.Done;
        }

        using var interruption = new Interruption();
        var scheduler = await starting;
        options = server.IsGiven(parsed) ? options : StartingTime.Deduct(options);
        var result = await input.BlamingAsync(
            parsed, () => ProgressBar.Show(show => scheduler.SolveAsync(instance, options, show, interruption.Token)));
        await deliver(result, () => Task.FromResult(instance));
        return ExitCode.Done;
    }

    private SolveOptions ReadOptions(ParseResult parsed)
    {
        var settings = new Dictionary<string, string>();
        foreach (var setting in parsed.GetValue(parameters) ?? [])
        {
            var parts = setting.Split('=', 2);
            settings[parts[0]] = parts.Length == 2
                ? parts[1]
                : throw InputException.At(parameters.Name, $"\"{setting}\" has no value. Write NAME=VALUE.");
        }

        if (parsed.GetValue(solver) is { } name)
        {
            settings["solver"] = name;
        }

        var options = search.Read(parsed);
        return options with
        {
            Algorithm = parsed.GetValue(algorithm) ?? options.Algorithm,
            Seed = parsed.GetValue(seed) ?? options.Seed,
            Parameters = settings,
            IdempotencyKey = parsed.GetValue(key),
        };
    }
}
