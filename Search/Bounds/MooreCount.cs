namespace OrleansSched.Search.Bounds;

/// <summary>
/// The Moore–Hodgson rule: the fewest late jobs on one machine without setups or releases. Jobs come in due-date order, and
/// whenever the last is late, the longest so far is given up.
/// </summary>
internal sealed class MooreCount
{
    /// <summary>The jobs on time, the longest first.</summary>
    private readonly PriorityQueue<long, long> kept = new();
    private long end;

    public int Late { get; private set; }

    public void Begin(long start)
    {
        kept.Clear();
        end = start;
        Late = 0;
    }

    public void Add(long length, long due)
    {
        end += length;
        if (end <= due)
        {
            kept.Enqueue(length, -length);
            return;
        }

        end -= kept.EnqueueDequeue(length, -length);
        Late++;
    }
}
