namespace OrleansSched.Search.Graph;

/// <summary>A line's jobs, how they stood before the edits, and the positions that are yet to be timed.</summary>
internal sealed class EditedSequence(int capacity)
{
    private readonly int[] saved = new int[capacity];
    private int savedLength;

    public int[] Jobs { get; } = new int[capacity];

    public int Length { get; set; }

    /// <summary>The first position to time again.</summary>
    public int First { get; private set; }

    /// <summary>The last position that an edit has touched. Later ones move only if their predecessors do.</summary>
    public int Last { get; private set; }

    public void Widen(int first, int last)
    {
        First = Math.Min(First, first);
        Last = Math.Max(Last, last);
    }

    public void Settled()
    {
        First = int.MaxValue;
        Last = -1;
    }

    public void Save()
    {
        savedLength = Length;
        Jobs.AsSpan(0, Length).CopyTo(saved);
        Settled();
    }

    public void Restore()
    {
        Length = savedLength;
        saved.AsSpan(0, Length).CopyTo(Jobs);
    }
}
