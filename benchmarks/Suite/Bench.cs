using OrleansSched.Client;
using OrleansSched.Silo;

namespace OrleansSched.Benchmarks;

/// <summary>Runs instances on a local silo, the way the command line does, and checks every result.</summary>
internal sealed class Bench(LocalNode node, string data, int seeds)
{
    public IScheduler Scheduler { get; } = new OrleansScheduler(node.Grains);

    public string Data => data;

    public IEnumerable<int> Seeds => Enumerable.Range(1, seeds);

    /// <summary>A seed for a run that the others are measured against, so that it shares its start with none of them.</summary>
    public int SpareSeed => seeds + 1;

    public bool UsesOthers { get; init; }

    public bool HasIntervalModel { get; init; }

    /// <summary>Replaces the time of a run in the tables of routed shops.</summary>
    public double? Seconds { get; init; }

    /// <summary>Sets, or parts of instances' names, that the tables of routed shops keep to. With none they take all.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>Further instance files for the tables of routed shops.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public string? ResultFolder { get; init; }

    public static SolveOptions For(double seconds, int seed = 1) => new() { Time = TimeSpan.FromSeconds(seconds), Seed = seed };

    /// <summary>Prints a row of a Markdown table.</summary>
    public static void Row(params IEnumerable<object?> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Header(params string[] cells)
    {
        Row(cells);
        Row(cells.Select((_, i) => i == 0 ? "---" : "---:"));
    }

    /// <summary>The result, once the plain evaluator has confirmed it.</summary>
    public static Result Checked(Instance instance, Result result)
    {
        var faults = ResultCheck.Faults(instance, result)
            .Concat(result.Notes.Where(note => note.Contains("fault in OrleansSched"))).ToList();
        return faults.Count == 0 ? result : throw new InvalidOperationException($"{instance.Name}: {faults[0]}");
    }

    /// <summary>
    /// Solves an instance. A run that reaches <paramref name="goodEnough"/>, a value that cannot be beaten, is stopped there.
    /// </summary>
    public async Task<Result> Solve(Instance instance, SolveOptions options, decimal? goodEnough = null)
    {
        using var stop = new CancellationTokenSource();
        var result = await Scheduler.SolveAsync(
            instance, options, status => StopIf(status.Best is [var best] && best <= goodEnough), stop.Token);
        return Checked(instance, result);

        void StopIf(bool isReached)
        {
            if (isReached)
            {
                stop.Cancel();
            }
        }
    }

    /// <summary>One run for each seed, one after another.</summary>
    public async Task<List<Result>> SolveSeeds(Instance instance, SolveOptions options, decimal? goodEnough = null)
    {
        var results = new List<Result>();
        foreach (var seed in Seeds)
        {
            results.Add(await Solve(instance, options with { Seed = seed }, goodEnough));
        }

        return results;
    }

    public bool Takes(string set, string name) =>
        Only.Count == 0 || Only.Any(text => text == set || name.Contains(text, StringComparison.Ordinal));

    public void Keep(Result result, string name)
    {
        if (ResultFolder is not null)
        {
            using var file = File.Create(Path.Combine(Directory.CreateDirectory(ResultFolder).FullName, $"{name}.json"));
            ResultJson.Write(result, file);
        }
    }
}
