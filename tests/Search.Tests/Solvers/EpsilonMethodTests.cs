using OrleansSched.Search;
using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Solvers;

namespace OrleansSched.Tests;

public sealed class EpsilonMethodTests
{
    private static readonly Method Epsilon = Methods.Named("epsilon");

    [Theory]
    [InlineData("tarakci-8", "cp-sat")]
    [InlineData("bektur-10", "cp-sat")]
    [InlineData("tarakci-6-waiting", "cp-sat")]
    [InlineData("tarakci-5", "highs")]
    [InlineData("tarakci-3", "scip")]
    public void A_papers_example_is_proved(string name, string solver)
    {
        var problem = Cases.Problem(name);
        var run = SerialRun.Of("epsilon", problem, null, parameters: new() { ["solver"] = solver });
        Assert.True(run.IsProved);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, run.Front));
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("highs")]
    public void A_run_out_of_budget_has_schedules_and_says_what_is_unproved(string solver)
    {
        var problem = Cases.Problem("ozcelik-10");
        var run = SerialRun.Of("epsilon", problem, 20_000, parameters: new() { ["solver"] = solver });
        Assert.False(run.IsProved);
        var justBelow = Assert.Single(run.Front).Values[0] - 1;
        Assert.Matches(
            $@"^Unproved: there may be a schedule with makespan (up|from \d+) to {justBelow}\. A larger", run.Notes.Single());
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("highs")]
    public void The_shift_that_a_clock_change_lengthens_holds_no_longer_block(string solver)
    {
        // After B, A needs 9 hours, which only Saturday night has. So A goes first, and B runs from hour 24 to 32.
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.TotalTardiness],
            Clock = new(new(2027, 10, 29, 22, 0, 0), TimeUnit.Hours, "Europe/Berlin"),
            Machines =
            [
                new()
                {
                    Id = "M",
                    Setup = new(2, [0, 0, 2, 0]),
                    Shifts = [.. Enum.GetValues<DayOfWeek>().Select(day => new Shift(day, new(22, 0), new(6, 0)))],
                },
            ],
            Jobs = [new() { Id = "A", Processing = 7m, Due = 40 }, new() { Id = "B", Processing = 8m, Due = 8 }],
        });
        var run = SerialRun.Of("epsilon", problem, null, parameters: new() { ["solver"] = solver });
        Assert.True(run.IsProved);
        Assert.Equal(["24"], Cases.Points(problem, run.Front));
    }

    [Fact]
    public void A_budget_in_evaluations_gives_the_same_schedules_again_across_restarts()
    {
        SerialRun Run(bool restart) => SerialRun.Of("epsilon", Cases.Problem("power-12"), 1_000_000, restartEveryEpoch: restart);
        var first = Run(restart: false);
        var second = Run(restart: true);
        Assert.False(first.IsProved);
        Assert.Equal(first.Evaluations, second.Evaluations);
        Assert.Equal(first.Front.Select(found => found.Schedule), second.Front.Select(found => found.Schedule));
    }

    /// <summary>Each solver would need hours for this model, and has no other limit.</summary>
    [Theory(Timeout = 120_000)]
    [InlineData("cp-sat")]
    [InlineData("highs")]
    [InlineData("scip")]
    public async Task Cancelling_stops_the_native_solver(string solver)
    {
        var random = new Random(1);
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Flow,
            Objectives = [Objective.TotalFlowTime],
            Machines = [.. Enumerable.Range(1, 4).Select(m => new Machine { Id = $"M{m}" })],
            Jobs =
            [
                .. Enumerable.Range(1, 25).Select(j => new Job
                {
                    Id = $"J{j}",
                    Processing = new(each: [.. Enumerable.Range(0, 4).Select(_ => (decimal?)random.Next(1, 100))]),
                }),
            ],
        });
        var run = Settings(problem, ("solver", solver), ("warmStart", "off"));
        var search = Epsilon.Start(run, ((Stage)Epsilon.Next(run, RunHistory.Empty)).Tasks.Single(), 0, []);

        // The model is built first, so that the cancellation meets the solver itself.
        Assert.Null(Epsilon.WhyRefuses(run));
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(400));
        await Task.Run(() => search.Advance(Budget.Open, 1, default, cancellation.Token), TestContext.Current.CancellationToken);
        Assert.Equal(Ending.Stopped, Findings.Of(search.Outcome!.Findings, 1).Ending);
    }

    [Fact]
    public void Without_a_warm_start_one_objective_is_one_model_on_all_cores()
    {
        var run = Settings(Cases.Problem("ozcelik-10"), ("warmStart", "off")) with { Time = TimeSpan.FromSeconds(9), Cores = 6 };
        var stage = (Stage)Epsilon.Next(run, RunHistory.Empty);
        Assert.Equal((1.0, 6), (stage.BudgetShare, Subproblem.Of(stage.Tasks.Single()).Workers));
    }

    [Fact]
    public void A_settled_box_is_skipped_and_a_failed_one_is_not_tried_for_ever()
    {
        var run = Settings(Cases.Problem("tarakci-3"), ("warmStart", "off"));
        var front = EverySchedule.Front(run.Problem);
        var tasks = ((Stage)Epsilon.Next(run, new([], front, false))).Tasks;
        TaskReport Settled(SearchTask task) => new(task, new Findings(Ending.Finished, [Subproblem.Of(task).Box]).ToNumbers());
        Plan After(params TaskReport[] reports) => Epsilon.Next(run, new([reports], front, false));

        // The front is (0, 160) and (6, 120), and nothing is tardy by less than 0.
        Assert.Equal([[5, 159], [long.MaxValue, 119]], tasks.Select(task => Subproblem.Of(task).Box).OrderBy(box => box[0]));
        Assert.Equal(tasks[1].Arguments, ((Stage)After(Settled(tasks[0]))).Tasks.Single().Arguments);
        Assert.True(((EndOfRun)After(Settled(tasks[0]), Settled(tasks[1]))).IsProved);
        Assert.False(((EndOfRun)After(Settled(tasks[0]), new(tasks[1], null) { HasFailed = true })).IsProved);

        // A subproblem whose first turn came after its stage's time has no findings either, and gets another.
        Assert.Equal(tasks[1].Arguments, ((Stage)After(Settled(tasks[0]), new(tasks[1], null))).Tasks.Single().Arguments);

        var denial = new TaskReport(tasks[0], new Findings(Ending.Finished, [[long.MaxValue, long.MaxValue]]).ToNumbers());
        Assert.StartsWith("Nothing is proved", ((EndOfRun)After(denial)).Notes.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_milp_solver_gives_no_false_proof_where_its_tolerances_exceed_a_unit()
    {
        var instance = Cases.Instance("tarakci-3");
        Job[] jobs = [instance.Jobs[0] with { Release = 0.000001m }, .. instance.Jobs.Skip(1)];
        var problem = new Problem(instance with { Jobs = jobs });
        var run = SerialRun.Of("epsilon", problem, null, parameters: new() { ["solver"] = "highs" });
        Assert.NotEmpty(run.Front);
        Assert.True(!run.IsProved
            || Cases.Points(problem, EverySchedule.Front(problem)).SequenceEqual(Cases.Points(problem, run.Front)));
    }

    [Theory]
    [InlineData("maxTerms", "100", "more than 100 terms")]
    [InlineData("model", "paper", "no paper's model")]
    [InlineData("workers", "4", "--time")]
    public void What_cannot_be_done_is_refused_with_a_reason(string name, string value, string reason) =>
        Assert.Contains(reason, Epsilon.WhyRefuses(Settings(Cases.Problem("mixed-flow"), (name, value))));

    [Fact]
    public void Weights_whose_whole_coefficients_overflow_are_refused()
    {
        var problem = new Problem(Cases.Instance("tarakci-3") with { Mode = Mode.Weighted, Weights = [1e9m, 0.000000001m] });
        Assert.Contains("fewer digits", Epsilon.WhyRefuses(Settings(problem)), StringComparison.Ordinal);
    }

    private static RunSettings Settings(Problem problem, params (string, string)[] parameters) =>
        new(problem, 1, new ParameterValues(Epsilon.Parameters, parameters.ToDictionary()));
}
