using System.CommandLine;
using System.Diagnostics;
using OrleansSched.Cli;

namespace OrleansSched.Tests;

public sealed class SpreadsheetTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_bare_order_list_in_a_turkish_locale_becomes_a_dispatch_list()
    {
        File.WriteAllText(
            scratch["orders.csv"], "İŞ;SÜRE;TERMİN;Müşteri\n=1+1;1,5;03/04/2027 09:00;x\n007;1;03/04/2027 07:00;y\n");
        string[] solve =
        [
            "solve", scratch["orders.csv"], "--objectives", "totalTardiness", "--plan-start", "2027-04-03 06:00", "--unit", "h",
            "--time-zone", "Europe/Istanbul", "--date-order", "dmy", "--evaluations", "1000", "--out", scratch["plan.csv"],
        ];
        var run = await Osched.Finish(Osched.Start(solve, ("LC_ALL", "tr_TR.UTF-8")));
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("column not used: \"Müşteri\"", run.Error);
        Assert.Equal(
            [
                "machine,position,job,start,end,due",
                "M1,1,007,2027-04-03 06:00,2027-04-03 07:00,2027-04-03 07:00",
                "M1,2,'=1+1,2027-04-03 07:00,2027-04-03 08:30,2027-04-03 09:00",
            ],
            File.ReadLines(scratch["plan.csv"]).Take(3));
    }

    [Fact]
    public async Task Solve_names_a_faulty_job_of_a_spreadsheet_by_its_id()
    {
        File.WriteAllText(scratch["orders.csv"], "job,processing,release,pinned start\nA-7,1,9,5\n");
        var run = await Osched.Run("solve", scratch["orders.csv"], "--evaluations", "10");
        Assert.Contains("orders.csv: job \"A-7\" is pinned to start before its release", run.Error);
    }

    [Fact]
    public async Task The_moulding_shop_is_planned_better_than_by_due_date()
    {
        var path = Path.Combine(Cases.Root, "examples", "moulding", "shop.xlsx");
        var instance = InstanceFile.Load(path).Instance;
        Assert.Equal((60, 4), (instance.Jobs.Count, instance.Machines.Count));
        var plan = (await Osched.Run("solve", path, "--evaluations", "5e5", "--out", "-")).Result.Front[0].Objectives;
        var byDueDate = ScheduleReview.OfOrder(instance, JobOrder.ByDueDate(instance), null).Plan.Front[0].Objectives;
        Assert.All(instance.Objectives, objective => Assert.True(plan[objective] < byDueDate[objective]));
    }

    [Fact]
    public async Task The_machining_shop_trades_tardiness_against_changeovers_and_gives_its_setters_a_list()
    {
        var path = Path.Combine(Cases.Root, "examples", "machining", "shop.xlsx");
        var file = InstanceFile.Load(path);
        Assert.Empty(file.Notes);
        var run = await Osched.Run("solve", path, "--evaluations", "5e4", "--out", scratch["result.json"]);
        Assert.Equal(0, run.ExitCode);
        var result = ResultJson.Load(scratch["result.json"]);
        Assert.Empty(ResultCheck.Faults(file.Instance, result));
        Assert.True(result.Front.Count > 2);
        await Run(new PlanCommand(), path, scratch["result.json"], "--out", scratch["plan.csv"]);
        Assert.Contains(
            File.ReadLines(scratch["plan.csv"]), line => line.StartsWith("Setter,2027-03-01", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("parallel")]
    [InlineData("job")]
    public async Task A_template_converts_to_a_folder_and_to_json_and_is_never_overwritten(string shop)
    {
        await Run(new TemplateCommand(), "--shop", shop, "--out", scratch["shop.xlsx"]);
        await Run(new ConvertCommand(), scratch["shop.xlsx"], "--out", scratch["shop/"]);
        await Run(new ConvertCommand(), scratch["shop"], "--out", scratch["a.json"]);
        await Run(new ConvertCommand(), scratch["shop.xlsx"], "--out", scratch["b.json"]);
        Assert.Equal(File.ReadAllText(scratch["b.json"]), File.ReadAllText(scratch["a.json"]));
        Assert.Contains("would be lost", await Refusal(new TemplateCommand(), "--out", scratch["shop.xlsx"]));
        Assert.Matches(
            "would lose (Steps, )?Machines", await Refusal(new ConvertCommand(), scratch["a.json"], "--out", scratch["a.csv"]));
        Assert.Contains(
            "are the input", await Refusal(new ConvertCommand(), scratch["shop/"], "--out", scratch["shop/Jobs.csv"]));
    }

    [Fact]
    public async Task Another_schedule_of_a_saved_result_can_be_chosen_unless_the_instance_has_changed()
    {
        // The paper's front is J1 J3 J2 with (0, 160), and J3 J1 J2 with (6, 120).
        var file = Cases.Path("tarakci-3");
        var problem = Cases.Problem("tarakci-3");
        var result = new ResultTranslation(problem).ToResult(
            "test", [problem.Evaluate(new Schedule([[0, 2, 1]])), problem.Evaluate(new Schedule([[2, 0, 1]]))]);
        OutputFile.Prepare(scratch["result.json"]).Write(stream => ResultJson.Write(result, stream));
        await Run(new PlanCommand(), file, scratch["result.json"], "--schedule", "2", "--out", scratch["chosen.json"]);
        var chosen = ResultJson.Load(scratch["chosen.json"]);
        Assert.Equal(["J3", "J1", "J2"], chosen.Schedule.Select(operation => operation.Job));
        Assert.Empty(ResultCheck.Faults(problem.Instance, chosen));
        Assert.Contains("does not fit", await Refusal(new PlanCommand(), Cases.Path("tarakci-5"), scratch["result.json"]));
    }

    [Fact]
    public async Task A_named_pipe_gets_the_output_and_stays_a_pipe()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no mkfifo.");
        var pipe = scratch["shop.xlsx"];
        var token = TestContext.Current.CancellationToken;
        using var made = Process.Start("mkfifo", [pipe]);
        await made.WaitForExitAsync(token);
        var reading = Task.Run(() => InstanceFile.Load(pipe), token);
        await Run(new ConvertCommand(), Cases.Path("tarakci-3"), "--out", pipe);
        Assert.Equal(0, new FileInfo(pipe).Length);
        Assert.Equal(["J1", "J2", "J3"], (await reading).Instance.Jobs.Select(job => job.Id));
    }

    private static async Task Run(Command command, params string[] arguments) => Assert.Equal(
        0,
        await command.Parse(arguments).InvokeAsync(
            new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
            TestContext.Current.CancellationToken));

    private static async Task<string> Refusal(Command command, params string[] arguments) =>
        (await Assert.ThrowsAsync<InputException>(() => Run(command, arguments))).Message;
}
