namespace OrleansSched.Search.Graph;

/// <summary>
/// The resources' state at every so many positions of an activity list. Timing can then resume near a change, and leave off where
/// the state is again what it was.
/// </summary>
internal sealed class ResourceCheckpoints
{
    /// <summary>The most numbers to keep. Checkpoints lie further apart where there are many units.</summary>
    private const int MostCells = 1 << 21;

    /// <summary>Closer checkpoints would cost more to compare than they save.</summary>
    private const int LeastSpacing = 16;

    private readonly long[] states, saved;
    private readonly int[] changed;
    private readonly int width;
    private int changedCount;

    public ResourceCheckpoints(ScaledShop shop)
    {
        Pool = new ResourcePool(shop.Resources);
        width = Pool.FreeTimes.Length;
        Spacing = (int)Math.Max(LeastSpacing, (long)width * shop.Operations.Count / MostCells);
        changed = new int[(shop.Operations.Count / Spacing) + 2];
        states = new long[changed.Length * width];
        saved = new long[states.Length];
    }

    /// <summary>The positions from one checkpoint to the next.</summary>
    public int Spacing { get; }

    public ResourcePool Pool { get; }

    public void Restore(int checkpoint) => states.AsSpan(checkpoint * width, width).CopyTo(Pool.FreeTimes);

    /// <summary>Stores the pool at a checkpoint, at most once in a move. Returns whether that changes it.</summary>
    public bool Update(int checkpoint)
    {
        var state = states.AsSpan(checkpoint * width, width);
        if (state.SequenceEqual(Pool.FreeTimes))
        {
            return false;
        }

        state.CopyTo(saved.AsSpan(checkpoint * width));
        Pool.FreeTimes.CopyTo(state);
        changed[changedCount++] = checkpoint;
        return true;
    }

    public void Keep() => changedCount = 0;

    public void Undo()
    {
        foreach (var checkpoint in changed.AsSpan(0, changedCount))
        {
            saved.AsSpan(checkpoint * width, width).CopyTo(states.AsSpan(checkpoint * width));
        }

        changedCount = 0;
    }
}
