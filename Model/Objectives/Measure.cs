namespace OrleansSched.Model;

/// <summary>How an objective is computed for one shop, as a whole number: its value times <see cref="Scale"/>.</summary>
internal abstract class Measure
{
    private protected Measure()
    {
    }

    /// <summary>The whole units in one unit of the objective.</summary>
    public abstract long Scale { get; }

    /// <summary>No schedule without waits, whole or partial, has a higher value.</summary>
    public abstract long Ceiling { get; }

    /// <summary>Whether the value is the greatest of its terms. Otherwise it is their sum.</summary>
    public virtual bool IsMaximum => false;

    /// <summary>Whether running the same operations earlier can never raise the value.</summary>
    public abstract bool IsRegular { get; }

    /// <summary>The value of a timed schedule.</summary>
    public abstract long Of(Timeline timeline);

    /// <summary>The value of two disjoint parts of a schedule together.</summary>
    public long Combine(long a, long b) => IsMaximum ? Math.Max(a, b) : checked(a + b);
}

/// <summary>A measure that sums a term for each operation.</summary>
internal abstract class BlockMeasure : Measure
{
    private readonly Calendar[] calendars;

    private protected BlockMeasure(ScaledShop shop) => calendars = [.. shop.Machines.Select(machine => machine.Calendar)];

    /// <summary>What one operation adds, with the gap before it.</summary>
    public long Term(in Block block)
    {
        var term = Unbroken(block);
        var time = block.Begin;
        while (block.IsPaused && calendars[block.Machine].NextPause(time) is var (from, to) && from < block.End)
        {
            // A pause is a gap, and no part of the setup or the processing that it interrupts.
            var asGap = block with { GapFrom = from, Begin = to, Start = to, End = to };
            var asWork = block with { GapFrom = from, Begin = from, Start = to <= block.Start ? to : from, End = to };
            (term, time) = (checked(term + Unbroken(asGap) - Unbroken(asWork)), to);
        }

        return term;
    }

    /// <inheritdoc/>
    public sealed override long Of(Timeline timeline)
    {
        long value = 0;
        foreach (ref readonly var block in timeline.Blocks)
        {
            value = checked(value + Term(block));
        }

        return value;
    }

    /// <summary>What a block would add if the machine worked all through it.</summary>
    private protected abstract long Unbroken(in Block block);
}
