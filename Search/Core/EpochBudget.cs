namespace OrleansSched.Search.Core;

/// <summary>One epoch's part of a budget. A search counts its evaluations here, and asks here how far it has come.</summary>
internal sealed class EpochBudget(
    Budget budget, long spent, long epochEvaluations, TimeSpan epochTime, CancellationToken cancellation)
{
    private readonly long pauseAt =
        Math.Min(budget.Evaluations ?? long.MaxValue, long.CreateSaturating((Int128)spent + epochEvaluations));
    private readonly TimeSpan pauseAfter =
        TimeSpan.FromTicks(Math.Min(budget.Time?.Ticks ?? 0, (budget.Elapsed + epochTime).Ticks));

    /// <summary>The candidate schedules that the search has priced, in all its epochs.</summary>
    public long Evaluations { get; private set; } = spent;

    public Budget Budget => budget;

    /// <summary>Whether the user gave a budget. If not, a method stops by its own rule.</summary>
    public bool IsBounded => budget.Evaluations is not null || budget.Time is not null;

    /// <summary>The part of the budget that the strategy now at work takes for the whole.</summary>
    public (double From, double To) Part { get; set; } = (0, 1);

    /// <summary>The share of the budget that is used, from 0 to 1. Under a time limit this reads the clock.</summary>
    public double Progress => Math.Clamp((budget.Progress(Evaluations) - Part.From) / (Part.To - Part.From), 0, 1);

    /// <summary>Signals that the run is over. Only a step that cannot be kept short needs to watch it.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the epoch is over.</summary>
    public bool IsSpent =>
        cancellation.IsCancellationRequested || (budget.Time is null ? Evaluations >= pauseAt : budget.Elapsed >= pauseAfter);

    public void Spend(long evaluations) => Evaluations += evaluations;
}
