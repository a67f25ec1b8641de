namespace OrleansSched.Model;

/// <summary>The decisions that make a schedule. The arrays are shared, never copied: do not change them.</summary>
/// <param name="Sequences">The job indices on each machine, in order; in a flow shop, one list for all.</param>
/// <param name="Levels">
/// For each machine, the speed level of each operation in the order of its sequence. Null means level 0.
/// </param>
/// <param name="Starts">
/// Laid out like the levels: the tick at which processing starts. Null means as early as possible.
/// Where there are resources, they also say who gets one first.
/// </param>
public sealed record Schedule(int[][] Sequences, int[][]? Levels = null, long[][]? Starts = null)
{
    /// <summary>In the shop <see cref="ShopKind.Job"/>, laid out like the sequences: each operation's step, from 0.</summary>
    public int[][]? Steps { get; init; }

    /// <summary>A total order on schedules, which breaks ties the same way everywhere.</summary>
    internal static int Compare(Schedule a, Schedule b)
    {
        var order = Compare(a.Sequences, b.Sequences);
        order = order != 0 ? order : Compare(a.Steps ?? [], b.Steps ?? []);
        order = order != 0 ? order : Compare(a.Levels ?? [], b.Levels ?? []);
        return order != 0 ? order : Compare(a.Starts ?? [], b.Starts ?? []);
    }

    /// <summary>Whether the other schedule makes the same decisions.</summary>
    public bool Equals(Schedule? other) => other is not null && Compare(this, other) == 0;

    /// <inheritdoc/>
    public override int GetHashCode() => Sequences.SelectMany(jobs => jobs).Aggregate(0, HashCode.Combine);

    private static int Compare<T>(T[][] a, T[][] b)
        where T : IComparable<T>
    {
        var order = a.Length.CompareTo(b.Length);
        for (var row = 0; order == 0 && row < a.Length; row++)
        {
            order = a[row].AsSpan().SequenceCompareTo(b[row]);
        }

        return order;
    }
}

/// <summary>A schedule that breaks the rules of its shop.</summary>
/// <param name="message">The rule, and where it is broken.</param>
public sealed class ScheduleException(string message) : Exception(message);
