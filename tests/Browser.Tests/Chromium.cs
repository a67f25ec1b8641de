namespace OrleansSched.Tests;

/// <summary>The machine's own Chromium: Playwright is never asked to download one.</summary>
internal static class Chromium
{
    public const string Absent = "There is no Chromium. Put chromium on PATH, or its path in OSCHED_CHROMIUM.";

    /// <summary>In place of all of Playwright's time-outs. It only ends a test that hangs: the whole suite takes less.</summary>
    public const int HangMilliseconds = 300_000;

    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];

    public static string? Program { get; } = Environment.GetEnvironmentVariable("OSCHED_CHROMIUM") is { Length: > 0 } named
        ? named
        : Programs.SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);

    public static Task<IBrowser> Launch(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Program ?? throw new InvalidOperationException(Absent),
        Timeout = HangMilliseconds,
        Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
    });
}
