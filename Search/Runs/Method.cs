using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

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

    /// <summary>The features of the shops that it takes. It refuses any other.</summary>
    internal abstract ShopFeatures Supported { get; }

    /// <summary>Whether it tries starting operations later than they could, where the instance allows that.</summary>
    internal virtual bool SearchesWaits => false;

    /// <summary>
    /// Searches on this thread with two islands, without Orleans. The same arguments give the same front, though not that of a
    /// scheduler's run.
    /// </summary>
    /// <param name="instance">What to solve.</param>
    /// <param name="evaluations">
    /// The budget, in candidate schedules. A proof ends the search sooner. The search is paced to use it all, so a vast budget
    /// that is cut short does worse than a fitting one.
    /// </param>
    /// <param name="seed">The seed of every random choice.</param>
    /// <param name="parameters">Those of <see cref="Parameters"/> that differ from their defaults.</param>
    /// <param name="stopEarly">Ends the search, which then returns the best front so far.</param>
    /// <exception cref="InputException">The instance or a parameter is faulty, or the method refuses them.</exception>
    /// <exception cref="ScheduleException">No schedule was found. The message says why.</exception>
    public Result Solve(
        Instance instance,
        long evaluations,
        long seed = 1,
        IReadOnlyDictionary<string, string>? parameters = null,
        CancellationToken stopEarly = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(evaluations);
#pragma warning disable RS0030 // The clock only times the run for its result. No search sees it.
        var clock = TimeProvider.System;
#pragma warning restore RS0030
        var began = clock.GetTimestamp();
        var run = new RunSettings(new Problem(instance), seed, new(Parameters, parameters))
        {
            Islands = 2,
            Evaluations = Math.Min(evaluations, long.MaxValue / 2),
        };
        CheckAccepts(run);
        var solo = new SoloRun(this, run, stopEarly);
        var conclusion = RunConclusion.Of(run.Problem, this, solo.Finish(), found => Thinning.Evenly(found, Thinning.UsualSize));
        return (conclusion.ToResult(this) ?? throw new ScheduleException(conclusion.Failure())) with
        {
            Seed = seed,
            Seconds = clock.GetElapsedTime(began).TotalSeconds,
            Evaluations = solo.Evaluations,
        };
    }

    /// <exception cref="InputException">It makes no sense for this run.</exception>
    internal void CheckAccepts(RunSettings run)
    {
        if (WhyRefuses(run) is { } reason)
        {
            throw InputException.At($"--algorithm {Name}", $"{reason}");
        }
    }

    /// <summary>Why it makes no sense for this run, or null if it does.</summary>
    internal string? WhyRefuses(RunSettings run) => run.Problem.Shop.HasOnly(Supported)
        ? Refusal(run)
        : $"it cannot handle {(run.Problem.Shop.Features & ~Supported).Describe()}. Choose another method, such as auto.";

    /// <summary>The same, for a run whose features it supports.</summary>
    private protected virtual string? Refusal(RunSettings run) => null;

    /// <summary>The next stage, or the conclusion. A stage is run only if budget is left, or if it is the first.</summary>
    internal abstract Plan Next(RunSettings run, RunHistory history);

    /// <summary>Makes the search for a task of a stage.</summary>
    /// <param name="run">The run.</param>
    /// <param name="task">A task that <see cref="Next"/> returned.</param>
    /// <param name="stream">A number that no other task of the run has; with the seed it gives the random generator.</param>
    /// <param name="warmStart">Schedules from earlier stages, with which its front begins.</param>
    internal ResumableSearch Start(RunSettings run, SearchTask task, long stream, IReadOnlyList<Solution> warmStart)
    {
        var context = new SearchContext(run.Problem, new Rng(run.Seed, stream));
        context.Front.AddRange(warmStart);
        return new ResumableSearch(context, Create(run, task, context));
    }

    private protected abstract Strategy Create(RunSettings run, SearchTask task, SearchContext context);
}
