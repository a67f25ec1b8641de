using Orleans.Concurrency;

namespace OrleansSched.Grains.Interfaces;

/// <summary>One submission, keyed by its id. It lays out the searches, stops them, and wakes them after a failure.</summary>
[Alias("Run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>
    /// Starts or queues the run; a repeat changes nothing. Returns null once it is stored, or why it is refused.
    /// </summary>
    [Alias("Submit")]
    Task<Refusal?> Submit(RunRequest request);

    /// <summary>The status, once the run has ended or <paramref name="wait"/> has passed. Null if there is no such run.</summary>
    [Alias("GetStatus"), AlwaysInterleave]
    Task<RunStatus?> GetStatus(TimeSpan wait);

    /// <summary>The result as JSON; of a run in progress, the front so far. Null while there is no schedule.</summary>
    [Alias("GetResult"), AlwaysInterleave]
    Task<byte[]?> GetResult();

    /// <summary>Ends the run early, with the best front so far.</summary>
    [Alias("Cancel")]
    Task Cancel();

    /// <summary>Removes all that is stored of the run. Returns false, and does nothing, if it has not ended.</summary>
    [Alias("Delete")]
    Task<bool> Delete();

    /// <summary>The registry's word that the run holds a place: it is to start, go on, or give the place back.</summary>
    [Alias("Proceed")]
    Task Proceed();

    /// <summary>The request as accepted. Each silo asks once.</summary>
    [Alias("GetRequest"), AlwaysInterleave]
    Task<RunRequest> GetRequest();

    /// <summary>What a search is to do; null if its stage is over.</summary>
    [Alias("GetAssignment")]
    Task<Assignment?> GetAssignment(int stage, int index);

    /// <summary>Hears how a search is getting on.</summary>
    [Alias("Report")]
    Task Report(int stage, int index, SearchReport report);
}

/// <summary>Why a run was not accepted.</summary>
/// <param name="Kind">Whose fault it is.</param>
/// <param name="Message">The reason, for the user.</param>
[GenerateSerializer, Immutable, Alias("Refusal")]
internal sealed record Refusal([property: Id(0)] RefusalKind Kind, [property: Id(1)] string Message);

internal enum RefusalKind
{
    BadInput,
    QueueFull,
}
