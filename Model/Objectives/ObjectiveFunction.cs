namespace OrleansSched.Model;

/// <summary>How an objective is computed for one shop, as a whole number: its value times <see cref="Scale"/>.</summary>
internal abstract class ObjectiveFunction
{
    private protected ObjectiveFunction()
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

    /// <summary>Whether a schedule that waits on purpose can have a lower value than the same one without waits.</summary>
    public virtual bool GainsFromWaiting => !IsRegular;

    /// <summary>Whether it compares completions with the jobs' due dates.</summary>
    public bool UsesDueDates { get; init; }

    /// <summary>Whether it depends on the machines' power, so that speeds and gaps matter to it.</summary>
    public virtual bool CountsEnergy => false;

    /// <summary>The value of a timed schedule.</summary>
    public abstract long Of(Timeline timeline);

    /// <summary>The value of two disjoint parts of a schedule together.</summary>
    public long Combine(long a, long b) => IsMaximum ? Math.Max(a, b) : checked(a + b);
}

/// <summary>An objective that sums a term for each operation.</summary>
internal abstract class OperationObjective : ObjectiveFunction
{
    private readonly ScaledMachine[] machines;

    private protected OperationObjective(ScaledShop shop) => machines = [.. shop.Machines];

    /// <summary>What one operation adds, with the gap before it.</summary>
    public long Term(in ScheduledOperation operation)
    {
        var term = Unbroken(operation);
        var time = operation.Begin;
        while (operation.IsPaused
            && machines[operation.Machine].NextPause(operation, time) is var (from, to) && from < operation.End)
        {
            // A pause is a gap, and no part of the setup or the processing that it interrupts.
            var asGap = operation with { GapFrom = from, Begin = to, Start = to, End = to };
            var asWork = operation with { GapFrom = from, Begin = from, Start = to <= operation.Start ? to : from, End = to };
            term = checked(term + Unbroken(asGap) - Unbroken(asWork));
            time = to;
        }

        return term;
    }

    /// <inheritdoc/>
    public sealed override long Of(Timeline timeline)
    {
        long value = 0;
        foreach (ref readonly var operation in timeline.Operations)
        {
            value = checked(value + Term(operation));
        }

        return value;
    }

    /// <summary>What a block would add if the machine worked all through it.</summary>
    private protected abstract long Unbroken(in ScheduledOperation operation);
}
