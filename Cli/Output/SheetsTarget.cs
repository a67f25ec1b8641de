using OrleansSched.Model.Sheets;

namespace OrleansSched.Cli;

/// <summary>
/// Where <c>--out</c> points when an instance is written: a file, or a folder that gets a CSV file for each sheet.
/// </summary>
internal sealed class SheetsTarget
{
    private readonly string path;

    /// <exception cref="InputException">The file cannot be written, or is one of the <paramref name="inputs"/>.</exception>
    public SheetsTarget(string path, params string[] inputs)
    {
        this.path = path;
        File = Path.EndsInDirectorySeparator(path) || Directory.Exists(path) ? null : OutputFile.Prepare(path, inputs);
    }

    /// <summary>Null for a folder.</summary>
    public OutputFile? File { get; }

    public bool TakesSheets => File is null or { IsWorkbook: true } or { IsCsv: true };

    /// <summary>Writes the pages; to a single CSV file, only the first.</summary>
    public void Write(List<Page> pages)
    {
        if (File is null)
        {
            InstanceSheets.WriteFolder(pages, path);
        }
        else
        {
            File.Write(
                File.IsCsv
                    ? stream => CsvPages.Write(pages[..1], stream)
                    : stream => InstanceSheets.WriteWorkbook(pages, stream));
        }
    }
}
