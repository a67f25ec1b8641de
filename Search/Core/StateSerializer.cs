using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OrleansSched.Search.Core;

/// <summary>
/// A search's state as a row of numbers. One <c>Persist</c> method lists the fields, and the serializer either records
/// or restores each, so saving and restoring cannot drift apart.
/// </summary>
internal sealed class StateSerializer
{
    private readonly List<long> recorded = [];
    private readonly long[]? saved;
    private int position;

    /// <summary>A serializer that records.</summary>
    public StateSerializer()
    {
    }

    /// <summary>A serializer that restores.</summary>
    public StateSerializer(long[] state) => saved = state;

    public delegate void Item<T>(ref T item);

    public bool IsRestoring => saved is not null;

    public long[] ToArray() => [.. recorded];

    public void Sync<T>(ref T value)
        where T : IBinaryInteger<T>
    {
        if (saved is null)
        {
            recorded.Add(long.CreateTruncating(value));
        }
        else
        {
            value = T.CreateTruncating(saved[position++]);
        }
    }

    public void Sync(ref double value) => Sync(ref Unsafe.As<double, long>(ref value));

    public void Sync(ref bool value) => Sync(ref Unsafe.As<bool, byte>(ref value));

    /// <summary>Records a value, or returns the recorded one in its place. For properties, lengths and enums.</summary>
    public long Pass(long value)
    {
        Sync(ref value);
        return value;
    }

    /// <summary>The content of a buffer whose length is the same when restoring.</summary>
    public void Fixed<T>(Span<T> values)
        where T : IBinaryInteger<T>
    {
        foreach (ref var value in values)
        {
            Sync(ref value);
        }
    }

    public void Fixed(Span<double> values) => Fixed(MemoryMarshal.Cast<double, long>(values));

    /// <summary>An array of any length, which is replaced when restoring.</summary>
    public void Sync<T>(ref T[] values)
        where T : IBinaryInteger<T>
    {
        var length = Pass(IsRestoring ? 0 : values.Length);
        values = IsRestoring ? new T[length] : values;
        Fixed(values.AsSpan());
    }

    /// <summary>A list of any length. When restoring, <paramref name="sync"/> is given a default item to replace.</summary>
    public void Sync<T>(List<T> items, Item<T> sync)
    {
        var count = (int)Pass(items.Count);
        if (IsRestoring)
        {
            items.Clear();
            items.AddRange(new T[count]);
        }

        foreach (ref var item in CollectionsMarshal.AsSpan(items))
        {
            sync(ref item);
        }
    }

    public void Sync(List<Solution> solutions) => Sync(solutions, Sync);

    public void Sync(ref Solution solution)
    {
        var (values, schedule) = IsRestoring ? ([], new Schedule([])) : (solution.Values, solution.Schedule);
        Sync(ref values);
        var copy = new Schedule(Rows(schedule.Sequences)!, Rows(schedule.Levels), Rows(schedule.Starts))
        {
            Steps = Rows(schedule.Steps),
        };
        solution = IsRestoring ? new Solution(values, copy) : solution;
    }

    private T[][]? Rows<T>(T[][]? rows)
        where T : IBinaryInteger<T>
    {
        var count = Pass(rows?.Length ?? -1);
        if (count < 0)
        {
            return null;
        }

        rows = IsRestoring ? new T[count][] : rows;
        for (var i = 0; i < count; i++)
        {
            Sync(ref rows![i]);
        }

        return rows;
    }
}
