using OrleansSched.Search.Auto;
using OrleansSched.Search.Core;
using OrleansSched.Search.Graph;

namespace OrleansSched.Tests;

/// <summary>The islands of the graph engine, without the solver that would otherwise cover for them.</summary>
public sealed class GraphIslandTests
{
    [Theory]
    [MemberData(nameof(Cases.Routed), MemberType = typeof(Cases))]
    public void The_heuristics_alone_find_the_exact_front(string name)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, PortfolioRun.Of(problem, 1_000_000)));
    }

    [Theory]
    [MemberData(nameof(Cases.Routed), MemberType = typeof(Cases))]
    public void Auto_proves_the_exact_front(string name)
    {
        var problem = Cases.Problem(name);
        var run = SerialRun.Of("auto", problem, 2_000_000_000);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, run.Front));
        Assert.True(run.IsProved);
    }

    [Fact]
    public void On_tiny_shops_with_any_features_they_nearly_always_match_brute_force()
    {
        var compared = 0;
        var missed = 0;
        foreach (var problem in TinyProblems.Seeds(120).Select(seed => RandomGraphShops.Problem(seed, 4)))
        {
            if (problem.Shop is not LineShop && EveryGraphSchedule.TryFront(problem, 3000) is { } exact)
            {
                var found = new Front(problem.Goal);
                found.AddRange(PortfolioRun.Of(problem, 30_000));
                Assert.NotEmpty(found.Solutions);
                compared++;
                missed += exact.All(solution => found.Covers(solution.Values)) ? 0 : 1;
            }
        }

        Assert.True(compared >= 40 && missed <= compared / 10, $"{missed} of {compared}");
    }

    [Theory]
    [InlineData(313, 4)]
    [InlineData(21, 10)]
    [InlineData(263, 10)]
    [InlineData(263, 30)]
    public void Frozen_work_may_wait_for_a_step_that_is_not_frozen(int seed, int size) =>
        Assert.NotEmpty(PortfolioRun.Of(RandomGraphShops.Problem(seed, size), 100_000));

    [Fact]
    public void They_find_a_way_to_keep_the_hard_rules_of_larger_shops()
    {
        var problems = TinyProblems.Seeds(60).Select(seed => RandomGraphShops.Problem(seed, 30))
            .Where(each => each.Shop is not LineShop);
        Assert.DoesNotContain(problems.Index(), each => PortfolioRun.Of(each.Item, 100_000).Count == 0);
    }

    [Theory]
    [MemberData(nameof(RoutedShapes.Kinds), MemberType = typeof(RoutedShapes))]
    public void The_search_for_a_shape_reaches_what_the_solver_proves(string kind)
    {
        var problems = Enumerable.Range(0, 8).Select(seed => RoutedShapes.Of(kind, seed, jobs: 4, steps: 3)).ToList();
        Assert.All(problems, problem => Assert.DoesNotContain("graph", Portfolio.Tasks(problem, 1)[0].Kind));
        Assert.All(problems, problem =>
        {
            var proof = SerialRun.Of("epsilon", problem, 1_000_000_000);
            Assert.True(proof.IsProved);
            Assert.Equal(proof.Front[0].Values, PortfolioRun.Of(problem, 200_000)[0].Values);
        });
    }

    [Theory]
    [InlineData("makespan")]
    [InlineData("tardiness")]
    public void Tabu_search_keeps_frozen_work_and_finds_the_rest_again(string kind) => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var problem = RoutedShapes.Of(kind, seed, jobs: 6, steps: 4);
        var plan = PortfolioRun.Of(problem, 100_000)[0];
        var frozen = RoutedShapes.Frozen(problem, plan);
        Assert.InRange(PortfolioRun.Of(frozen, 200_000)[0].Values[0], 0, plan.Values[0]);
    });

    [Theory]
    [MemberData(nameof(RoutedShapes.Kinds), MemberType = typeof(RoutedShapes))]
    [InlineData("mixed")]
    [InlineData("plant")]
    public void An_island_restored_at_every_epoch_finds_the_same_schedules(string kind)
    {
        for (var seed = 0; seed < (kind == "mixed" ? 20 : 2); seed++)
        {
            var problem = kind switch
            {
                "mixed" => RandomGraphShops.Problem(seed, 40),
                "plant" => new(Generators.Plant(40, 8, seed)),
                _ => RoutedShapes.Of(kind, seed, jobs: 14, steps: 6),
            };
            var budget = kind == "mixed" ? 60_000 : 400_000;
            Assert.Equal(
                PortfolioRun.Of(problem, budget).Select(each => each.Schedule),
                PortfolioRun.Of(problem, budget, restart: true).Select(each => each.Schedule));
        }
    }

    [Fact]
    public void Lanes_decode_an_order_as_the_scalar_twin_and_the_evaluator_do() => Assert.All(Enumerable.Range(0, 30), seed =>
    {
        var problem = RoutedShapes.Of("stages", seed, jobs: 2 + seed, steps: 4);
        var tables = StageTables.Of(problem);
        var decoder = new StageDecoder(tables);
        var rng = new Rng(seed);
        var isBackward = seed % 2 == 0;
        int[][] orders = [.. Enumerable.Range(0, StageDecoder.Lanes).Select(_ => rng.Permutation(tables.Jobs))];
        int[] interleaved = [.. Enumerable.Range(0, tables.Jobs).SelectMany(position => orders.Select(order => order[position]))];
        var makespans = new int[orders.Length];
        var sums = new int[orders.Length];
        Assert.Equal(0, Allocations.Of(() =>
        {
            interleaved.CopyTo(decoder.Orders);
            decoder.Decode(isBackward, makespans, sums);
        }));
        foreach (var (order, makespan) in orders.Zip(makespans))
        {
            List<int>[] sequences = [.. problem.Shop.Machines.Select(_ => new List<int>())];
            Assert.Equal(makespan, decoder.DecodeOne(order, isBackward, sequences));
            Assert.Equal(makespan, problem.Evaluate(tables.ToSchedule(sequences, isBackward)).Values[0]);
        }
    });

    [Theory]
    [InlineData("makespan")]
    [InlineData("tardiness")]
    public void A_tabu_iteration_is_exact_and_allocates_nothing(string kind) => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var problem = RoutedShapes.Of(kind, seed, jobs: 11, steps: 5);
        var tables = GraphTables.Of(problem);
        TabuSearch search = problem.Functions[0] is CompletionObjective { IsMaximum: false } sum
            ? new TardinessTabuSearch(tables, sum, new Rng(seed))
            : new MakespanTabuSearch(tables, new Rng(seed));
        search.Load([.. Enumerable.Range(0, tables.Count)], tables.FirstAssignment);
        var first = search.Cost;
        var iterate = () => search.Iterate(first);
        for (var i = 0; i < 100; i++)
        {
            Assert.Equal(0, Allocations.Of(iterate));
            Assert.Equal(search.Cost, problem.Evaluate(search.Graph.ToSchedule()).Values[0]);
            first = Math.Min(first, search.Cost);
        }
    });
}
