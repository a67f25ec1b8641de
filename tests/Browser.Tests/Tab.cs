using System.Collections.Concurrent;
using System.Globalization;
using Deque.AxeCore.Playwright;

namespace OrleansSched.Tests;

/// <summary>
/// The page, which one test after another uses and disposes of. A test fails if the page has logged an error that it did not
/// expect, or opened an alert.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> errors = [];
    private readonly List<string> expected = [];

    public Tab(IPage page)
    {
        Page = page;
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                errors.Enqueue(message.Text);
            }
        };
        page.Dialog += (_, dialog) =>
        {
            if (dialog.Type == DialogType.Alert)
            {
                errors.Enqueue($"alert: {dialog.Message}");
            }

            _ = dialog.AcceptAsync();
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public ILocator Title => Page.Locator(".shown-title");

    public ILocator Gantt => Page.Locator(".gantt").First;

    public ILocator Tooltip => Gantt.Locator(".tooltip");

    /// <summary>The browser itself logs every request that fails.</summary>
    public void Tolerate(string error) => expected.Add(error);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Tile(string label) =>
        Page.Locator(".tile", new() { Has = Page.Locator($"dt:text-is('{label}')") }).Locator(".value");

    public ILocator Rows(string table) => Page.Locator($"table[aria-label='{table}'] tbody tr");

    public ILocator Column(string table, int number) => Rows(table).Locator($"td:nth-child({number})");

    public Task Submit() => Page.Locator("form button.primary").ClickAsync();

    /// <summary>Starts the search of the open form, with a budget that is the same on any machine.</summary>
    public async Task Search(int evaluations = 100_000)
    {
        await Page.GetByLabel("Counted in").SelectOptionAsync("evaluations");
        await Page.GetByLabel("Search for").FillAsync(evaluations.ToString(CultureInfo.InvariantCulture));
        await Submit();
    }

    public Task ClickAt(LocatorBoundingBoxResult box) => Page.Mouse.ClickAsync(box.X + (box.Width / 2), box.Y + (box.Height / 2));

    public async Task<string> Download(ILocator link) =>
        await (await Page.RunAndWaitForDownloadAsync(() => link.ClickAsync())).PathAsync();

    /// <summary>Checks contrast, names, roles and structure with axe, and that nothing sticks out sideways.</summary>
    public async Task AssertAccessible()
    {
        var findings = (await Page.RunAxe()).Violations;
        Assert.Empty(findings.Select(finding => $"{finding.Id}: {finding.Nodes[0].Html}"));
        Assert.Equal(0, await Page.Locator("html").EvaluateAsync<int>("root => root.scrollWidth - root.clientWidth"));
    }

    public async ValueTask DisposeAsync()
    {
        await Page.GotoAsync("about:blank");
        var unexpected = string.Join('\n', errors.Where(error => !expected.Exists(error.Contains)));
        errors.Clear();
        expected.Clear();
        Requests.Clear();
        Assert.Equal("", unexpected);
    }
}
