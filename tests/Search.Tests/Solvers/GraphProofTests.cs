using OrleansSched.Search;
using OrleansSched.Search.Runs;

namespace OrleansSched.Tests;

/// <summary>The general model of graph shops against brute force. OSCHED_SWEEP=N tries N times as many instances.</summary>
public sealed class GraphProofTests
{
    /// <summary>With these, later waits than the brute force tries may gain, or there is no model.</summary>
    private const Ingredients Unbounded = Ingredients.Pauses | Ingredients.Waiting | Ingredients.Clock;

    [Theory]
    [MemberData(nameof(Cases.Routed), MemberType = typeof(Cases))]
    public void A_routed_case_is_proved(string name)
    {
        var problem = Cases.Problem(name);
        Assert.Equal(Cases.Expected(name), Cases.Points(problem, Prove(problem).Front));
    }

    [Theory]
    [InlineData("cp-sat", 60, 5)]
    [InlineData("highs", 8, 3)]
    [InlineData("scip", 8, 3)]
    public void The_front_is_the_true_one_for_any_mix_of_features(string solver, int count, int operations) =>
        Agree(solver, count, seed => RandomGraphShops.Problem(seed, operations, Unbounded));

    [Fact]
    public void Machines_without_circuits_and_shifted_starts_give_the_true_front() => Agree("cp-sat", 40, seed => Drawn(
        seed,
        6,
        Unbounded | Ingredients.IrregularObjectives | Ingredients.SetupTables | Ingredients.Speeds,
        problem => problem.Shop.Has(ShopFeatures.Resources)));

    [Fact]
    public void Every_start_after_a_resource_is_given_back_or_opens_is_covered() => Agree("cp-sat", 40, seed => Drawn(
        seed,
        4,
        Unbounded,
        problem => problem.Shop.Has(ShopFeatures.Resources) && problem.Functions.Any(function => !function.IsRegular)));

    [Fact]
    public void Shifts_of_machines_and_resources_are_kept() => Agree("cp-sat", 12, seed => Drawn(
        seed,
        3,
        Ingredients.Pauses | Ingredients.Waiting | Ingredients.IrregularObjectives,
        problem => problem.Shop.Resources.Calendars.Any(calendar => calendar.HasShifts)));

    [Fact]
    public void With_waiting_no_choice_of_starts_beats_the_front() => Agree("cp-sat", 10, seed => Drawn(
        seed,
        3,
        Ingredients.Pauses | Ingredients.Clock | Ingredients.Breaks | Ingredients.Fractions | Ingredients.Speeds,
        problem => problem.WaitingCanHelp));

    /// <summary>The setter is there for an hour each day. The job is due long after a schedule without waits has ended.</summary>
    [Fact]
    public void A_block_may_wait_for_a_much_later_shift_of_its_resource()
    {
        Shift[] mornings = [.. Enum.GetValues<DayOfWeek>().Select(day => new Shift(day, new(8, 0), new(9, 0)))];
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.TotalEarliness, Objective.Makespan],
            Mode = Mode.Lexicographic,
            Clock = new(new(2027, 1, 4, 0, 0, 0), TimeUnit.Hours),
            Resources = [new() { Id = "Setter", Shifts = mornings }],
            Machines = [new() { Id = "M" }],
            Jobs = [new() { Id = "A", Processing = 1m, Due = 24 * 50, Needs = [new("Setter")] }],
        });
        Assert.Equal([$"0 {(24 * 50) + 9}"], Cases.Points(problem, Prove(problem).Front));
    }

    /// <summary>Both changeovers from a first step to a second are forbidden, so each machine would wait for the other.</summary>
    [Fact]
    public void Operations_of_no_length_form_no_cycle()
    {
        RouteStep Step(string machine, string family) =>
            new() { Processing = new Dictionary<string, decimal> { [machine] = 0 }, Family = family };
        var table = SetupTable.CreateWithForbidden(2, (from, to) => from < to ? null : 0);
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.Makespan],
            Families = ["first", "second"],
            Machines = [new() { Id = "X", Setup = table }, new() { Id = "Y", Setup = table }],
            Jobs =
            [
                new() { Id = "A", Steps = [Step("X", "first"), Step("Y", "second")] },
                new() { Id = "B", Steps = [Step("Y", "first"), Step("X", "second")] },
            ],
        });
        Assert.Empty(Prove(problem).Front);
    }

    [Fact]
    public void Deadlines_that_exclude_each_other_are_proved_infeasible() => Assert.Empty(Prove(new(new Instance
    {
        Shop = ShopKind.Single,
        Objectives = [Objective.Makespan],
        Machines = [new() { Id = "M" }],
        Jobs = [new() { Id = "A", Processing = 3m, Deadline = 5 }, new() { Id = "B", Processing = 3m, Deadline = 5 }],
    })).Front);

    [Fact]
    public void Pauses_are_refused_with_the_reason()
    {
        var problem = Drawn(0, 4, Ingredients.None, drawn => drawn.Shop.HasPauses);
        var epsilon = Methods.Named("epsilon");
        Assert.Contains("canPause", epsilon.WhyRefuses(new RunSettings(problem, 1, new ParameterValues(epsilon.Parameters))));
    }

    private static Problem Drawn(int seed, int operations, Ingredients without, Func<Problem, bool> isWanted) =>
        Enumerable.Range(1000 * seed, 1000).Select(draw => RandomGraphShops.Problem(draw, operations, without)).First(isWanted);

    private static SerialRun Prove(Problem problem, string solver = "cp-sat", int seed = 1)
    {
        var run = SerialRun.Of("epsilon", problem, null, seed, parameters: new() { ["solver"] = solver, ["warmStart"] = "off" });
        Assert.True(run.IsProved, string.Join(' ', run.Notes));
        return run;
    }

    private static void Agree(string solver, int count, Func<int, Problem> draw) => Assert.All(TinyProblems.Seeds(count), seed =>
    {
        var problem = draw(seed);
        if (EveryGraphSchedule.TryFront(problem, mostSchedules: 20_000) is { } truth)
        {
            Assert.Equal(Cases.Points(problem, truth), Cases.Points(problem, Prove(problem, solver, seed).Front));
        }
    });
}
