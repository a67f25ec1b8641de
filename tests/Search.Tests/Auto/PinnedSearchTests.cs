using OrleansSched.Search;
using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;

namespace OrleansSched.Tests;

public sealed class PinnedSearchTests
{
    [Fact]
    public void The_islands_alone_find_the_best_of_tiny_shops_with_shifts_pauses_and_pins()
    {
        var misses = TinyProblems.RealTime(150, mostJobs: 5, mostSchedules: 500, adjust: Alone)
            .Where(each => !Cases.Points(each.Problem, BruteForce.Front(each.Problem))
                .SequenceEqual(Cases.Points(each.Problem, Islands(each.Problem, 3_000))))
            .Select(each => each.Seed).ToList();
        Assert.True(misses.Count <= 3, $"missed: {string.Join(' ', misses)}");
    }

    [Fact]
    public void Larger_shops_with_pins_and_frozen_work_get_a_schedule()
    {
        var problems = Enumerable.Range(0, 120).Select(seed => (seed, Problem: RandomRealTime.Problem(seed, 30)))
            .Where(each => each.Problem.Shop.HasPinnedStarts).ToList();
        Assert.True(problems.Count > 30);
        Assert.Empty(problems.Where(each => Islands(each.Problem, 30_000).Count == 0).Select(each => each.seed));
    }

    [Theory]
    [InlineData("flow")]
    [InlineData("tardiness")]
    [InlineData("parallel")]
    [InlineData("earliness")]
    public void No_specialist_takes_a_shop_with_frozen_time_for_its_own(string kind)
    {
        var instance = (kind switch
        {
            "flow" => Shapes.FlowMakespan(1, 8),
            "tardiness" => Shapes.Tardiness(1, 8),
            "parallel" => Shapes.ParallelMakespan(1, 8),
            _ => new(Generators.Earliness(8)),
        }).Instance;

        // Every schedule that an island offers is recomputed.
        Machine[] frozen = [.. instance.Machines.Select(machine => machine with { FrozenUntil = 9 })];
        Assert.NotEmpty(Islands(new(instance with { Machines = frozen }), 5_000));
    }

    [Fact]
    public void A_method_that_cannot_keep_pins_or_pauses_says_so()
    {
        var instance = Generators.Earliness(4);
        var pinned = instance with { Jobs = [instance.Jobs[0] with { Pin = new(Start: 50) }, .. instance.Jobs.Skip(1)] };
        var pausing = instance with
        {
            Machines = [instance.Machines[0] with { Breaks = new(5, 1) }],
            Jobs = [.. instance.Jobs.Select(job => job with { CanPause = true })],
        };
        Assert.Contains("cannot keep pinned", Refusal("edd", pinned));
        Assert.Contains("canPause", Refusal("epsilon", pausing));
        Assert.All(["auto", "exact", "enumerate"], name => Assert.Null(Refusal(name, pinned) ?? Refusal(name, pausing)));

        static string? Refusal(string name, Instance instance) => Methods.Named(name)
            .Refusal(new RunSettings(new Problem(instance), 1, new ParameterValues(Methods.Named(name).Parameters, null)));
    }

    private static Instance Alone(Instance instance, int seed) =>
        instance with { Objectives = [Enum.GetValues<Objective>()[seed % 12]], Weights = null };

    private static IReadOnlyList<Solution> Islands(Problem problem, long evaluations)
    {
        var front = new Front(problem.Goal);
        foreach (var (index, task) in Portfolio.Tasks(problem, 2).Concat(Portfolio.MinorTasks(problem)).Index())
        {
            var bench = new Workbench(problem, new Rng(1, index));
            bench.Front.AddRange(front.Solutions);
            var search = new ResumableSearch(bench, Portfolio.Create(task, bench));
            SerialRun.Finish(problem, () => search, Budget.OfEvaluations(evaluations), evaluations / 10, front, restart: false);
        }

        return front.Solutions;
    }
}
