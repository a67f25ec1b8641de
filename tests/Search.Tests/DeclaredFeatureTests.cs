using System.Reflection;
using OrleansSched.Search;
using OrleansSched.Search.Bounds;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Tests;

/// <summary>A rule that a search has never heard of must keep that search away, or a proof could be false.</summary>
public sealed class DeclaredFeatureTests
{
    private const ShopFeatures Unknown = (ShopFeatures)(1 << 30);

    /// <summary>Plain shops, of which every specialist and formulation takes at least one.</summary>
    private static readonly Instance[] Shops =
    [
        Plain(ShopKind.Single, jobs: 6, machines: 1, Objective.TotalTardiness),
        Plain(ShopKind.Single, jobs: 6, machines: 1, Objective.TardyJobs),
        Plain(ShopKind.Single, jobs: 6, machines: 1, Objective.TardyJobs, Objective.MaxEarliness),
        Plain(ShopKind.Parallel, jobs: 6, machines: 2, Objective.Makespan),
        Plain(ShopKind.Flow, jobs: 60, machines: 3, Objective.Makespan),
        RoutedShapes.Of("makespan", seed: 0, jobs: 4, steps: 3).Instance,
        RoutedShapes.Of("stages", seed: 0, jobs: 4, steps: 3).Instance,
        RoutedShapes.Of("operators", seed: 0, jobs: 4, steps: 3).Instance,
    ];

    [Fact]
    public void Every_method_refuses_an_unknown_feature() => Assert.All(Methods.All, method => Assert.All(Shops, shop =>
    {
        var run = new RunSettings(new Problem(shop, Unknown), 1, new(method.Parameters));
        Assert.Contains("a rule that it does not know", Assert.Throws<InputException>(() => method.CheckAccepts(run)).Message);
    }));

    [Fact]
    public void Every_search_and_formulation_refuses_an_unknown_feature()
    {
        var tests = typeof(Methods).Assembly.GetTypes()
            .Select(type => type.GetMethod("Supports", BindingFlags.Static | BindingFlags.Public, [typeof(Problem)]))
            .OfType<MethodInfo>().ToList();
        Assert.True(tests.Count >= 11);
        Assert.All(tests, supports =>
        {
            Assert.Contains(Shops, shop => supports.Invoke(null, [new Problem(shop)]) is true);
            Assert.DoesNotContain(Shops, shop => supports.Invoke(null, [new Problem(shop, Unknown)]) is true);
        });
    }

    [Fact]
    public void No_bound_model_or_view_of_lines_covers_an_unknown_feature() => Assert.All(Shops, shop =>
    {
        var problem = new Problem(shop, Unknown);
        Assert.Contains(LowerBounds.Of(new Problem(shop)).Values, bound => bound > 0);
        Assert.All(LowerBounds.Of(problem).Values, bound => Assert.Equal(0, bound));
        Assert.Throws<InputException>(() => new ModelExport(problem));
        Assert.IsNotType<LineShop>(problem.Shop);
    });

    [Fact]
    public void A_run_that_fails_on_its_pins_names_them()
    {
        // Three jobs are pinned to one moment, and there are two machines.
        var shop = Plain(ShopKind.Parallel, jobs: 3, machines: 2, Objective.Makespan);
        var pinned = shop with { Jobs = [.. shop.Jobs.Select(job => job with { Pin = new(Start: 5) })] };
        var unproved = RunConclusion.Of(new Problem(pinned), Methods.All[0], new([], EndOfRun.Unproved), found => found);
        Assert.Contains("misses its pinned start", unproved.Failure());
    }

    private static Instance Plain(ShopKind kind, int jobs, int machines, params Objective[] objectives) => new()
    {
        Shop = kind,
        Objectives = objectives,
        Machines = [.. Enumerable.Range(0, machines).Select(m => new Machine { Id = $"M{m}" })],
        Jobs = [.. Enumerable.Range(0, jobs).Select(j => new Job { Id = $"J{j}", Processing = 3m + j, Due = 2 * j })],
    };
}
