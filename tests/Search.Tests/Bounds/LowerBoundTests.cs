using OrleansSched.Search.Bounds;

namespace OrleansSched.Tests;

public sealed class LowerBoundTests
{
    [Fact]
    public void No_bound_exceeds_the_optimum()
    {
        var objectives = Enum.GetValues<Objective>();
        Instance Alone(Instance instance, int seed) =>
            instance with { Objectives = [objectives[seed % objectives.Length]], Weights = null };
        foreach (var (seed, problem) in TinyProblems.Mixed(3_000, mostJobs: 6, mostSchedules: 3_000, adjust: Alone)
            .Concat(TinyProblems.Mixed(1_000, mostJobs: 2, mostSchedules: 3_000, adjust: Alone))
            .Concat(TinyProblems.RealTime(1_000, mostJobs: 4, mostSchedules: 1_000, adjust: Alone)))
        {
            foreach (var best in SerialRun.Of("enumerate", problem, long.MaxValue / 2).Front)
            {
                Assert.True(LowerBounds.Of(problem).Values[0] <= best.Values[0],
                    $"seed {seed}: {problem.Instance.Objectives[0]}");
            }
        }
    }

    [Fact]
    public void No_schedule_that_waits_goes_below_a_bound()
    {
        var problems = TinyProblems.Mixed(600, 4, 1e6, adjust: (instance, _) => instance with { Waiting = true });
        foreach (var (seed, problem) in problems)
        {
            var random = new Random(seed);
            var shop = problem.LineShop;
            for (var trial = 0; trial < 10 && !shop.HasCalendars; trial++)
            {
                // Delays that grow along each machine and from each stage to the next keep a schedule valid.
                var schedule = RandomInstances.Schedule(shop, random);
                List<long>[] starts = [.. shop.Machines.Select(_ => new List<long>())];
                var delay = 0L;
                foreach (var operation in Timeline.Of(shop, schedule).Operations)
                {
                    delay += random.Next(4 * trial);
                    starts[operation.Machine].Add(operation.Start + delay);
                }

                var waiting = problem.Evaluate(schedule with { Starts = [.. starts.Select(row => row.ToArray())] });
                Assert.True(Goal.WeaklyDominates([.. LowerBounds.Of(problem).Values], waiting.Values), $"seed {seed}");
            }
        }
    }

    /// <summary>Moore, Jackson, shortest first and least slack first each solve their objective on a bare machine.</summary>
    [Theory]
    [InlineData(Objective.Makespan)]
    [InlineData(Objective.TardyJobs)]
    [InlineData(Objective.MaxTardiness)]
    [InlineData(Objective.TotalFlowTime)]
    [InlineData(Objective.MaxEarliness)]
    public void The_bound_is_the_optimum_where_a_classic_rule_is_exact(Objective objective)
    {
        for (var seed = 1; seed <= 20; seed++)
        {
            var problem = new Problem(Generators.Earliness(5, seed: seed) with { Objectives = [objective] });
            Assert.Equal(EverySchedule.Front(problem)[0].Values, LowerBounds.Of(problem).Values);
        }
    }

    [Fact]
    public void A_slow_machine_counts_for_as_little_as_it_does()
    {
        // The fast machine takes 30 jobs and the slow one 10. Each job's shortest time alone would give 20.
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Parallel,
            Objectives = [Objective.Makespan],
            Machines = [new Machine { Id = "fast" }, new Machine { Id = "slow" }],
            Jobs = [.. Enumerable.Range(0, 40).Select(j => new Job { Id = $"J{j}", Processing = new(each: [1, 3]) })],
        });
        Assert.Equal([30], LowerBounds.Of(problem).Values);
    }

    [Fact]
    public void A_search_ends_proved_when_it_meets_the_bound()
    {
        // Without setups every order has the same makespan, and there are far too many to list.
        var problem = new Problem(Generators.Earliness(40) with { Objectives = [Objective.Makespan] });
        var run = SerialRun.Of("enumerate", problem, 50_000_000);
        Assert.True(run.IsProved);
        Assert.InRange(run.Evaluations, 1, 1_000_000);
    }
}
