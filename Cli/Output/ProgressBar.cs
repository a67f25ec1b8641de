using Spectre.Console;
using Spectre.Console.Rendering;

namespace OrleansSched.Cli;

/// <summary>A run's live progress, on standard error if that is a terminal.</summary>
internal static class ProgressBar
{
    private const int BarWidth = 20;

    /// <summary>Often enough to show that a run lives, and seldom enough for a log.</summary>
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    public static Task<T> Show<T>(Func<Action<RunStatus>?, Task<T>> run)
    {
        if (Console.IsErrorRedirected)
        {
            return run(null);
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            return run(null);
        }

        return console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = BarWidth }, new StatusColumn()).StartAsync(display =>
        {
            var bar = display.AddTask("starting", maxValue: 1);
            display.Refresh();
            return run(status =>
            {
                bar.IsIndeterminate = status.Progress is null;
                bar.Value = status.Progress ?? 0;
                bar.Description = Describe(status);
                display.Refresh();
            });
        });
    }

    /// <summary>Progress where there is no terminal: a line every few seconds.</summary>
    public static Action<RunStatus> Lines()
    {
        var due = TimeSpan.Zero;
        return status =>
        {
            if (status.Elapsed >= due && !status.HasEnded)
            {
                Console.Error.WriteLine(Describe(status));
                due = status.Elapsed + BetweenLines;
            }
        };
    }

    private static string Describe(RunStatus status) => status.Phase == RunPhase.Queued ? "queued" : string.Join(
        " · ",
        [
            $"{status.Elapsed.TotalSeconds:0.0} s",
            Wording.Count(status.FrontSize, "schedule"),
            .. status.Objectives.Zip(status.Best, (objective, best) => $"{Names.Of(objective)} {Wording.Number(best)}"),
        ]);

    private sealed class StatusColumn : ProgressColumn
    {
        public override IRenderable Render(RenderOptions options, ProgressTask task, TimeSpan deltaTime) =>
            new Text(task.Description);
    }
}
