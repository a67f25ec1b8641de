using OrleansSched.Search.Bounds;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Runs;

/// <summary>
/// A search that advances by epochs, offers elites, takes immigrants, and can be saved and restored between epochs.
/// This is all that a grain knows of a method. It is not thread-safe.
/// </summary>
internal sealed class ResumableSearch
{
    private readonly SearchContext context;
    private readonly Strategy strategy;
    private long evaluations;
    private bool hasReachedBounds;

    public ResumableSearch(SearchContext context, Strategy strategy)
    {
        this.context = context;
        this.strategy = strategy;
    }

    /// <summary>The candidate schedules priced so far.</summary>
    public long Evaluations => evaluations;

    /// <summary>The best schedules found or received.</summary>
    public IReadOnlyList<Solution> Front => context.Front.Solutions;

    /// <summary>
    /// Set once the search has ended of its own accord, or met the lower bounds. Do not advance or save it after that.
    /// </summary>
    public Outcome? Outcome => hasReachedBounds ? Outcome.Proved : strategy.Outcome;

    /// <summary>Runs one epoch, of at least one step, and returns the schedules that it added to <see cref="Front"/>.</summary>
    /// <param name="budget">The search's whole budget.</param>
    /// <param name="epochEvaluations">The epoch's length, unless the budget is in time.</param>
    /// <param name="epochTime">The epoch's length if the budget is in time.</param>
    /// <param name="cancellation">Ends the epoch early, without an exception.</param>
    public IReadOnlyList<Solution> Advance(
        Budget budget, long epochEvaluations, TimeSpan epochTime = default, CancellationToken cancellation = default)
    {
        var epoch = new EpochBudget(budget, evaluations, epochEvaluations, epochTime, cancellation);

        // Against the clock, the first schedule goes out at once.
        var isEager = evaluations == 0 && budget.Time is not null;
        do
        {
            strategy.Step(epoch);
        }
        while (!isEager && strategy.Outcome is null && !epoch.IsSpent);

        // The bounds take a moment on a large shop, and the first epoch's schedules should not wait for them.
        hasReachedBounds = evaluations > 0 && Front.Count == 1 && LowerBounds.Of(context.Problem).AreReachedBy(Front);
        evaluations = epoch.Evaluations;
        return context.TakeDiscoveries();
    }

    /// <summary>Takes in schedules from other searches of the same problem.</summary>
    public void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
        if (immigrants.Count == 0)
        {
            return;
        }

        foreach (var immigrant in immigrants)
        {
            context.Receive(immigrant);
        }

        strategy.ReceiveMigrants(immigrants);
    }

    /// <summary>The whole state, random generator included.</summary>
    public long[] Save()
    {
        var serializer = new StateSerializer();
        Persist(serializer);
        return serializer.ToArray();
    }

    /// <summary>Continues from what a search made with the same arguments, by the same release, has saved.</summary>
    public void Restore(long[] state) => Persist(new StateSerializer(state));

    private void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref evaluations);
        context.Persist(serializer);
        strategy.Persist(serializer);
    }
}
