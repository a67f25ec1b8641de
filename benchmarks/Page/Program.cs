using System.Globalization;
using OrleansSched.Tests;

// Times the explorer in each report that is named, in headless Chromium without a GPU.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args.Length == 0 || !args.All(File.Exists) || Chromium.Program is null)
{
    Console.Error.WriteLine(Chromium.Program is null ? Chromium.Absent : "Name one or more reports, as osched writes them.");
    return 2;
}

// Each figure is the median of 15 tries, from the action until the frame after its effect has been painted.
const string Measure = """
    async () => {
      const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const drawn = () => performance.getEntriesByName("gantt")[0]?.startTime;
      const redrawn = async (before) => { do { await frame(); } while (drawn() === before); };
      const press = (selector, text) => [...document.querySelectorAll(selector)].find((b) => b.textContent === text);
      const median = async (control, act) => {
        const times = [];
        for (let i = 0; control && i < 15; i++) {
          const start = performance.now();
          await act(control, i);
          times.push(performance.now() - start);
        }
        return control ? `${Math.round(times.sort((a, b) => a - b)[7])} ms` : "";
      };
      const click = (control) => { const before = drawn(); control.click(); return redrawn(before); };
      await redrawn(undefined);
      const opened = `${Math.round(performance.now())} ms`;
      document.querySelector(".gantt").scrollIntoView();
      return [
        opened,
        await median(press("button", "Whole plan"), click),
        await median(press("button", "Next ›"), click),
        await median(document.querySelector(".priority input"), async (slider, i) => {
          slider.value = 5 + 6 * i;
          slider.dispatchEvent(new Event("input"));
          await frame();
          await frame();
        }),
      ];
    }
    """;

using var playwright = await Playwright.CreateAsync();
await using var browser = await Chromium.Launch(playwright);
Console.WriteLine("| report | size | opens in | Gantt chart | next schedule | moving a weight |");
Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
foreach (var file in args.Select(path => new FileInfo(path)))
{
    var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
    await page.GotoAsync(new Uri(file.FullName).AbsoluteUri, new() { WaitUntil = WaitUntilState.Commit });
    var times = await page.EvaluateAsync<string[]>(Measure);
    Console.WriteLine($"| {file.Name} | {file.Length / 1e6:0.0} MB | {string.Join(" | ", times)} |");
    await page.CloseAsync();
}

return 0;
