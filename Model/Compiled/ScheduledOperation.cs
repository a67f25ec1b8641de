namespace OrleansSched.Model;

/// <summary>One operation in time: its setup from <paramref name="Begin"/>, then its processing. All times are ticks.</summary>
/// <param name="Job">The job's index.</param>
/// <param name="Machine">The machine's index.</param>
/// <param name="Level">The speed level.</param>
/// <param name="GapFrom">The end of the machine's block before this one; <paramref name="Begin"/> for its first.</param>
/// <param name="Begin">The start of the setup.</param>
/// <param name="Start">The start of processing.</param>
/// <param name="End">The end of processing.</param>
internal readonly record struct ScheduledOperation(
    int Job, int Machine, int Level, long GapFrom, long Begin, long Start, long End)
{
    /// <summary>Its index in its machine's tables.</summary>
    public int Candidate { get; init; } = Job;

    /// <summary>Whether the machine closes between the beginning and the end, so that the job pauses.</summary>
    public bool IsPaused { get; init; }
}
