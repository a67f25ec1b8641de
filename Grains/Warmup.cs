using Orleans.Storage;
using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>
/// Compiles the path of a run ahead of the first one, which would otherwise lose half a second of its time to that.
/// </summary>
internal static class Warmup
{
    /// <summary>
    /// Takes a tiny instance from request to result, without grains. Call it on a spare thread while the silo starts.
    /// </summary>
    public static void Run(IGrainStorageSerializer storage)
    {
        var instance = Generators.Flow(jobs: 3, machines: 2);
        var request = LoadedRun.Complete(RunRequest.Of(instance, new SolveOptions()), cores: 2);
        var run = LoadedRun.Of(request);
        var record = new RunRecord();
        var stage = (Stage)StagePlanner.Next(run, record, [], TimeSpan.Zero);
        record.Stages.Add(StagePlanner.LayOut(stage, run, 0, TimeSpan.Zero));
        Store(request);
        Store(record);

        var search = run.Method.Start(run.Settings, stage.Tasks[^1], stream: 0, []);
        var found = Elite.From(search.Advance(Budget.OfEvaluations(100), 100));
        var archive = new ArchiveContent(found, 0, new long[found.Length]);
        Store(new Checkpoint(new SearchReport(), search.Save(), [new Mail(0, 0, archive.Front)]));
        Store(archive);
        var result = RunEnding.Of(run, record, archive, EndOfRun.Unproved, TimeSpan.Zero).Result!;
        Store(result);
        Store(new ActiveRuns());
        Store(new string?[1]);
        ResultJson.Read(result);

        void Store<T>(T value)
            where T : class => storage.Serialize(new Stored<T> { Value = value });
    }
}
