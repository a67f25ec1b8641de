namespace OrleansSched.Grains;

internal static partial class Logs
{
    [LoggerMessage(1, LogLevel.Error, "Search {Search} failed")]
    public static partial void SearchFailed(this ILogger log, Exception error, SearchId search);

    [LoggerMessage(2, LogLevel.Warning, "Search {Search} lost contact with the cluster, and will resume from its checkpoint")]
    public static partial void SearchInterrupted(this ILogger log, Exception error, SearchId search);

    [LoggerMessage(3, LogLevel.Error, "The plain evaluator contradicts a schedule offered to run {Run}")]
    public static partial void Mispriced(this ILogger log, string run);

    [LoggerMessage(5, LogLevel.Information, "Run {Run} begins stage {Stage} with {Searches} searches")]
    public static partial void StageBegins(this ILogger log, string run, int stage, int searches);

    [LoggerMessage(6, LogLevel.Information, "Run {Run} is accepted, as {Phase}")]
    public static partial void RunAccepted(this ILogger log, string run, RunPhase phase);

    [LoggerMessage(7, LogLevel.Information, "Run {Run} resumes at {Seconds} s")]
    public static partial void RunResumes(this ILogger log, string run, double seconds);

    [LoggerMessage(8, LogLevel.Information, "Run {Run} ends as {Phase}, with {Schedules} schedules")]
    public static partial void RunEnds(this ILogger log, string run, RunPhase phase, int schedules);

    [LoggerMessage(9, LogLevel.Information, "Search {Search} is handed over after epoch {Epochs}")]
    public static partial void SearchHandedOver(this ILogger log, SearchId search, long epochs);

    [LoggerMessage(10, LogLevel.Warning, "Search {Search} waits: another build has planned it. Run one release on all nodes")]
    public static partial void SearchIsForeign(this ILogger log, SearchId search);

    [LoggerMessage(4, LogLevel.Error, "Run {Run} could not plan its next stage or write its result")]
    public static partial void PlanningFailed(this ILogger log, Exception error, string run);
}
