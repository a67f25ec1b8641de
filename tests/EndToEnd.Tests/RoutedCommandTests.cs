namespace OrleansSched.Tests;

/// <summary>Routed shops on the real command line.</summary>
public sealed class RoutedCommandTests : IDisposable
{
    private static readonly string[] Brief = ["--evaluations", "20000", "--islands", "2"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_generated_plant_is_solved_frozen_and_planned_again_around_a_rush_order()
    {
        const decimal Noon = 360;
        await Succeed("generate", "plant", "--jobs", "15", "--machines", "6", "--out", scratch["plant.json"]);
        await Succeed(["solve", scratch["plant.json"], .. Brief, "--out", scratch["old.json"]]);
        var plant = InstanceFile.Load(scratch["plant.json"]).Instance;
        var old = ResultJson.Load(scratch["old.json"]);

        var rush = plant.Jobs[0] with { Id = "Rush", Release = Noon, Due = Noon };
        var machine = rush.Steps![1].Processing.Keys.Last();
        var today = scratch.Write("today.json", plant with { Jobs = [.. plant.Jobs, rush] });
        await Succeed(
        [
            "solve", today, .. Brief, "--start-from", scratch["old.json"], "--freeze-before", "2027-03-01T12:00",
            "--pin", $"Rush/2={machine}", "--out", scratch["new.json"],
        ]);
        var result = ResultJson.Load(scratch["new.json"]);
        Assert.NotEmpty(Begun(old));
        Assert.Equal(Begun(old), Begun(result));
        Assert.Equal(machine, result.Schedule.Single(operation => operation is { Job: "Rush", Step: "2" }).Machine);

        var check = await Succeed("check", today, scratch["new.json"], "--order", "due");
        Assert.Contains("valid", check.Output);
        var again = await Succeed(["solve", today, .. Brief, "--start-from", scratch["new.json"]]);
        Assert.Contains($"To keep them, add --pin Rush/2={machine}", again.Error);

        static List<Operation> Begun(Result plan) =>
            [.. plan.Schedule.Where(each => each.SetupStart < Noon).Select(each => each with { Pauses = Array.Empty<Period>() })];
    }

    [Fact]
    public async Task A_job_shop_file_is_solved_and_one_in_machine_order_only_when_its_format_is_named()
    {
        // With one order, the short steps of one job wait for the long ones of the other: 14. If one may overtake, it is 12.
        await File.WriteAllTextAsync(
            scratch["two.txt"], "2 4\n0 1 1 4 2 4 3 1\n0 4 1 1 2 1 3 4\n", TestContext.Current.CancellationToken);
        var flow = await Succeed("solve", scratch["two.txt"], "--out", "-");
        var routed = await Succeed(["solve", scratch["two.txt"], "--format", "job-shop", .. Brief, "--out", "-"]);
        Assert.Contains("--format job-shop", flow.Error);
        Assert.Equal(["14", "12"], [.. Cases.Points(flow.Result), .. Cases.Points(routed.Result)]);
    }

    [Fact]
    public async Task A_deadline_that_its_own_route_rules_out_is_bad_input()
    {
        var run = await Osched.Run("solve", scratch.Write("shop.json", RoutedShops.TwoOrders(deadline: 6)));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("jobs[0].deadline: job \"A\" cannot be complete by 6", run.Error);
    }

    [Fact]
    public async Task Deadlines_that_conflict_fail_with_the_job_that_misses_and_leave_no_plan()
    {
        var run = await Osched.Run(
            ["solve", scratch.Write("shop.json", RoutedShops.TwoOrders(deadline: 8)), .. Brief, "--out", scratch["plan.json"]]);
        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Matches(RoutedShops.Conflict, run.Error);
        Assert.False(File.Exists(scratch["plan.json"]));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("nsga2")]
    public async Task A_method_for_lines_refuses_routes(string algorithm)
    {
        var run = await Osched.Run("solve", Cases.Path("routes"), "--algorithm", algorithm);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("routes (the shop \"job\")", run.Error);
    }

    private static async Task<Osched> Succeed(params string[] arguments)
    {
        var run = await Osched.Run(arguments);
        Assert.True(run.ExitCode == 0, run.Error);
        return run;
    }
}
