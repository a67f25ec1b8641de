namespace OrleansSched.Tests;

/// <summary>The browser and the node that the tests share. Each starts when it is first needed.</summary>
[CollectionDefinition(nameof(Workstation))]
public sealed class Workstation : ICollectionFixture<Workstation>, IAsyncDisposable
{
    private readonly Scratch data = new();
    private IPlaywright? playwright;
    private IBrowser? browser;
    private IBrowserContext? window;
    private ServerNode? node;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (node?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        data.Dispose();
    }

    internal static Task<ServerNode> StartNode(string folder, string url = "http://127.0.0.1:0", string? token = null) =>
        ServerNode.StartAsync(
            new() { Urls = url, Data = folder, Token = token, Search = search => search.ComputeThreads = 1 },
            TestContext.Current.CancellationToken);

    /// <summary>Opens the shared node's page.</summary>
    internal async Task<Tab> OpenPage() => await Open((node ??= await StartNode(data.Folder)).Address.AbsoluteUri);

    internal async Task<Tab> Open(string address, bool isDarkTablet = false)
    {
        var isRequired = Environment.GetEnvironmentVariable("OSCHED_REQUIRE_ALL") == "1";
        Assert.SkipWhen(Chromium.Program is null && !isRequired, Chromium.Absent);
        var tab = new Tab(await (window ??= await OpenWindow()).NewPageAsync());
        if (isDarkTablet)
        {
            await tab.Page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
            await tab.Page.SetViewportSizeAsync(768, 1024);
        }

        await tab.Page.GotoAsync(address);
        return tab;
    }

    /// <summary>One for all tests, because each costs Chromium a second. Its time zone is that of no shop.</summary>
    private async Task<IBrowserContext> OpenWindow()
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await Chromium.Launch(playwright);
        var context = await browser.NewContextAsync(
            new() { ViewportSize = new() { Width = 1280, Height = 900 }, TimezoneId = "Asia/Tokyo" });
        context.SetDefaultTimeout(Chromium.HangMilliseconds);
        SetDefaultExpectTimeout(Chromium.HangMilliseconds);
        return context;
    }
}
