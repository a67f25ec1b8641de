namespace OrleansSched.Tests;

/// <summary>The browser and the node that the tests share. Each starts when it is first needed.</summary>
[CollectionDefinition(nameof(Workstation))]
public sealed class Workstation : ICollectionFixture<Workstation>, IAsyncDisposable
{
    /// <summary>Only how long a failing test waits: no test depends on being quick.</summary>
    private const int PatienceMilliseconds = 60_000;

    private readonly Scratch data = new();
    private IPlaywright? playwright;
    private IBrowser? browser;
    private ServerNode? node;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        await (node?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
        data.Dispose();
    }

    internal static Task<ServerNode> StartNode(string folder, string url = "http://127.0.0.1:0", string? token = null) =>
        ServerNode.StartAsync(new() { Urls = url, Data = folder, Token = token }, TestContext.Current.CancellationToken);

    /// <summary>Opens the shared node's page.</summary>
    internal async Task<Tab> OpenPage() => await Open((node ??= await StartNode(data.Folder)).Address.AbsoluteUri);

    internal async Task<Tab> Open(string address, BrowserNewContextOptions? options = null)
    {
        var isRequired = Environment.GetEnvironmentVariable("OSCHED_REQUIRE_ALL") == "1";
        Assert.SkipWhen(Chromium.Program is null && !isRequired, Chromium.Absent);
        playwright ??= await Playwright.CreateAsync();
        browser ??= await Chromium.Launch(playwright);
        SetDefaultExpectTimeout(PatienceMilliseconds);
        var context = await browser.NewContextAsync(options ?? new() { ViewportSize = new() { Width = 1280, Height = 900 } });
        context.SetDefaultTimeout(PatienceMilliseconds);
        var tab = new Tab(await context.NewPageAsync());
        await tab.Page.GotoAsync(address);
        return tab;
    }
}
