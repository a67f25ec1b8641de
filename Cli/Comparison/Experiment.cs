using OrleansSched.Client;

namespace OrleansSched.Cli;

/// <summary>Every contender on every instance with every seed.</summary>
/// <param name="Instances">The instances, with names that differ.</param>
/// <param name="Contenders">The methods.</param>
/// <param name="Seeds">The seeds.</param>
/// <param name="Options">The budget and the islands of every run.</param>
internal sealed record Experiment(
    IReadOnlyList<Instance> Instances, IReadOnlyList<Contender> Contenders, IReadOnlyList<long> Seeds, SolveOptions Options)
{
    public int RunCount => Instances.Count * Contenders.Count * Seeds.Count;

    /// <summary>
    /// Runs what the folder lacks, one run at a time so that none takes time from another. After
    /// <paramref name="stop"/>, it returns the trials that are whole.
    /// </summary>
    public async Task<List<Trial>> Run(IScheduler scheduler, RunFolder folder, Action<Trial> onTrial, CancellationToken stop)
    {
        List<Trial> trials = [];
        var runs = from instance in Instances from seed in Seeds from contender in Contenders select (instance, seed, contender);
        foreach (var (instance, seed, contender) in runs.TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var options = Options with { Algorithm = contender.Method.Name, Parameters = contender.Parameters, Seed = seed };
            var path = folder.PathOf(instance, options);
            var trial = new Trial(instance, contender.Label, seed);
            trial = RunFolder.Find(path) is { } kept
                ? trial.With(kept) with { IsResumed = true }
                : await Solve(trial, options, path);
            if (!stop.IsCancellationRequested)
            {
                trials.Add(trial);
                onTrial(trial);
            }
        }

        return trials;

        async Task<Trial> Solve(Trial trial, SolveOptions options, string path)
        {
            try
            {
                var result = await scheduler.SolveAsync(trial.Instance, options, null, stop);
                if (result.Status != ResultStatus.Cancelled)
                {
                    RunFolder.Keep(path, result);
                }

                return trial.With(result);
            }
            catch (RunFailedException failure)
            {
                return trial with { Failure = failure.Message };
            }
        }
    }
}
