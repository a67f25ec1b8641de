using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Waiting;

/// <summary>One operation of a <see cref="Timetable"/>: its decisions, what it was timed from, and what came of that.</summary>
internal struct Booking
{
    /// <summary>Its setup does not begin before this; 0 if it does not wait.</summary>
    public long Hold;
    public int Level;

    public int Previous;
    public long Free;
    public long There;

    public long Begin;
    public long Start;
    public long End;
    public BlockTerms Terms;

    /// <summary>Whether it begins just as the operation before it ends. Operations joined so form a <em>run</em>.</summary>
    public readonly bool Follows => Begin == Free && Previous != ScaledMachine.NoJob;
}

/// <summary>What an operation adds to each objective that sums over operations: setup time, energy and its cost.</summary>
[InlineArray(3)]
internal struct BlockTerms
{
    private long first;
}

/// <summary>When each job of a timetable ends.</summary>
internal readonly struct Completions(Booking[] bookings, int stages)
{
    public long this[int job] => bookings[((job + 1) * stages) - 1].End;
}
