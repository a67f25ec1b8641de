namespace OrleansSched.Search.Core;

/// <summary>
/// A way of searching, cut into short steps: a population, an annealing chain, a local search, an exact solver.
/// Its choices may depend only on its state, its <see cref="SearchContext"/> and the <see cref="EpochBudget"/>.
/// </summary>
internal abstract class Strategy
{
    /// <summary>Set once the strategy has nothing more to do.</summary>
    public Outcome? Outcome { get; protected set; }

    /// <summary>
    /// Does a little work, and spends at least one evaluation. A step should last from some microseconds to some
    /// milliseconds, and the first should offer a schedule.
    /// </summary>
    public abstract void Step(EpochBudget budget);

    /// <summary>Hears of schedules from other islands. The context's front has already taken those that it wants.</summary>
    public virtual void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    /// <summary>Saves or restores all state that a new strategy, made with the same arguments, would lack.</summary>
    public abstract void Persist(StateSerializer serializer);
}

/// <summary>How a search ended of its own accord.</summary>
/// <param name="ProvesFront">Its front is the whole true front of the problem, so the run is over.</param>
/// <param name="Findings">What its method needs to plan the next stage, in that method's own layout.</param>
internal sealed record Outcome(bool ProvesFront, long[] Findings)
{
    /// <summary>It stopped by its rule, and claims nothing.</summary>
    public static Outcome Stopped { get; } = new(false, []);

    /// <summary>It proved its front.</summary>
    public static Outcome Proved { get; } = new(true, []);
}
