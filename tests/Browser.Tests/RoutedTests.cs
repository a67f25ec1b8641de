using System.Text.RegularExpressions;

namespace OrleansSched.Tests;

[Collection(nameof(Workstation))]
public sealed class RoutedTests(Workstation station) : IDisposable
{
    /// <summary>The lanes' middles, from an axis of 26 pixels, machines of 46, a divider of 22 and a resource of 24.</summary>
    private const int Saw = 49, Lathe = 95, Setter = 152;

    private static readonly ResultViewModel Plan = ViewModels.Of(new Problem(Shops.Routed), Shops.RoutedPlan);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_report_names_steps_and_holders_and_shows_the_way_of_a_chosen_job()
    {
        Plan.SaveReport(scratch["report.html"]);
        await using var tab = await station.Open(new Uri(scratch["report.html"]).AbsoluteUri);
        await Expect(tab.Column("Jobs", 2)).ToHaveTextAsync(["Saw → Lathe → Saw", "Lathe", "after ShaftLathe"]);
        await Expect(tab.Rows("Resource load").Locator("td")).ToHaveTextAsync([Shops.Markup, "", "21 %", "1", "3"]);
        var width = (await tab.Gantt.BoundingBoxAsync())!.Width;

        // Between margins of 150 and 56 pixels the chart spans the plan's 16 units and 1 % more.
        Position At(double time, int lane) => new() { X = (float)(150 + ((width - 206) * time / 16.16)), Y = lane };
        await tab.Gantt.HoverAsync(new() { Position = At(2.5, Setter) });
        await Expect(tab.Tooltip)
            .ToHaveTextAsync($"BarStep10 (1 of 1)MachineLatheSetup from2Start3End5Holds{Shops.Markup} (setup)Due4Late by1");
        await tab.Gantt.HoverAsync(new() { Position = At(13, Setter) });
        await Expect(tab.Tooltip).ToHaveTextAsync($"ClosedResource{Shops.Markup}From12To14Length2");

        await tab.Gantt.ClickAsync(new() { Position = At(13, Lathe) });
        await Expect(tab.Page.Locator(".way .about")).ToHaveTextAsync("The way of PumpDue 12Late by 4Deadline 16AfterShaft");
        Assert.Equal("clear clear faded", await Veils(tab, At(13, Lathe), At(10, Saw), At(4.5, Lathe)));

        await tab.Page.Locator(".way").GetByText("Shaft").ClickAsync();
        await Expect(tab.Rows("Way")).ToHaveTextAsync(["10Saw224", $"{Shops.Markup}Lathe269", "30Saw–911"]);
        Assert.Equal("faded clear", await Veils(tab, At(13, Lathe), At(1, Setter)));
        await tab.AssertAccessible();

        await tab.Gantt.HoverAsync(new() { Position = At(10, Saw) });
        await tab.Gantt.PressAsync("PageUp");
        await Expect(tab.Tooltip).ToContainTextAsync($"ShaftStep{Shops.Markup} (2 of 3)");
        await tab.Gantt.PressAsync("Escape");
        await Expect(tab.Page.Locator(".way")).ToHaveCountAsync(0);

        var csv = await tab.Download(tab.Button("Save this schedule (CSV)"));
        Assert.Equal("\"Saw\",\"Shaft\",\"30\",9,9,11,1", File.ReadLines(csv).ElementAt(2));
    }

    [Fact]
    public async Task Check_says_what_each_late_job_waited_for_and_names_the_bottleneck()
    {
        using (var file = File.Create(scratch["result.json"]))
        {
            ResultJson.Write(Plan.Result, file);
        }

        var shop = scratch.Write("shop.json", Shops.Routed);
        var check = await Osched.Run("check", shop, scratch["result.json"], "--schedule", "1");

        // Pump waits for Shaft, whose setup takes 2 on the saw. Bar waits 2 for the setter, and its setup takes 1.
        Assert.Equal(0, check.ExitCode);
        Assert.Contains("job Shaft (11)", check.Output, StringComparison.Ordinal);
        Assert.Contains($"resource {Shops.Markup} (2), step 10 on Lathe (1)", check.Output, StringComparison.Ordinal);
        Assert.Contains("The bottleneck is machine Saw: it cost the late jobs 2 in all.", check.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Solve_names_each_step_and_marks_only_the_pinned_one()
    {
        var shaft = Shops.Routed.Jobs[0] with { Pin = new(Start: 2) };
        var file = scratch.Write("shop.json", Shops.Routed with { Jobs = [shaft] });
        var solve = await Osched.Run("solve", file, "--evaluations", "100");

        var rows = solve.Output.Split('\n').Select(line => Regex.Replace(line, @"[│\s]+", " ").Trim());
        Assert.Equal(
            ["machine job step setup from start end", "Saw Shaft 10 0 2 4 pinned", "Saw Shaft 30 9 9 11"],
            rows.Where(row => Regex.IsMatch(row, "^(machine|Saw) ")));
    }

    private static Task<string> Veils(Tab tab, params Position[] points) => tab.Gantt.Locator("canvas").Last
        .EvaluateAsync<string>(
        """
        (canvas, points) => points
          .map(([x, y]) => canvas.getContext("2d").getImageData(x, y, 1, 1).data[3] > 0 ? "faded" : "clear").join(" ")
        """,
        points.Select(point => new double[] { point.X, point.Y }).ToArray());
}
