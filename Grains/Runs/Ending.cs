using OrleansSched.Search.Islands;

namespace OrleansSched.Grains;

/// <summary>How a run ends.</summary>
/// <param name="Result">The result as JSON; null if there is no schedule.</param>
/// <param name="Front">Its front in brief.</param>
/// <param name="Outcome">What it claims.</param>
/// <param name="Failure">Why there is no schedule.</param>
internal sealed record Ending(byte[]? Result, FrontSummary Front, ResultStatus? Outcome, string? Failure)
{
    public static Ending Failed(string reason, ResultStatus? outcome = null) => new(null, FrontSummary.Empty, outcome, reason);

    public static Ending Of(LoadedRun run, RunRecord record, ArchiveContent archive, Conclusion conclusion, TimeSpan elapsed)
    {
        var verdict = Verdict.Of(run, record, archive, conclusion);
        if (verdict.ToJson(run, record.Evaluations, elapsed) is not { } json)
        {
            return Failed(verdict.Failure(run), record.IsCancelled ? ResultStatus.Cancelled : null);
        }

        var finders = archive.Front.Zip(archive.Finders).ToDictionary(found => Key(found.First.Values), found => found.Second);
        var front = FrontSummary.Of(run.Problem, verdict.Front, solution => finders.GetValueOrDefault(Key(solution.Values), -1));
        return new(json, front, verdict.Status, null);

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
