using OrleansSched.Search.Core;

namespace OrleansSched.Search.Islands;

/// <summary>
/// An <c>--algorithm</c>. It lays a run out in stages, each a set of searches that run side by side, and it makes
/// those searches. It keeps no state, and gives the same plan for the same arguments.
/// </summary>
public abstract class Method
{
    private protected Method()
    {
    }

    /// <summary>Its name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>One sentence on what it is.</summary>
    public abstract string Summary { get; }

    /// <summary>What the user may set.</summary>
    public virtual IReadOnlyList<Parameter> Parameters => [];

    /// <summary>Whether it has a stopping rule of its own. If not, a run without a budget gets the default time.</summary>
    public virtual bool StopsByItself => false;

    /// <summary>Whether it tries starting operations later than they could, where the instance allows that.</summary>
    internal virtual bool SearchesWaits => false;

    /// <summary>Why it makes no sense for this run, or null if it does.</summary>
    public virtual string? Refusal(RunSettings run) => null;

    /// <summary>The next stage, or the conclusion. A stage is run only if budget is left, or if it is the first.</summary>
    public abstract Plan Next(RunSettings run, RunHistory history);

    /// <summary>Makes the search for a task of a stage.</summary>
    /// <param name="run">The run.</param>
    /// <param name="task">A task that <see cref="Next"/> returned.</param>
    /// <param name="stream">A number that no other task of the run has; with the seed it gives the random generator.</param>
    /// <param name="warmStart">Schedules from earlier stages, with which its front begins.</param>
    public ResumableSearch Start(RunSettings run, SearchTask task, long stream, IReadOnlyList<Solution> warmStart)
    {
        var bench = new Workbench(run.Problem, new Rng(run.Seed, stream));
        bench.Front.AddRange(warmStart);
        return new ResumableSearch(bench, Create(run, task, bench));
    }

    private protected abstract Strategy Create(RunSettings run, SearchTask task, Workbench bench);
}
