using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;

namespace OrleansSched.Benchmarks;

/// <summary>What dispatching rules reach with no search, as a baseline.</summary>
internal static class Dispatching
{
    public static Result ByUsualRule(Instance instance)
    {
        var problem = new Problem(instance);
        var schedule = new Dispatcher(problem).Build(DispatchingRule.Usual, new Rng(seed: 1));
        return ToResult(problem, [problem.Evaluate(schedule)]);
    }

    /// <summary>The best of all the rules that <see cref="DispatchSampling"/> tries, however long they take.</summary>
    public static Result ByBestRule(Instance instance)
    {
        var context = new SearchContext(new Problem(instance), new Rng(seed: 1));
        var sampling = new DispatchSampling(context, new NearestSchedule(context));
        var budget = new EpochBudget(Budget.Open, spent: 0, long.MaxValue, TimeSpan.Zero, CancellationToken.None);
        while (sampling.Outcome is null)
        {
            sampling.Step(budget);
        }

        return context.Front.Solutions.Count > 0
            ? ToResult(context.Problem, context.Front.Solutions)
            : throw new InvalidOperationException($"{instance.Name}: no dispatching rule gave a valid schedule.");
    }

    private static Result ToResult(Problem problem, IReadOnlyList<Solution> front) =>
        Bench.Checked(problem.Instance, new ResultTranslation(problem).ToResult("dispatching", front));
}
