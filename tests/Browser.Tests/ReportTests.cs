using System.Text.RegularExpressions;

namespace OrleansSched.Tests;

[Collection(nameof(Workstation))]
public sealed class ReportTests(Workstation station) : IDisposable
{
    private static readonly ResultViewModel TwoSchedules = ViewModels.OfOrders(Shops.ThreeJobs, [0, 1, 2], [2, 0, 1]);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_reports_of_solve_and_of_report_are_alike_and_open_from_disk_with_no_request()
    {
        var file = scratch.Write("three.json", Shops.ThreeJobs);
        var result = scratch["result.json"];
        var solve = await Osched.Run("solve", file, "--out", result, "--report", scratch["solve.html"]);
        var report = await Osched.Run("report", file, result);
        var mismatch = await Osched.Run("report", Cases.Path("tarakci-3"), result, "--out", scratch["wrong.html"]);

        Assert.Equal((0, 0, 2), (solve.ExitCode, report.ExitCode, mismatch.ExitCode));
        Assert.Contains("the instance has no job \"A\"", mismatch.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(scratch["wrong.html"]));
        Assert.Equal(File.ReadAllText(scratch["solve.html"]), File.ReadAllText(scratch["result.html"]));

        var address = new Uri(scratch["solve.html"]).AbsoluteUri;
        await using var tab = await station.Open(address);
        await Expect(tab.Tile("Energy")).ToHaveTextAsync("90");
        await Expect(tab.Page.GetByText("Proved optimal")).ToBeVisibleAsync();
        var csv = await tab.Download(tab.Button("Save this schedule (CSV)"));

        Assert.Equal("\"Press\",\"C\",10,10,12,1", File.ReadLines(csv).Last());
        Assert.Equal([address], tab.Requests.Where(url => !Regex.IsMatch(url, "^(data|blob):")));
    }

    [Fact]
    public async Task A_click_a_limit_and_a_weight_each_choose_a_schedule_and_two_compare_in_words()
    {
        await using var tab = await Open(TwoSchedules);
        var mark = tab.Page.Locator(".plot .mark.shown");
        await Expect(tab.Title).ToHaveTextAsync("Schedule 1 of 2Recommended");
        await Expect(mark).ToBeVisibleAsync();
        var first = await mark.BoundingBoxAsync();

        await tab.Page.GetByLabel("Energy: at most").FillAsync("60");
        await Expect(tab.Title).ToHaveTextAsync("Schedule 2 of 2Recommended");
        await Expect(tab.Column("Jobs", 6)).ToHaveTextAsync(["–", "9", "10"]);
        await tab.Page.GetByLabel("Late jobs: at most").FillAsync("1");
        await Expect(tab.Page.Locator(".verdict")).ToHaveTextAsync("No schedule is within these limits.");
        await tab.Button("Reset").ClickAsync();
        await Expect(tab.Title).ToHaveTextAsync("Schedule 1 of 2Recommended");
        await tab.Page.GetByLabel("Energy: weight").PressAsync("End");
        await Expect(tab.Title).ToHaveTextAsync("Schedule 2 of 2Recommended");

        await tab.Button("Compare with another").ClickAsync();
        await tab.ClickAt(first!);
        await Expect(tab.Title).ToHaveTextAsync("Schedule 1 of 2");
        await Expect(tab.Page.Locator(".trade")).ToHaveTextAsync("2 late jobs fewer costs 50 % more energy.");
        await Expect(tab.Column("Energy split", 2)).ToHaveTextAsync(["60", "0", "30", "0"]);
        await Expect(tab.Page.Locator(".gantt:visible")).ToHaveCountAsync(2);
        await tab.AssertAccessible();
    }

