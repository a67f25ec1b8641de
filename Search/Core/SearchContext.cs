namespace OrleansSched.Search.Core;

/// <summary>What the strategies of one search share: the problem, the random generator, and the best schedules known.</summary>
internal sealed class SearchContext(Problem problem, Rng rng)
{
    /// <summary>The jobs that the schedules of a front hold together, which bounds its memory and its saved state.</summary>
    private const int JobsInFront = 400_000;

    /// <summary>Fewer points would leave gaps in a front; more would slow every dominance test.</summary>
    private const int LeastCapacity = 100, MostCapacity = 1200;

    /// <summary>A front may outgrow its capacity by this factor, so that one thinning serves many insertions.</summary>
    private const double Overflow = 1.5;

    private readonly List<Solution> discoveries = [];

    public Problem Problem => problem;

    public ScaledShop Shop => problem.Shop;

    /// <inheritdoc cref="Problem.LineShop"/>
    public LineShop LineShop => problem.LineShop;

    public Rng Rng => rng;

    /// <summary>The best found here or received. Add to it through <see cref="Offer"/>.</summary>
    public Front Front { get; } = new(problem.Goal);

    /// <summary>
    /// The front is thinned to this size whenever it has grown by half again. It is smaller where schedules are large. A search
    /// that proves a front lifts the limit.
    /// </summary>
    public int Capacity { get; set; } = Math.Clamp(JobsInFront / problem.Shop.JobCount, LeastCapacity, MostCapacity);

    /// <summary>Keeps a solution found here, unless it is covered. Returns whether it was kept.</summary>
    public bool Offer(Solution solution)
    {
        if (!Receive(solution))
        {
            return false;
        }

        if (!problem.Goal.SeeksFront)
        {
            discoveries.Clear();
        }

        discoveries.Add(solution);
        return true;
    }

    /// <summary>Keeps a solution found elsewhere, unless it is covered.</summary>
    public bool Receive(Solution solution)
    {
        var isKept = Front.Add(solution);
        if (Front.Solutions.Count > Overflow * Capacity)
        {
            Front.Reset(Thinning.Evenly(Front.Solutions, Capacity));
        }

        return isKept;
    }

    /// <summary>The solutions offered since the last call that are still in the front.</summary>
    public Solution[] TakeDiscoveries()
    {
        Solution[] taken = [.. discoveries.Where(Front.Holds)];
        discoveries.Clear();
        return taken;
    }

    /// <summary>Saves or restores the state between two epochs, when no discovery is waiting.</summary>
    public void Persist(StateSerializer serializer)
    {
        rng.Persist(serializer);
        List<Solution> solutions = [.. Front.Solutions];
        serializer.Sync(solutions);
        Front.Reset(solutions);
    }
}
