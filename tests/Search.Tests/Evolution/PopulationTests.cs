using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

public class PopulationTests
{
    private static readonly long[][] Staircase = [[0, 10], [1, 4], [5, 2], [10, 0]];

    [Fact]
    public void Fronts_are_those_that_peeling_off_the_undominated_gives()
    {
        var random = new Random(1);
        List<Individual> members =
            [.. Enumerable.Range(0, 120).Select(_ => With([random.Next(5), random.Next(5), random.Next(5)], random.Next(9) / 7))];
        List<int> left = [.. Enumerable.Range(0, members.Count)];
        foreach (var front in NonDominatedSorting.Fronts(members, Cases.Problem("flow-8x5").Goal))
        {
            Assert.Equal(left.Where(i => !left.Exists(other => Dominates(members[other], members[i]))), front.Order());
            left.RemoveAll(front.Contains);
        }

        Assert.Empty(left);

        static bool Dominates(Individual a, Individual b) => a.Violations != b.Violations
            ? a.Violations < b.Violations
            : a.Values.Zip(b.Values).All(pair => pair.First <= pair.Second) && a.Values.Sum() < b.Values.Sum();
    }

    [Fact]
    public void Crowding_distances_follow_Sarac_25_to_27()
    {
        // The inner points have the gaps (0.5, 0.8) and (0.9, 0.4), so the variances (0.8² + 0.5²) / 2 and (0.4² + 0.9²) / 2.
        const double End = double.PositiveInfinity;
        Assert.Equal([End, 1.3, 1.3, End], CrowdingDistance.Classic(Staircase), AreClose);
        Assert.Equal(
            [End, 1.3 / Math.Log(1 / 0.445), 1.3 / Math.Log(1 / 0.485), End], CrowdingDistance.Dynamic(Staircase), AreClose);

        static bool AreClose(double a, double b) => a == b || Math.Abs(a - b) < 1e-9;
    }

    [Fact]
    public void Dynamic_crowding_survives_a_variance_of_0_and_of_1()
    {
        Assert.Equal(0, CrowdingDistance.Dynamic([[1, 1], [1, 1], [1, 1]])[1]);
        Assert.InRange(CrowdingDistance.Dynamic([[0, 2], [1, 1], [2, 0]])[1], 2, double.MaxValue);
    }

    [Fact]
    public void The_normalised_utility_picks_solution_6_of_Tarakci_table_7()
    {
        long[] tardiness = [36, 39, 55, 42, 43, 30, 38, 56, 32, 27], energy = [300, 200, 380, 200, 260, 160, 300, 260, 160, 180];
        var costs = new Utility(Cases.Problem("tarakci-5"), [0.5m, 0.5m], isNormalised: true)
            .Costs([.. tardiness.Zip(energy, (t, e) => With([t, e]))]);
        Assert.Equal(5, Array.IndexOf(costs, costs.Min()));
        Assert.Equal((0.5 * 30 / 398) + (0.5 * 160 / 2400), costs[5], 1e-12);
    }

    [Fact]
    public void Immigrants_replace_the_worst_half_at_most_and_duplicates_stay_out()
    {
        List<Individual> members = [With([7]), With([5]), With([9]), With([6])];
        Replacement.OfWorst(members, [7, 5, 9, 6], [With([5]), With([1]), With([1]), With([2]), With([3])]);
        Assert.Equal([2, 5, 1, 6], members.Select(member => member.Values[0]));
    }

    [Fact]
    public void The_chromosome_of_Ozcelik_orders_takes_324_with_breaks()
    {
        var decoder = new Decoder(Cases.Problem("ozcelik-10"));
        decoder.Load(new Chromosome([4, 6, 8, 9, 5, 10, 2, 3, 0, 1, 7], []));
        Assert.Equal(324, decoder.Working.Objectives[0]);
    }

    [Theory]
    [InlineData("mixed-parallel")]
    [InlineData("mixed-flow")]
    [InlineData("tarakci-6")]
    public void The_general_Nsga2_finds_the_exact_front_of_a_small_case(string name)
    {
        var context = new SearchContext(Cases.Problem(name), new Rng(1));
        Advance(new ResumableSearch(context, Nsga2.ForAnyShop(context, 60)), 60_000);
        Assert.Equal(Cases.Expected(name), Cases.Points(context.Problem, context.Front.Solutions));
    }

    [Fact]
    public void The_general_Nsga2_prices_any_shop_truly_and_improves_each_new_child()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var context = new SearchContext(RandomInstances.Problem(seed, 8), new Rng(seed));
            var search = new ResumableSearch(context, Nsga2.ForAnyShop(context, 10, (_, budget) => budget.Spend(1000)));
            Advance(search, 1);
            Assert.Equal(1001, search.Evaluations);
            Advance(search, 200_000);
            Assert.All(search.Front, found => Assert.Equal(context.Problem.Evaluate(found.Schedule).Values, found.Values));
        }
    }

    private static void Advance(ResumableSearch search, long evaluations) =>
        search.Advance(Budget.Open, evaluations, default, TestContext.Current.CancellationToken);

    private static Individual With(long[] values, long violations = 0) => new(new([], []), values, violations);
}