    [Fact]
    public async Task The_Gantt_chart_paints_each_job_at_its_time_and_answers_the_pointer_and_the_keys()
    {
        await using var tab = await Open(TwoSchedules);
        await Expect(tab.Tile("Energy")).ToHaveTextAsync("90");
        await tab.Gantt.ScrollIntoViewIfNeededAsync();
        var width = (await tab.Gantt.BoundingBoxAsync())!.Width;

        // Between margins of 64 and 56 pixels the chart spans the plan's 12 units and 1 % more. The lane is centred 56 down.
        Position At(double time) => new() { X = (float)(64 + ((width - 120) * time / 12.12)), Y = 56 };
        await tab.Gantt.HoverAsync(new() { Position = At(7) });
        await Expect(tab.Tooltip).ToHaveTextAsync("IdleMachinePressFrom4To10Length6");
        await ExpectBars(tab, 12, (3.9, true), (4.1, false), (9.9, false), (10.1, true));

        await tab.Gantt.HoverAsync(new() { Position = At(3) });
        await Expect(tab.Tooltip).ToHaveTextAsync("BMachinePressStart2End4Due6");
        await tab.Gantt.PressAsync("ArrowRight");
        await Expect(tab.Tooltip).ToHaveTextAsync("CMachinePressStart10End12Release10Due20");

        // Twice the scale about the start of C leaves 5 to 11.06 in view.
        await tab.Gantt.PressAsync("+");
        await tab.Gantt.HoverAsync(new() { Position = At(1) });
        await Expect(tab.Tooltip).ToContainTextAsync("Idle");
    }

    [Fact]
    public async Task Times_are_dates_in_the_zone_of_the_shop_across_a_clock_change_also_in_the_dark_on_a_tablet()
    {
        await using var tab = await Open(ViewModels.OfOrders(Shops.OverAClockChange, [0]), isDarkTablet: true);

        await Expect(tab.Tile("Energy")).ToHaveTextAsync("314 kWh");
        await Expect(tab.Tile("Makespan")).ToHaveTextAsync("17 h");
        await tab.Button("Batch").ClickAsync();
        await Expect(tab.Tooltip).ToHaveTextAsync("BatchMachineOvenStartSat 27 Mar 18:00EndSun 28 Mar 12:00Paused for7 h");

        // Folded, the pause takes 1.2 % of the 600 open minutes.
        await ExpectBars(tab, 607.2, (235, true), (243.6, false), (252, true));
        await tab.Page.GetByLabel("Fold closed time").UncheckAsync();
        await ExpectBars(tab, 1020, (230, true), (250, false), (650, false), (670, true));

        await Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(15, 20, 26)");
        await tab.AssertAccessible();
        await tab.Button("Light theme").ClickAsync();
        await Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(243, 245, 248)");
    }

    [Fact]
    public async Task Markup_and_formulas_in_names_stay_text_in_a_report()
    {
        var jobs = Shops.WithMarkup.Jobs;
        var shop = Shops.WithMarkup with { Jobs = [jobs[0], jobs[1] with { Id = "=1+1" }, jobs[2]] };
        await using var tab = await Open(ViewModels.OfOrders(shop, [0, 1, 2], [2, 0, 1]));

        await tab.Button(Shops.Markup).ClickAsync();

        await Expect(tab.Tooltip).ToContainTextAsync($"{Shops.Markup}Machine{Shops.Markup}Family{Shops.Markup}");
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync(Shops.WithMarkup.Name);
        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
        var csv = File.ReadAllLines(await tab.Download(tab.Button("Save this schedule (CSV)")));
        Assert.Equal($"\"{Shops.Markup}\",\"'=1+1\",2,2,4,1", csv[2]);
    }

