using OrleansSched.Search.Lines;

namespace OrleansSched.Tests;

public sealed class ExactTests
{
    [Theory]
    [MemberData(nameof(Cases.WithoutWaiting), MemberType = typeof(Cases))]
    public void Exact_proves_the_known_front(string name)
    {
        var problem = Cases.Problem(name);
        var run = SerialRun.Of("exact", problem, 50_000_000);
        Assert.True(run.IsProved);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, run.Front));
    }

    [Fact]
    public void Enumeration_finds_the_front_of_the_plain_evaluator()
    {
        foreach (var (seed, problem) in TinyProblems.Mixed(400, mostJobs: 4, mostSchedules: 2_000)
            .Concat(TinyProblems.RealTime(150, mostJobs: 4, mostSchedules: 200)))
        {
            var run = SerialRun.Of("enumerate", problem, null);
            Assert.True(run.IsProved);
            AssertSame(seed, problem, EverySchedule.Front(problem), run.Front);
        }
    }

    [Fact]
    public void Every_exact_search_agrees_with_enumeration()
    {
        foreach (var (seed, problem) in TinyProblems.Mixed(2_000, mostJobs: 7, mostSchedules: 20_000)
            .Concat(TinyProblems.RealTime(400, mostJobs: 6, mostSchedules: 1_000)))
        {
            AssertAllAgree(seed, problem);
        }
    }

    /// <summary>Few features and related objectives, which a free mix seldom draws, are where the sharpest rules apply.</summary>
    [Theory]
    [InlineData(Objective.TardyJobs, Objective.Energy)]
    [InlineData(Objective.WeightedTardyJobs, Objective.EnergyCost)]
    [InlineData(Objective.TotalTardiness, Objective.Energy)]
    [InlineData(Objective.TardyJobs, Objective.MaxEarliness)]
    public void Every_exact_search_agrees_with_enumeration_on_one_open_machine(Objective first, Objective second)
    {
        Instance Open(Instance instance, int seed) => instance with
        {
            Objectives = seed % 2 == 0 ? [first, second] : [second, first],
            Weights = [1 + (seed % 7), 1],
            Machines = [instance.Machines[0] with { Breaks = null, Unavailable = [] }],
        };
        foreach (var (seed, problem) in TinyProblems.Mixed(250, mostJobs: 7, mostSchedules: 50_000, mostMachines: 1, Open))
        {
            AssertAllAgree(seed, problem);
        }
    }

    [Fact]
    public void Every_exact_search_agrees_with_enumeration_on_the_papers_families()
    {
        foreach (var seed in TinyProblems.Seeds(20))
        {
            var tau = 0.2 * (1 + (seed % 4));
            var range = 0.2 * (1 + (seed / 4 % 4));
            Instance[] instances =
            [
                Generators.Speed(5, tau, range, seed),
                Generators.Power(8, seed),
                Generators.Breaks(6, 3, seed: seed),
                Generators.Earliness(8, tau, range, seed),
                Generators.Flow(7, 4, seed),
            ];
            Assert.All(instances, instance => AssertAllAgree(seed, new Problem(instance)));
        }
    }

    [Theory]
    [InlineData("tarakci-8")]
    [InlineData("ozcelik-10")]
    [InlineData("mixed-parallel")]
    public void A_proof_that_runs_out_of_memory_still_finds_the_known_front(string name)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name),
            Cases.Points(problem, Front(problem, known => Proof.Steps(problem, known, mostWords: 0))));
    }

    [Fact]
    public void A_pass_that_runs_out_of_memory_proves_nothing()
    {
        var problem = Cases.Problem("power-12");
        var tree = new ScheduleTree(problem);
        var known = new Incumbents(problem, _ => { });
        var pass = new LabelSettingPass(tree, known, new CompletionBound(tree, known), Beam.Unlimited, mostWords: 10_000);
        Assert.InRange(pass.Steps().Sum(), 1, 10_000);
        Assert.False(pass.IsProof);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("enumerate")]
    public void Nothing_is_proved_where_waiting_can_help(string algorithm) =>
        Assert.False(SerialRun.Of(algorithm, Cases.Problem("tarakci-6-waiting"), 20_000).IsProved);

    [Fact]
    public void A_shop_whose_setups_never_fit_is_proved_to_have_no_schedule()
    {
        var machine = new Machine { Id = "M", Breaks = new Breaks(10, 1), Setup = SetupTable.Create(2, (_, _) => 8) };
        Job[] jobs = [new() { Id = "A", Processing = new(value: 5) }, new() { Id = "B", Processing = new(value: 5) }];
        var instance =
            new Instance { Shop = ShopKind.Single, Objectives = [Objective.Makespan], Machines = [machine], Jobs = jobs };
        var run = SerialRun.Of("exact", new Problem(instance), 10_000);
        Assert.True(run.IsProved);
        Assert.Empty(run.Front);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(100)]
    public void An_instance_that_is_too_large_gets_a_front_and_no_proof(int jobs)
    {
        var run = SerialRun.Of("exact", new Problem(Generators.Flow(jobs, 3)), 60_000);
        Assert.False(run.IsProved);
        Assert.True(run.Front.Count > 1);
    }

    private static void AssertAllAgree(int seed, Problem problem)
    {
        var expected = Front(problem, known => new DepthFirst(new ScheduleTree(problem), known, null).Steps());
        AssertSame(seed, problem, expected, Front(problem, known => Proof.Steps(problem, known)));

        // Each alone and with no incumbents, so that no beam can make up for a wrong rule.
        var tree = new ScheduleTree(problem);
        AssertSame(seed, problem, expected, Front(problem,
            known => new DepthFirst(tree, known, new CompletionBound(tree, known)).Steps()));
        AssertSame(seed, problem, expected, Front(problem, known =>
            new LabelSettingPass(tree, known, new CompletionBound(tree, known), Beam.Unlimited, Proof.MostWords).Steps()));
    }

    private static IReadOnlyList<Solution> Front(Problem problem, Func<Incumbents, IEnumerable<int>> steps)
    {
        var front = new Front(problem.Goal);
        _ = steps(new Incumbents(problem, solution => front.Add(solution))).Count();
        return front.Solutions;
    }

    private static void AssertSame(int seed, Problem problem, IEnumerable<Solution> expected, IEnumerable<Solution> actual) =>
        Assert.Equal([$"seed {seed}", .. Cases.Points(problem, expected)],
            (string[])[$"seed {seed}", .. Cases.Points(problem, actual)]);
}
