namespace OrleansSched.Search.Graph;

/// <summary>One operation of an <see cref="IncrementalSchedule"/>: its decisions, its inputs and its times.</summary>
internal struct TimedOperation
{
    /// <summary>Its setup does not begin before this; 0 if it does not wait.</summary>
    public long Hold;
    public int Level;

    public int Previous;
    public long MachineFree;
    public long JobReady;

    public long Begin;
    public long Start;
    public long End;
    public OperationTerms Terms;

    /// <summary>Whether it begins just as the operation before it ends. Operations joined so form a <em>block</em>.</summary>
    public readonly bool Follows => Begin == MachineFree && Previous != ScaledMachine.NoJob;
}

/// <summary>When each job of a schedule ends.</summary>
internal readonly struct Completions(TimedOperation[] timings, int stages) : ICompletions
{
    public long this[int job] => timings[((job + 1) * stages) - 1].End;
}
