namespace OrleansSched.Tests;

public class FrontTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_front_is_the_non_dominated_set_in_any_order_of_arrival_and_after_repeats(int objectives)
    {
        var random = new Random(objectives);
        var goal = Goal(Mode.Pareto, objectives);
        var all = Enumerable.Range(0, 400)
            .Select(id => Point(id, [.. Enumerable.Range(0, objectives - 1).Select(_ => (long)random.Next(12))], random))
            .ToArray();
        var expected = all
            .Where(
                a =>
                    !all.Any(
                        b => b.Values.Zip(a.Values).All(pair => pair.First <= pair.Second) && !b.Values.SequenceEqual(a.Values)))
            .DistinctBy(solution => string.Join(' ', solution.Values))
            .ToHashSet();
        Assert.True(expected.Count > 5);
        for (var round = 0; round < 5; round++)
        {
            random.Shuffle(all);
            var front = new Front(goal);
            front.AddRange([.. all, .. all.Take(50)]);
            Assert.Equal(expected, front.Solutions.ToHashSet());
        }

        static Solution Point(int id, long[] first, Random random) =>
            new([.. first, 30 - first.Sum() + random.Next(4)], new([[id]]));
    }

    [Theory]
    [InlineData(Mode.Lexicographic, 1, 90)]
    [InlineData(Mode.Weighted, 4, 20)]
    public void The_other_modes_keep_one_best(Mode mode, long first, long second)
    {
        var front = new Front(Goal(mode, 2, [1, 0.1m]));
        front.AddRange(Points([4, 20], [1, 95], [9, 0], [1, 90]));
        Assert.Equal([first, second], Assert.Single(front.Solutions).Values);
    }

    [Fact]
    public void Weighted_sums_are_compared_exactly_where_floating_point_sees_a_tie() =>
        Assert.True(Goal(Mode.Weighted, 2).Compare([0, (1L << 59) + 1], [1L << 59, 0]) > 0);

    [Fact]
    public void The_recommendation_divides_each_objective_by_its_sum_over_the_front()
    {
        var front = Points([0, 1000], [2, 500], [8, 400]);
        Assert.Equal(1, Goal(Mode.Pareto, 2).Recommend(front));
        Assert.Equal(0, Goal(Mode.Pareto, 2, [2, 1]).Recommend(front));
        Assert.Equal(2, Goal(Mode.Pareto, 2, [0, 1]).Recommend(front));
    }

    [Fact]
    public void Thinning_keeps_the_ends_and_spreads_the_rest()
    {
        var line = Points([.. Enumerable.Range(0, 101).Select(i => new long[] { i, 1000 * (100 - i) })]);
        Assert.Equal([0, 25, 50, 75, 100], Thinning.Evenly(line, 5).Select(solution => solution.Values[0]));
    }

    private static Solution[] Points(params long[][] points) => [.. points.Select(values => new Solution(values, new([[0]])))];

    private static Goal Goal(Mode mode, int objectives, decimal[]? weights = null) => new Problem(new Instance
    {
        Shop = ShopKind.Single,
        Objectives = Enum.GetValues<Objective>()[..objectives],
        Mode = mode,
        Weights = weights,
        Machines = [new Machine { Id = "M" }],
        Jobs = [new Job { Id = "J", Processing = 1m, Due = 1 }],
    }).Goal;
}
