using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>A move that is made at once, priced by timing its one or two lines again, and undone by making it again.</summary>
internal abstract class InPlaceMove(SearchContext context, InsertionEvaluator inserter) : IMove
{
    private readonly long[] firstValues = new long[inserter.Criteria.Count];
    private readonly long[] secondValues = new long[inserter.Criteria.Count];
    private (int First, int Second)? lines;

    protected Rng Rng { get; } = context.Rng;

    protected LineShop Shop { get; } = context.LineShop;

    protected WorkingSchedule Working { get; } = inserter.Working;

    protected MachineChoices Choices { get; } = inserter.Choices;

    public double Propose(double temperature, EpochBudget budget)
    {
        budget.Spend(1);
        lines = Draw(DrawJob());
        if (lines is not var (first, second))
        {
            return double.PositiveInfinity;
        }

        Working.ValuesOf(first).CopyTo(firstValues);
        Working.ValuesOf(second).CopyTo(secondValues);
        Toggle();
        Working.Evaluate(first);
        if (second != first)
        {
            Working.Evaluate(second);
        }

        return inserter.Scalarization.Cost(Working.Totals);
    }

    public void Accept()
    {
    }

    public void Reject()
    {
        if (lines is var (first, second))
        {
            Toggle();
            Working.SetValues(first, firstValues);
            Working.SetValues(second, secondValues);
        }
    }

    protected virtual int DrawJob() => Working.DrawJob(Rng);

    /// <summary>Draws a move of a job, and returns the lines that it would change; null if the draw gave none.</summary>
    protected abstract (int, int)? Draw(int job);

    /// <summary>Makes the drawn move, or undoes it.</summary>
    protected abstract void Toggle();
}
