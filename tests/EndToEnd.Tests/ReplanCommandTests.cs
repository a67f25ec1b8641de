using System.CommandLine;
using OrleansSched.Cli;

namespace OrleansSched.Tests;

public sealed class ReplanCommandTests
{
    private static readonly Instance Shop = new()
    {
        Shop = ShopKind.Parallel,
        Objectives = [Objective.TotalTardiness],
        Clock = new(new(2027, 3, 1, 6, 0, 0), TimeUnit.Hours, "Europe/Berlin"),
        Machines = [new() { Id = "P" }, new() { Id = "P@2" }],
        Jobs = [Order("A", 4, 4), Order("A=B", 4, 8), Order("C", 9, 9)],
    };

    private static readonly RouteStep Step = new() { Processing = new Dictionary<string, decimal> { ["M"] = 1 } };

    private static readonly Instance Routed = new()
    {
        Shop = ShopKind.Job,
        Objectives = [Objective.Makespan],
        Machines = [new() { Id = "M" }],
        Jobs = [new() { Id = "A", Steps = [Step, Step] }, new() { Id = "A/1", Steps = [Step, Step] }],
    };

    [Fact]
    public async Task A_rush_order_is_planned_after_the_frozen_work_and_the_result_passes_the_check()
    {
        using var scratch = new Scratch();
        var problem = new Problem(Shop);
        using (var file = File.Create(scratch["old.json"]))
        {
            var plan = new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new([[0, 1], [2]]))]);
            ResultJson.Write(plan with { Pins = new Dictionary<string, Pin> { ["A=B"] = new("P", 4) } }, file);
        }

        var today = Shop with { Jobs = [.. Shop.Jobs, Order("Rush", 1, 1)] };
        var run = await Osched.Run(
            "solve", scratch.Write("shop.json", today), "--start-from", scratch["old.json"],
            "--freeze-before", "2027-03-01T07:20", "--pin", "Rush=P", "--out", scratch["new.json"]);
        var result = ResultJson.Load(scratch["new.json"]);
        Assert.Equal([["A", "Rush", "A=B"], ["C"]], result.Front[0].Sequences);
        Assert.Equal((ResultStatus.Optimal, 5), (result.Status, result.Front[0].Objectives[Objective.TotalTardiness]));
        Assert.Empty(ResultCheck.Faults(today, result));
        Assert.Matches("Rush .* Mon 1 Mar 10:00 . Mon 1 Mar 11:00 . pinned", run.Output);
        Assert.Contains("1 job added", run.Error);
        Assert.Contains("To keep them, add --pin A=B=P@2027-03-01T10:00", run.Error);
    }

    [Theory]
    [InlineData("A=P", "A", "P", null)]
    [InlineData("A@2", "A", null, 2)]
    [InlineData("A=B=P@2", "A=B", "P@2", null)]
    [InlineData("C=P@2027-03-01T09:00", "C", "P", 3)]
    public void A_pin_is_split_at_the_longest_id(string text, string job, string? machine, int? start) =>
        Assert.Equal(new(machine, start), Apply("--pin", text).Jobs.Single(each => each.Id == job).Pin);

    [Theory]
    [InlineData("--pin", "A", "--pin: \"A\" names only a job")]
    [InlineData("--pin", "Z=P", "--pin: there is no job \"Z\"")]
    [InlineData("--pin", "A=Q@1", "--pin: there is no machine \"Q\"")]
    [InlineData("--pin", "A@2027-02-01", "--pin: 2027-02-01 is before the plan's start")]
    [InlineData("--freeze-before", "3", "--freeze-before: there is no plan to freeze")]
    public void A_faulty_option_is_named(string option, string value, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Apply(option, value)).Message);

    [Theory]
    [InlineData("A=M", "A", 0, "M", null)]
    [InlineData("A/2@7", "A", 1, null, 7)]
    [InlineData("A/1=M@7", "A/1", 0, "M", 7)]
    [InlineData("A/1/2=M", "A/1", 1, "M", null)]
    public void On_a_route_a_pin_may_name_a_step(string text, string job, int step, string? machine, int? start) =>
        Assert.Equal(new(machine, start), ApplyTo(Routed, "--pin", text).Jobs.Single(each => each.Id == job).Steps![step].Pin);

    [Fact]
    public void Only_routes_have_steps_to_pin()
    {
        Assert.StartsWith(
            "--pin: there is no step \"3\"", Assert.Throws<InputException>(() => ApplyTo(Routed, "--pin", "A/3@1")).Message);
        Assert.StartsWith("--pin: there is no job \"A/1\"", Assert.Throws<InputException>(() => Apply("--pin", "A/1@1")).Message);
    }

    private static Job Order(string id, decimal hours, decimal due) => new() { Id = id, Processing = hours, Due = due };

    private static Instance Apply(params string[] arguments) => ApplyTo(Shop, arguments);

    private static Instance ApplyTo(Instance shop, params string[] arguments)
    {
        var command = new Command("solve");
        return new ReplanArguments(command).Apply(command.Parse(arguments), shop, "shop.json").Instance;
    }
}
