using System.Text;
using System.Text.RegularExpressions;

namespace OrleansSched.Tests;

[Collection(nameof(Workstation))]
public sealed class PageTests(Workstation station) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task An_uploaded_file_is_solved_explored_downloaded_and_deleted_and_its_markup_stays_text()
    {
        await using var tab = await station.OpenPage();
        await Upload(tab, scratch.Write("shop.json", Shops.WithMarkup));
        await Expect(tab.Page.GetByText(": 3 jobs on 1 machine")).ToContainTextAsync(Shops.Markup);
        await tab.AssertAccessible();
        await tab.Search();

        // The title first: until the run's page has come, the list of runs shows the same badge.
        await Expect(tab.Title).ToHaveTextAsync("Schedule 1 of 2Recommended");
        await Expect(tab.Page.GetByText("Proved optimal")).ToBeVisibleAsync();
        await tab.Button("Next ›").ClickAsync();
        await Expect(tab.Tile("Energy")).ToHaveTextAsync("60");
        await tab.Button(Shops.Markup).ClickAsync();
        await Expect(tab.Tooltip).ToContainTextAsync($"{Shops.Markup}Machine{Shops.Markup}");
        await Expect(tab.Tooltip).ToContainTextAsync("Late by");

        Assert.Equal(["0 90", "2 60"], Cases.Points(ResultJson.Load(await Download(tab, "Result (JSON)"))));
        Assert.Equal(Shops.Markup, InstanceFile.Load(await Download(tab, "Instance (JSON)")).Instance.Jobs[0].Id);
        Assert.Contains(Shops.Markup, File.ReadAllText(await Download(tab, "This schedule as CSV")), StringComparison.Ordinal);
        Assert.Equal("PK"u8.ToArray(), File.ReadAllBytes(await Download(tab, "This schedule for Excel"))[..2]);
        Assert.StartsWith("<!doctype html>", File.ReadAllText(await Download(tab, "Report")), StringComparison.Ordinal);

        await tab.Button("Check an order").ClickAsync();
        await tab.Page.GetByLabel("One job on each line").FillAsync($"B\nC\n{Shops.Markup}");
        await tab.Submit();

        // B, C, A idles from 2 to 10, so it takes 100, and A ends at 14, late by 9.
        await Expect(tab.Page.Locator("dialog .verdict")).ToContainTextAsync("Your order is beaten by 1 of the 2 schedules");
        await Expect(tab.Page.Locator("dialog .trade")).ToContainTextAsync("1 late job fewer and 10 % less energy");
        await Expect(tab.Rows("Late jobs").Locator("td")).ToHaveTextAsync([Shops.Markup, "B, C", "9", "2", "4", "8"]);
        await tab.Button("Close").ClickAsync();

        await tab.Page.GetByRole(AriaRole.Link, new() { Name = "Plans" }).ClickAsync();
        var listed = tab.Page.GetByRole(AriaRole.Link, new() { Name = Shops.WithMarkup.Name });
        await Expect(listed).ToBeVisibleAsync();
        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
        await tab.Button($"Delete {Shops.WithMarkup.Name}").ClickAsync();
        await Expect(listed).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_bad_file_shows_its_message_and_an_ambiguous_date_offers_the_setting_that_settles_it()
    {
        await using var tab = await station.OpenPage();
        tab.Tolerate("status of 400");
        var alert = tab.Page.GetByRole(AriaRole.Alert);
        await Upload(tab, "bad.csv", "job,processing\nA,soon\n");
        await Expect(alert).ToContainTextAsync(new Regex("bad.csv.*soon", RegexOptions.Singleline));

        // Saved again after it was chosen, as a planner does who mends a cell.
        tab.Tolerate("ERR_UPLOAD_FILE_CHANGED");
        File.WriteAllText(scratch["mended.csv"], "job,processing\nA,1\n");
        await tab.Page.Locator("input[type=file]").SetInputFilesAsync(scratch["mended.csv"]);
        await Expect(tab.Page.GetByText("1 job on 1 machine")).ToBeVisibleAsync();
        File.SetLastWriteTimeUtc(scratch["mended.csv"], DateTime.UtcNow.AddHours(1));
        await tab.Submit();
        await Expect(alert).ToHaveTextAsync("mended.csv has changed since you chose it. Choose it again.");

        await Upload(tab, "orders.csv", "job,processing,due\nA,30,03/04/2027\nB,2,04/04/2027\n");
        await Expect(alert).ToContainTextAsync("--date-order");
        await tab.Page.GetByLabel("Date order").SelectOptionAsync("dmy");
        await tab.Page.GetByLabel("Unit of time").SelectOptionAsync("hours");
        await tab.Page.GetByLabel("Plan start").FillAsync("2027-04-03T08:00");
        await tab.Page.GetByLabel("Plan start").BlurAsync();
        await tab.Page.GetByLabel("Total tardiness").CheckAsync();
        await tab.Search();

        // A is due at the end of 3 April, 16 hours in.
        await Expect(tab.Tile("Total tardiness")).ToHaveTextAsync("14 h");
        await Expect(tab.Rows("Jobs").First).ToContainTextAsync("Sat 3 Apr 08:00Sun 4 Apr 14:00");
    }

    [Fact]
    public async Task A_replan_keeps_the_frozen_part_of_the_chosen_schedule_and_takes_a_new_file_and_a_pin()
    {
        var rush = new Job { Id = "Rush", Processing = 1m, Due = 1 };
        await using var tab = await station.OpenPage();
        await Upload(tab, scratch.Write("shop.json", Shops.ThreeJobs));
        await tab.Search();
        await tab.Button("Next ›").ClickAsync();
        await Expect(tab.Tile("Energy")).ToHaveTextAsync("60");

        await tab.Button("Replan").ClickAsync();
        var today = Shops.ThreeJobs with { Name = "today", Jobs = [.. Shops.ThreeJobs.Jobs, rush] };
        await tab.Page.GetByLabel("New file").SetInputFilesAsync(scratch.Write("today.json", today));
        await tab.Page.GetByLabel("Freeze").FillAsync("11");
        await tab.Button("Pin a job").ClickAsync();
        await tab.Page.Locator(".pin").GetByLabel("Job").FillAsync("Rash");
        await tab.Page.GetByLabel("Starting at").FillAsync("30");
        tab.Tolerate("status of 400");
        await tab.Search();
        await Expect(tab.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Did you mean \"Rush\"?");
        await tab.Page.Locator(".pin").GetByLabel("Job").FillAsync("Rush");
        await tab.Submit();

        // In the chosen schedule only C had begun by 11. In the recommended one, all three had.
        await Expect(tab.Page.Locator("h1")).ToHaveTextAsync("today");
        await Expect(tab.Column("Jobs", 1))
            .ToHaveTextAsync([new Regex("^Cpinned$"), new("^[AB]$"), new("^[AB]$"), new("^Rushpinned$")]);
        await Expect(tab.Column("Jobs", 3)).ToHaveTextAsync(["10", "12", "14", "30"]);

        await tab.Button("Replan").ClickAsync();
        await tab.Page.GetByLabel("New file").SetInputFilesAsync(scratch["today.json"]);
        await tab.Page.GetByLabel("Freeze").FillAsync("11");
        await tab.Submit();
        await Expect(tab.Page.GetByText("the new file lacks earlier pins: \"Rush\" at 30.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_example_with_waiting_allowed_gives_the_whole_front_of_its_paper_and_leaves_the_page_when_deleted()
    {
        await using var tab = await station.OpenPage();
        await tab.Page.GetByLabel("Example").SelectOptionAsync("tarakci-6.json");
        await tab.Page.GetByLabel("Allow waiting").CheckAsync();
        await tab.Search(500_000);

        Assert.Equal(Cases.Expected("tarakci-6-waiting"), Cases.Points(ResultJson.Load(await Download(tab, "Result (JSON)"))));

        tab.Tolerate("status of 404");
        await tab.Page.EvaluateAsync("() => fetch(`/api${location.hash.slice(1)}`, { method: 'DELETE' })");
        await Expect(tab.Page.Locator("main")).ToHaveTextAsync("This plan has been deleted.Back to the plans");
    }

    [Fact]
    public async Task The_machining_example_is_solved_with_a_lane_for_its_setters()
    {
        await using var tab = await station.OpenPage();
        await tab.Page.GetByLabel("Example").SelectOptionAsync("machining-shop.xlsx");
        await Expect(tab.Page.GetByText("30 jobs on 10 machines, by their own routes")).ToBeVisibleAsync();
        await tab.Search(5_000);

        await Expect(tab.Column("Resource load", 4)).ToHaveTextAsync(["2"]);
        await Expect(tab.Page.Locator(".legend").GetByText("Deadline")).ToBeVisibleAsync();
        Assert.Equal("PK"u8.ToArray(), File.ReadAllBytes(await Download(tab, "This schedule for Excel"))[..2]);
    }

    [Fact]
    public async Task A_routed_plan_is_checked_for_its_bottleneck_and_replanned_with_one_step_pinned()
    {
        await using var tab = await station.OpenPage();
        var shop = Shops.Routed with { Jobs = [Shops.Routed.Jobs[0] with { Due = 10 }] };
        await Upload(tab, scratch.Write("routed.json", shop));
        await tab.Search(1_000);

        // Alone, Shaft loses only its setup on the saw, and the lag after that step.
        await tab.Button("Check an order").ClickAsync();
        await tab.Page.GetByLabel("One job on each line").FillAsync("Shaft");
        await tab.Submit();
        await Expect(tab.Page.Locator(".bottleneck"))
            .ToHaveTextAsync("The bottleneck is machine Saw: it cost the late jobs 2 in all.");
        await Expect(tab.Column("Late jobs", 2)).ToHaveTextAsync(["step 10 on Saw (2)lag after step 10 (2)"]);
        await tab.Button("Close").ClickAsync();

        await tab.Button("Replan").ClickAsync();
        await tab.Button("Pin a job").ClickAsync();
        await tab.Page.Locator(".pin").GetByLabel("Job").FillAsync("Shaft");
        await tab.Page.Locator(".pin").GetByLabel("Step").SelectOptionAsync(Shops.Markup);
        await tab.Page.GetByLabel("Starting at").FillAsync("20");
        await tab.Search(1_000);
        await Expect(tab.Tile("Makespan")).ToHaveTextAsync("25");
        await Expect(tab.Column("Jobs", 1)).ToHaveTextAsync(["Shaftpinned"]);
    }

    [Fact]
    public async Task A_run_behind_a_token_is_watched_through_a_restart_of_the_node_and_then_stopped()
    {
        const string Token = "made-up-for-this-test";
        ServerNode? node = await Workstation.StartNode(scratch["data"], token: Token);
        try
        {
            var address = node.Address.AbsoluteUri;
            await using var tab = await station.Open(address);
            await SignIn(tab, Token);
            await Upload(tab, scratch.Write("flow.json", Generators.Flow(30, 5)));
            await tab.Page.GetByText("Method", new() { Exact = true }).ClickAsync();
            await tab.Page.GetByLabel("Islands").FillAsync("2");
            await tab.Search(int.MaxValue);
            await Expect(tab.Tile("Schedules")).ToHaveTextAsync(new Regex("^[1-9]"));
            await Expect(tab.Rows("Islands")).ToHaveCountAsync(2);
            await Expect(tab.Page.GetByRole(AriaRole.Region, new() { Name = "Trade-offs so far" }).Locator("canvas"))
                .ToHaveCountAsync(3);

            tab.Tolerate("net::ERR_");
            tab.Tolerate("status of 503");
            await node.DisposeAsync();
            node = null;
            await Expect(tab.Page.GetByText("The node does not answer.")).ToBeVisibleAsync();
            node = await Workstation.StartNode(scratch["data"], address, Token);
            await Expect(tab.Page.GetByText("The node does not answer.")).ToBeHiddenAsync();

            await tab.Button("Stop and keep the best").ClickAsync();
            await Expect(tab.Page.GetByText("Stopped early")).ToBeVisibleAsync();
            await Expect(tab.Page.GetByText("1 to 15 of 30 jobs")).ToBeVisibleAsync();

            tab.Tolerate("status of 401");
            await tab.Page.Context.ClearCookiesAsync();
            await SignIn(tab, Token);
            await Expect(tab.Page.GetByText("Stopped early")).ToBeVisibleAsync();
            await Expect(tab.Page).ToHaveURLAsync(new Regex("#/runs/"));
            var counters = await tab.Page.EvaluateAsync<int>("async () => (await fetch('/orleans/DashboardCounters')).status");
            Assert.Equal(200, counters);
        }
        finally
        {
            await (node?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    private static async Task SignIn(Tab tab, string token)
    {
        await tab.Page.GetByLabel("token").FillAsync(token);
        await tab.Button("Sign in").ClickAsync();
    }

    private static async Task Upload(Tab tab, string path) => await Upload(tab, Path.GetFileName(path), File.ReadAllText(path));

    private static async Task Upload(Tab tab, string name, string text)
    {
        var chooser = await tab.Page.RunAndWaitForFileChooserAsync(() => tab.Button("Choose a file").ClickAsync());
        await chooser.SetFilesAsync(
            new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) });
    }

    private static async Task<string> Download(Tab tab, string link)
    {
        await tab.Page.Locator(".menu summary").ClickAsync();
        return await tab.Download(tab.Page.GetByRole(AriaRole.Link, new() { Name = link }));
    }
}
