using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>How a run ends.</summary>
/// <param name="Result">The result as JSON; null if there is no schedule.</param>
/// <param name="Front">Its front in brief.</param>
/// <param name="Outcome">What it claims.</param>
/// <param name="Failure">Why there is no schedule.</param>
internal sealed record RunEnding(byte[]? Result, FrontSummary Front, ResultStatus? Outcome, string? Failure)
{
    public static RunEnding Failed(string reason, ResultStatus? outcome = null) => new(null, FrontSummary.Empty, outcome, reason);

    public static RunEnding Of(LoadedRun run, RunRecord record, ArchiveContent archive, EndOfRun conclusion, TimeSpan elapsed)
    {
        var outcome = new RunOutcome(Elite.ToSolutions(archive.Front), conclusion)
        {
            Proved = record.Planned.LastOrDefault()?.Proof is { } proof ? Elite.ToSolutions(proof.ProvedFront!) : null,
            IsMispriced = archive.Mispriced > 0,
            IsCancelled = record.IsCancelled,
            Failures = record.Reports.Select(report => report.Failure).OfType<string>(),
            Notes = record.Notes,
        };
        var concluded =
            RunConclusion.Of(run.Problem, run.Method, outcome, found => EarlierPlan.Thin(run, found, record.StartValues));
        if (concluded.ToResult(run.Method) is not { } result)
        {
            return Failed(concluded.Failure(), record.IsCancelled ? ResultStatus.Cancelled : null);
        }

        using var json = new MemoryStream();
        ResultJson.Write(
            result with { Seed = run.Options.Seed, Seconds = elapsed.TotalSeconds, Evaluations = record.Evaluations }, json);
        var finders = archive.Front.Zip(archive.Finders).ToDictionary(found => Key(found.First.Values), found => found.Second);
        var front =
            FrontSummary.Of(run.Problem, concluded.Front, solution => finders.GetValueOrDefault(Key(solution.Values), -1));
        return new(json.ToArray(), front, concluded.Status, null);

        static string Key(long[] values) => string.Join(' ', values);
    }

    public RunStatus ApplyTo(RunStatus status) => status with
    {
        Phase = Result is null ? RunPhase.Failed : RunPhase.Finished,
        Outcome = Outcome,
        Progress = 1,
        Failure = Failure,
    };
}
