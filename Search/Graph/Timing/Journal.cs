using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Graph;

/// <summary>The old values of the entries of an array that a move has changed. Each entry is noted at most once.</summary>
internal sealed class Journal<T>(T[] values)
    where T : struct
{
    private readonly int[] indices = new int[values.Length];
    private readonly T[] saved = new T[values.Length];
    private int count;

    public ReadOnlySpan<int> Indices => indices.AsSpan(0, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(int index)
    {
        indices[count] = index;
        saved[count] = values[index];
        count++;
    }

    public void Undo()
    {
        for (var i = 0; i < count; i++)
        {
            values[indices[i]] = saved[i];
        }

        count = 0;
    }

    public void Keep() => count = 0;
}
