using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

/// <summary>The heuristic islands of <c>auto</c>, without the exact search that would otherwise cover for them.</summary>
public class PortfolioTests
{
    public static TheoryData<string> Kinds => ["flow", "tardiness", "parallel", "speed", "earliness", "mixed"];

    [Theory]
    [MemberData(nameof(Cases.WithoutWaiting), MemberType = typeof(Cases))]
    public void The_heuristics_alone_find_the_exact_front(string name)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, PortfolioRun.Of(problem, 600_000)));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_heuristics_alone_reach_what_the_exact_search_proves_on_small_shops(string kind)
    {
        var missed = Enumerable.Range(0, 12).Select(seed => Shaped(kind, seed, 6)).Count(problem =>
            !Cases.Points(problem, SerialRun.Of("exact", problem, 1_000_000_000).Front)
                .SequenceEqual(Cases.Points(problem, PortfolioRun.Of(problem, 100_000))));
        Assert.InRange(missed, 0, kind == "mixed" ? 1 : 0);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    [InlineData("beam")]
    [InlineData("long")]
    public void An_island_restored_at_every_epoch_finds_the_same_schedules(string kind)
    {
        for (var seed = 0; seed < (kind == "mixed" ? 8 : 2); seed++)
        {
            var problem = Shaped(kind, seed, 40);
            var budget = kind is "flow" or "beam" or "long" ? 1_000_000 : 150_000;
            Assert.Equal(
                PortfolioRun.Of(problem, budget).Select(s => s.Schedule),
                PortfolioRun.Of(problem, budget, restart: true).Select(s => s.Schedule));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Shops_of_one_or_two_jobs_are_searched_without_a_fault(int jobs)
    {
        var problems = Enumerable.Range(0, 60).Select(seed => RandomInstances.Problem(seed, jobs))
            .Where(problem => !problem.LineShop.HasOverlongBlocks);
        Problem[] shaped =
        [
            Shapes.FlowMakespan(1, jobs),
            Shapes.ParallelMakespan(1, jobs),
            new(Generators.Speed(jobs)),
            new(Generators.Earliness(jobs)),
        ];
        Assert.All(problems.Concat(shaped), problem => Assert.NotEmpty(PortfolioRun.Of(problem, 2000)));
    }

    [Fact]
    public void Where_earliness_cannot_be_avoided_the_first_schedules_have_the_least()
    {
        // Least slack first is optimal for the greatest earliness alone, and on this shop it can be had with the fewest late
        // jobs.
        var problem = new Problem(Generators.Earliness(250, seed: 11));
        var bySlack =
            problem.Instance.Jobs.Index().OrderBy(job => job.Item.Due - job.Item.Processing[0]).Select(job => job.Index);
        var least = problem.Evaluate(new Schedule([[.. bySlack]])).Values[1];
        var context = new SearchContext(problem, new Rng(1));
        new ResumableSearch(context, new DueWindows(context))
            .Advance(Budget.Open, long.MaxValue, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal([SerialRun.Of("moore", problem, null).Front[0].Values[0], least], context.Front.Solutions[0].Values);
    }

    private static Problem Shaped(string kind, int seed, int jobs) => kind switch
    {
        "beam" => Shapes.PlainFlow(seed, 64, 10),
        "long" => Shapes.Tardiness(seed, 700),
        "flow" => Shapes.FlowMakespan(seed, jobs),
        "tardiness" => Shapes.Tardiness(seed, jobs),
        "parallel" => Shapes.ParallelMakespan(seed, jobs),
        "speed" => new(Generators.Speed(jobs, seed: seed)),
        "earliness" => new(Generators.Earliness(jobs, seed: seed)),
        _ => RandomInstances.Problem(seed, jobs, mostMachines: 2),
    };
}
