namespace OrleansSched.Search.Core;

/// <summary>
/// Strategies that run one after another in one context. Each is made only when its turn comes, so that the tables of a
/// later one do not delay the first schedule.
/// </summary>
/// <param name="parts">Each strategy, and the share of the budget at which it hands over unless it has stopped before.</param>
internal sealed class SequentialStrategy(params (Func<Strategy> Create, double Until)[] parts) : Strategy
{
    private int turn;
    private Strategy? current;

    public override void Step(EpochBudget budget)
    {
        current ??= parts[turn].Create();
        current.Step(budget);
        if (turn < parts.Length - 1 && (current.Outcome is not null || budget.Progress >= parts[turn].Until))
        {
            turn++;
            current = null;
        }
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants) => current?.ReceiveMigrants(immigrants);

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref turn);
        if (serializer.Pass(current is null ? 0 : 1) == 1)
        {
            current ??= parts[turn].Create();
            current.Persist(serializer);
        }
    }
}
