namespace OrleansSched.Tests;

/// <summary>The browser and the node that the tests share. Each starts when it is first needed.</summary>
[CollectionDefinition(nameof(Workstation))]
public sealed class Workstation : ICollectionFixture<Workstation>, IAsyncDisposable
{
    private readonly Scratch data = new();
    private IPlaywright? playwright;
    private IBrowser? browser;
    private Tab? tab;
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
    internal async Task<Tab> OpenPage()
    {
        node ??= await StartNode(data.Folder);
        return await Open(node.Address.AbsoluteUri);
    }

    internal async Task<Tab> Open(string address, bool isDarkTablet = false)
    {
        var isRequired = Environment.GetEnvironmentVariable("OSCHED_REQUIRE_ALL") == "1";
        Assert.SkipWhen(Chromium.Program is null && !isRequired, Chromium.Absent);
        tab ??= await OpenTab();
        await tab.Page.EmulateMediaAsync(new() { ColorScheme = isDarkTablet ? ColorScheme.Dark : ColorScheme.Light });
        await tab.Page.SetViewportSizeAsync(isDarkTablet ? 768 : 1280, isDarkTablet ? 1024 : 900);
        await tab.Page.GotoAsync(address);
        return tab;
    }

    /// <summary>One for all tests, because each new one costs Chromium seconds. Its time zone is that of no shop.</summary>
    private async Task<Tab> OpenTab()
    {
        playwright ??= await Playwright.CreateAsync();
        browser ??= await Chromium.Launch(playwright);
        var context = await browser.NewContextAsync(new() { TimezoneId = "Asia/Tokyo" });
        context.SetDefaultTimeout(Chromium.HangMilliseconds);
        SetDefaultExpectTimeout(Chromium.HangMilliseconds);
        return new(await context.NewPageAsync());
    }
}
