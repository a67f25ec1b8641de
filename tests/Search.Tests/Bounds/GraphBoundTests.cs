using OrleansSched.Search.Bounds;

namespace OrleansSched.Tests;

public sealed class GraphBoundTests
{
    [Fact]
    public void No_bound_exceeds_the_optimum() => Assert.All(TinyProblems.Seeds(400), seed =>
    {
        var objectives = Enum.GetValues<Objective>();
        var operations = 3 + (seed % 4);
        var without = operations > 3 ? Ingredients.Waiting | Ingredients.Clock : Ingredients.None;
        var problem = RandomGraphShops.Problem(seed, operations, without, adjust: drawn =>
            drawn with { Objectives = [objectives[seed / 4 % objectives.Length]], Weights = null });
        foreach (var best in EveryGraphSchedule.TryFront(problem, mostSchedules: 1_000) ?? [])
        {
            Assert.InRange(LowerBounds.Of(problem).Values[0], 0, best.Values[0]);
        }
    });

    /// <summary>
    /// Three saws work 1 each, and then the lathe 15 without a break. The last job is packed for 2, after a lag of 4.
    /// </summary>
    [Fact]
    public void A_bottleneck_counts_with_its_head_and_its_tail() =>
        Assert.Equal(22, Makespan(Shop(jobs: 3, j => [Step(1, $"Saw {j}"), Step(5, "Lathe") with { Lag = 4 }, Step(2, "Pack")])));

    /// <summary>One oven can begin at 1 and the other at 2. They have 40 to do, so one of them ends at 22 or later.</summary>
    [Fact]
    public void A_stage_of_parallel_machines_counts_with_a_head_for_each() =>
        Assert.Equal(22, Makespan(Shop(jobs: 4, j => [Step(j + 1, $"Saw {j}"), Step(10, "Oven 1", "Oven 2")])));

    /// <summary>Six jobs of 10 share two operators, who are away from 5 to 12.</summary>
    [Fact]
    public void A_pool_of_operators_counts_with_its_calendar()
    {
        var shop = Shop(jobs: 6, j => [Step(10, $"Lathe {j}") with { Needs = [new("Operator")], CanPause = true }]);
        Assert.Equal(37, Makespan(shop with { Resources = [new() { Id = "Operator", Units = 2, Unavailable = [new(5, 12)] }] }));
    }

    [Fact]
    public void Each_family_but_the_first_costs_a_changeover()
    {
        var shop = Shop(jobs: 6, _ => [Step(1, "Press")]);
        var problem = new Problem(shop with
        {
            Objectives = [Objective.TotalSetupTime, Objective.Makespan],
            Families = ["0", "1", "2"],
            Machines = [shop.Machines[0] with { Setup = new(3, [0, 7, 7, 7, 0, 7, 7, 7, 0]) }],
            Jobs = [.. shop.Jobs.Select((job, j) => job with { Family = $"{j % 3}" })],
        });
        Assert.Equal([14, 20], LowerBounds.Of(problem).Values);
    }

    private static long Makespan(Instance instance) => LowerBounds.Of(new Problem(instance)).Values[0];

    private static RouteStep Step(decimal time, params string[] machines) =>
        new() { Processing = machines.ToDictionary(id => id, _ => time) };

    private static Instance Shop(int jobs, Func<int, RouteStep[]> route)
    {
        Job[] all = [.. Enumerable.Range(0, jobs).Select(j => new Job { Id = $"J{j}", Steps = route(j) })];
        var machines = all.SelectMany(job => job.Steps!).SelectMany(step => step.Processing.Keys).Distinct();
        return new()
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.Makespan],
            Machines = [.. machines.Select(id => new Machine { Id = id })],
            Jobs = all,
        };
    }
}
