namespace OrleansSched.Tests;

/// <summary>Other tests trust the random graph shops to cover the rules, and the brute force to miss no schedule.</summary>
public class GraphSupportTests
{
    [Fact]
    public void Random_graph_shops_are_feasible_and_have_every_feature()
    {
        var seen = ShopFeatures.None;
        for (var seed = 0; seed < 400; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 10);
            problem.Evaluate(witness);
            Assert.InRange(problem.Shop.Operations.Count, 2, 10);
            seen |= problem.Shop.Features;
        }

        Assert.All(Enum.GetValues<ShopFeatures>(), feature => Assert.True(seen.HasFlag(feature), $"{feature}"));
    }

    [Fact]
    public void Without_any_ingredient_a_random_graph_shop_is_a_plain_job_shop() => Assert.All(
        Enumerable.Range(0, 30),
        seed => Assert.Equal(ShopFeatures.Routes, RandomGraphShops.Problem(seed, 10, Ingredients.All).Shop.Features));

    [Fact]
    public void The_brute_force_covers_every_random_schedule()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, 5, Ingredients.Waiting);
            var front = new Front(problem.Goal);
            front.AddRange(EveryGraphSchedule.Front(problem));
            var random = new Random(seed);
            for (var round = 0; round < 10; round++)
            {
                var schedule = RandomGraphShops.Feasible(problem.Shop, random) ?? witness;
                Assert.True(front.Covers(problem.Evaluate(schedule).Values), $"seed {seed}");
            }
        }
    }
}
