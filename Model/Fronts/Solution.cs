namespace OrleansSched.Model;

/// <summary>A schedule with its objective values. The arrays are shared, never copied: do not change them.</summary>
public sealed record Solution
{
    internal Solution(long[] values, Schedule schedule)
    {
        Values = values;
        Schedule = schedule;
    }

    /// <summary>One value for each objective, in whole units. <see cref="Problem.ToValue"/> gives the user's.</summary>
    public long[] Values { get; internal init; }

    /// <summary>The decisions.</summary>
    public Schedule Schedule { get; internal init; }
}