    [Fact]
    public async Task Seconds_a_repeated_hour_a_large_seed_and_a_limit_typed_as_shown_survive_rounding()
    {
        var orders = ViewModels.OfOrders(Shops.InSeconds, [0, 1], [1, 0]);
        await using var tab = await Open(new(orders.Instance, orders.Result with { Seed = long.MaxValue }));
        await Expect(tab.Page.Locator(".heading")).ToContainTextAsync("seed 9223372036854775807");

        await tab.Page.GetByLabel("Makespan: at most").FillAsync("120.33");
        await Expect(tab.Page.Locator(".verdict")).ToHaveTextAsync("Schedule 1 is recommended, of 1 schedule within the limits.");
        await Expect(tab.Column("Jobs", 4))
            .ToHaveTextAsync(["Sun 31 Oct 02:00:10 (UTC+01:00)", "Sun 31 Oct 02:30:20 (UTC+01:00)"]);
        var schedule = File.ReadAllLines(await tab.Download(tab.Button("Save this schedule (CSV)")));
        var front = File.ReadAllLines(await tab.Download(tab.Button("Save the front (CSV)")));
        Assert.EndsWith("\"2027-10-31 01:30\",\"2027-10-31 02:00:10+01:00\",1", schedule[1], StringComparison.Ordinal);
        Assert.Equal(["\"schedule\",\"makespan (min)\",\"tardyJobs\"", "1,120.333333333,1", "2,120.666666667,0"], front);

        var words = await tab.Page.EvaluateAsync<string[]>(
            """
            async () => {
              const { tradeInWords } = await import("page/explorer/comparison.js");
              const { Quantity } = await import("page/common/quantity.js");
              const { Clock } = await import("page/common/clock.js");
              const both = [new Quantity("makespan"), new Quantity("energy")];
              const days = new Clock({ unitSeconds: 86400, start: 0, timeZone: "UTC", offsets: [[0, 0]] });
              return [
                tradeInWords(both, [1000, 0], [1, 5]), tradeInWords(both, [8, 5], [0, 5]), tradeInWords(both, [8, 5], [8, 5]),
                tradeInWords(both, [8, 5], [8, 6]), new Clock(null).moment(100000.25), days.moment(365), days.duration(3),
              ].map((text) => text.replaceAll("\u00a0", " "));
            }
            """);
        Assert.Equal(
            [
                "Over 99 % less makespan costs 5 more energy.",
                "8 less makespan, at no cost in any other objective.",
                "No difference in any objective.",
                "20 % more energy, for no gain.",
                "100,000.25",
                "Fri 1 Jan 1971 00:00",
                "3 d",
            ],
            words);
    }

    [Fact]
    public async Task A_thousand_schedules_of_75_jobs_on_30_machines_make_a_report_under_10_MB_that_says_what_it_leaves_out()
    {
        var viewModel = ViewModels.OfRandom(Generators.Flow(75, 30), 1000);
        viewModel.SaveReport(scratch["large.html"]);
        Assert.InRange(new FileInfo(scratch["large.html"]).Length, 5_000_000, 10_000_000);

        await using var tab = await station.Open(new Uri(scratch["large.html"]).AbsoluteUri);
        await Expect(tab.Page.GetByText(new Regex(@"holds the timing of \d{3} of the 1,000 schedules"))).ToBeVisibleAsync();
        await Expect(tab.Title).ToHaveTextAsync($"Schedule {viewModel.Result.Recommended + 1} of 1,000Recommended");
        await Expect(tab.Page.Locator(".plot")).ToHaveCountAsync(3);
        await tab.Button("Next ›").ClickAsync();
        await Expect(tab.Title).ToHaveTextAsync(new Regex(@"^Schedule \d+ of 1,000$"));
    }

    /// <summary>Waits until the first lane has, or lacks, the colour of processing at places along its axis.</summary>
    private static Task<IJSHandle> ExpectBars(Tab tab, double length, params (double Place, bool IsBar)[] probes) =>
        tab.Page.WaitForFunctionAsync(
            """
            (probes) => probes.every(([share, isBar]) => {
              const canvas = document.querySelector(".gantt canvas");
              const pixel = canvas.getContext("2d").getImageData(64 + (canvas.width - 120) * share, 44, 1, 1).data;
              return (pixel.join() === "51,109,152,255") === isBar;
            })
            """,
            probes.Select(probe => new object[] { probe.Place / (1.01 * length), probe.IsBar }).ToArray());

    private Task<Tab> Open(ResultViewModel viewModel, bool isDarkTablet = false)
    {
        viewModel.SaveReport(scratch["report.html"]);
        return station.Open(new Uri(scratch["report.html"]).AbsoluteUri, isDarkTablet);
    }
}
