using OrleansSched.Search;
using OrleansSched.Search.Core;
using OrleansSched.Search.Papers;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

public class PaperMethodTests
{
    public static TheoryData<string> Names => [.. PaperMethods.All.Select(method => method.Name)];

    [Fact]
    public void Hybrid_sa_finds_the_three_points_of_Bektur_table_2()
    {
        var problem = Cases.Problem("bektur-10");
        Assert.Equal(Cases.Expected("bektur-10"), Cases.Points(problem, SerialRun.Of("hybrid-sa", problem, 3_000_000).Front));
    }

    [Theory]
    [InlineData("ga-parallel", "ozcelik-10", 500_000)]
    [InlineData("egop", "tarakci-5", 5_000)]
    [InlineData("sa", "earliness-18", 200_000)]
    public void A_method_finds_the_exact_front_of_its_papers_kind_of_case(string algorithm, string name, long evaluations)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, SerialRun.Of(algorithm, problem, evaluations).Front));
    }

    [Theory]
    [InlineData("tarakci-6", "0 330")]
    [InlineData("tarakci-7", "12 280")]
    [InlineData("tarakci-8", "5 310")]
    public void Egop_finds_the_compromise_of_Tarakci_table_20(string name, string point) =>
        Assert.Contains(point, Cases.Points(Cases.Problem(name), SerialRun.Of("egop", Cases.Problem(name), 20_000).Front));

    [Theory]
    [InlineData("egop", "tarakci-5", 10 * (5 + 1))]
    [InlineData("egop", "tarakci-8", 40 * (70 + 1))]
    [InlineData("sa", "earliness-18", (100 * 18 * 18) + 1)]
    [InlineData("random", "earliness-18", 100 * 18 * 18)]
    [InlineData("ga", "flow-8x5", 50 * (1000 + 1))]
    [InlineData("nsga2", "flow-8x5", 50 * (500 + 1))]
    public void Without_a_budget_a_method_stops_by_its_papers_rule(string algorithm, string name, long evaluations) =>
        Assert.Equal(evaluations, SerialRun.Of(algorithm, Cases.Problem(name), null).Evaluations);

    [Fact]
    public void Idle_generations_end_the_parallel_ga_only_without_a_budget()
    {
        // Without variation no child can beat the founders.
        Dictionary<string, string> frozen =
            new() { ["crossover-rate"] = "0", ["mutation-rate"] = "0", ["idle-generations"] = "7" };
        Assert.Equal(
            50 * (1 + 7), SerialRun.Of("ga-parallel", Cases.Problem("ozcelik-10"), null, parameters: frozen).Evaluations);
        Assert.Equal(2000, SerialRun.Of("ga-parallel", Cases.Problem("ozcelik-10"), 2000, parameters: frozen).Evaluations);
    }

    [Fact]
    public void Method_1_gives_up_on_a_count_that_no_random_order_meets()
    {
        Dictionary<string, string> brief = new() { ["it"] = "20", ["maxiter"] = "1", ["draws"] = "50" };
        var run = SerialRun.Of("hybrid-sa", new Problem(Generators.Speed(30)), null, parameters: brief);
        Assert.StartsWith("No random order met", Assert.Single(run.Notes), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hybrid-sa", "ozcelik-10", "one machine")]
    [InlineData("nsga2-speed", "tarakci-5", "only one")]
    [InlineData("ga-parallel", "flow-8x5", "flow shop")]
    [InlineData("nsga2", "ozcelik-10", "one job order")]
    [InlineData("moore", "tarakci-5", "without setups")]
    [InlineData("sst", "earliness-18", "setups")]
    public void A_method_says_why_it_refuses(string algorithm, string name, string reason) =>
        Assert.Contains(
            reason, Methods.Named(algorithm).WhyRefuses(Settings(algorithm, Cases.Problem(name))), StringComparison.Ordinal);

    [Fact]
    public void Each_choice_of_operator_gives_another_search()
    {
        foreach (var method in new[] { "sa", "ga", "hga", "nsga2" }.Select(Methods.Named))
        {
            var problem = new Problem(Generators.Flow(20, 2));
            Dictionary<string, string> lively = method.Name == "sa" ? [] : new() { ["mutation-rate"] = "0.1" };
            foreach (var parameter in method.Parameters.Where(parameter => parameter is { Range: null, Name: not "crowding" }))
            {
                // A bad founder soon dies out, so the seeding rules differ only at the very start.
                var evaluations = parameter.Name == "rule" ? 1 : 1500;
                var fronts = parameter.Choices.Where(word => word != Setting.Paper)
                    .Select(word => new Dictionary<string, string>(lively) { [parameter.Name] = word })
                    .Select(given => SerialRun.Of(method.Name, problem, evaluations, parameters: given))
                    .Select(run => string.Join(';', Cases.Points(problem, run.Front)));
                Assert.Distinct(fronts.ToList());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void On_any_instance_that_it_accepts_a_method_prices_truly_and_survives_restarts(string algorithm)
    {
        var problems = Enumerable.Range(0, 400)
            .Select(seed => seed % 4 == 2
                ? RandomRealTime.Problem(seed, 1 + (seed % 9), 1 + (seed % 3), adjust: seed % 6 == 0 ? WithBekturGoal : null)
                : RandomInstances.Problem(seed, 1 + (seed % 9), 1 + (seed % 3), adjust: seed % 6 == 0 ? WithBekturGoal : null))
            .Where(problem => Methods.Named(algorithm).WhyRefuses(Settings(algorithm, problem)) is null)
            .Take(20)
            .ToList();
        Assert.True(problems.Count >= 10);
        foreach (var problem in problems)
        {
            var front = SerialRun.Of(algorithm, problem, 1000, islands: 2).Front;
            Assert.True(front.Count > 0 || problem.LineShop.HasOverlongBlocks);
            Assert.Equal(
                FinalStates(algorithm, problem, front, restarts: false), FinalStates(algorithm, problem, front, restarts: true));
        }

        static Instance WithBekturGoal(Instance instance) =>
            instance with { Objectives = [Objective.Energy, Objective.TardyJobs], Weights = null };
    }

    [Theory]
    [InlineData("hybrid-sa", "speed-11", 100_000)]
    [InlineData("nsga2-speed", "speed-11", 30_000)]
    [InlineData("ga-parallel", "mixed-parallel", 200_000)]
    public void A_run_that_is_restored_at_every_epoch_gives_the_same_front(string algorithm, string name, long evaluations)
    {
        IEnumerable<Schedule> Front(bool restarts) =>
            SerialRun.Of(algorithm, Cases.Problem(name), evaluations, restartEveryEpoch: restarts)
                .Front.Select(found => found.Schedule);
        Assert.Equal(Front(false), Front(true));
    }

    [Theory]
    [InlineData("sa")]
    [InlineData("ga")]
    [InlineData("egop")]
    [InlineData("nsga2")]
    public void An_island_builds_on_an_immigrant(string algorithm)
    {
        // The immigrant has every pair of neighbours swapped: a tardiness of 50, which so short a search cannot reach alone.
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.TotalTardiness],
            Machines = [new Machine { Id = "M" }],
            Jobs = [.. Enumerable.Range(1, 100).Select(j => new Job { Id = $"J{j}", Processing = new(value: 1), Due = j })],
        });
        Dictionary<string, string> given = algorithm switch
        {
            "sa" => new() { ["t0"] = "0.001" },
            "nsga2" => new() { ["seeding"] = "off", ["mutation"] = "swap", ["mutation-rate"] = "0.01" },
            _ => [],
        };
        long Best(params Solution[] immigrants)
        {
            var search = Methods.Named(algorithm).Start(Settings(algorithm, problem, given), new SearchTask(algorithm, 1), 0, []);
            search.Advance(Budget.Open, 1);
            search.ReceiveMigrants(immigrants);
            search.Advance(Budget.OfEvaluations(5000), 5000);
            return search.Front[0].Values[0];
        }

        var immigrant = problem.Evaluate(new Schedule([[.. Enumerable.Range(0, 100).Select(j => j ^ 1)]]));
        Assert.True(Best() > 50);
        Assert.True(Best(immigrant) < 50);
    }

    private static RunSettings Settings(string algorithm, Problem problem, Dictionary<string, string>? given = null) =>
        new(problem, 1, new ParameterValues(Methods.Named(algorithm).Parameters, given));

    /// <summary>
    /// The whole state of each stage's first search after epochs that end in mid-generation, with immigrants between.
    /// </summary>
    private static List<long[]> FinalStates(string algorithm, Problem problem, IReadOnlyList<Solution> immigrants, bool restarts)
    {
        var method = Methods.Named(algorithm);
        var run = Settings(algorithm, problem);
        var states = new List<long[]>();
        for (var history = RunHistory.Empty; method.Next(run, history) is Stage { Tasks: [var task, ..] };)
        {
            var search = method.Start(run, task, 0, []);
            var budget = Budget.OfEvaluations(500);
            while (search.Outcome is null && budget.Progress(search.Evaluations) < 1)
            {
                if (restarts)
                {
                    var state = search.Save();
                    search = method.Start(run, task, 0, []);
                    search.Restore(state);
                }

                search.Advance(budget, 37);
                search.ReceiveMigrants(search.Evaluations > 200 ? immigrants : []);
            }

            states.Add(search.Save());
            history = new RunHistory([.. history.Stages, [new TaskReport(task, search.Outcome?.Findings)]], search.Front, false);
        }

        return states;
    }
}
