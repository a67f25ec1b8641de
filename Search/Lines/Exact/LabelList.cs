namespace OrleansSched.Search.Lines;

/// <summary>Labels side by side in one array.</summary>
internal sealed class LabelList(int width)
{
    private long[] cells = [];

    public int Count { get; private set; }

    /// <summary>The numbers that it has room for.</summary>
    public int Capacity => cells.Length;

    public Span<long> this[int index] => cells.AsSpan(index * width, width);

    public void Add(ReadOnlySpan<long> label)
    {
        Reserve(1);
        label.CopyTo(this[Count++]);
    }

    public void Reserve(int more)
    {
        if ((Count + more) * width > cells.Length)
        {
            Array.Resize(ref cells, Math.Max(Count + more, Count * 3 / 2) * width);
        }
    }

    public void Clear() => Count = 0;
}
