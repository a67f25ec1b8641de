using Spectre.Console;

namespace OrleansSched.Cli;

/// <summary>Tables on standard output. Cells are text, never markup.</summary>
internal static class Tables
{
    /// <summary>Wide enough that the rows of an ordinary table are not wrapped.</summary>
    private const int RedirectedWidth = 1000;

    /// <summary>A table whose first <paramref name="textColumns"/> columns are aligned left, and the rest right.</summary>
    public static Table With(int textColumns, params IEnumerable<string> headings) =>
        new Table().RoundedBorder().AddColumns(
            [.. headings.Select((heading, i) => Column(heading, i < textColumns ? Justify.Left : Justify.Right))]);

    public static void Add(this Table table, IEnumerable<string> cells, Style? style = null) =>
        table.AddRow(cells.Select(cell => new Text(Wording.Printable(cell), style)));

    public static void Print(this Table table)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings());
        if (Console.IsOutputRedirected)
        {
            // A file or a pipe gets whole lines and no colours.
            console = AnsiConsole.Create(
                new AnsiConsoleSettings
                {
                    Ansi = AnsiSupport.No,
                    ColorSystem = ColorSystemSupport.NoColors,
                    Enrichment = new() { UseDefaultEnrichers = false },
                });
            console.Profile.Width = RedirectedWidth;
        }

        console.Write(table);
    }

    /// <summary>A cell of a column that not every table has.</summary>
    public static string[] If(bool isShown, string cell) => isShown ? [cell] : [];

    public static TableColumn Column(string heading, Justify alignment) =>
        new(new Text(Wording.Printable(heading), new Style(decoration: Decoration.Bold))) { Alignment = alignment };
}
