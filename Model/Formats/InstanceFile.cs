using System.Text;
using OrleansSched.Model.Sheets;

namespace OrleansSched.Model;

/// <summary>An instance read from a file, in any format that is known.</summary>
/// <param name="Instance">The instance. Its form has been checked; <see cref="Problem"/> checks its sense.</param>
/// <param name="Format">The name of the file's format.</param>
/// <param name="Count">How many instances the file holds.</param>
public sealed record InstanceFile(Instance Instance, string Format, int Count)
{
    private const string Json = "json";
    private const string Csv = "csv";
    private const string Xlsx = "xlsx";

    private static readonly string[] Extensions = [".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".txt"];

    /// <summary>The names of the formats.</summary>
    public static IReadOnlyList<string> Formats { get; } =
        [Json, Csv, Xlsx, .. BenchmarkFormats.All.Select(format => format.Name)];

    /// <summary>What the user should know of how the file was read, such as the columns that were not used.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Reads a file, or a folder of CSV files.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="format">One of <see cref="Formats"/>; recognised by content if null.</param>
    /// <param name="number">Which instance of a file that holds several, from 1.</param>
    /// <param name="options">What a spreadsheet does not say itself.</param>
    /// <exception cref="InputException">
    /// The file cannot be read or is faulty. The message names it, and has a line for each bad cell of a spreadsheet.
    /// </exception>
    public static InstanceFile Load(string path, string? format = null, int number = 1, SheetOptions? options = null) =>
        InputFile.Blaming(path, () => Pick(
            number,
            Directory.Exists(path)
                ? [ReadFolder(path, options ?? new())]
                : Parse(InputFile.Bytes(path), Path.GetFileNameWithoutExtension(path), CsvFolder.IsCsv(path), format, options)));

    /// <summary>
    /// Reads a file's content, as <see cref="Load"/> does. An instance without a name gets <paramref name="name"/>, which may
    /// be the file's name with its extension.
    /// </summary>
    /// <exception cref="InputException">The content is faulty.</exception>
    public static InstanceFile Read(
        ReadOnlyMemory<byte> content, string name, string? format = null, int number = 1, SheetOptions? options = null)
    {
        InputFile.CheckSize(content.Length);
        var extension = Extensions.FirstOrDefault(known => name.EndsWith(known, StringComparison.OrdinalIgnoreCase)) ?? "";
        return Pick(number, Parse(content, name[..^extension.Length], CsvFolder.IsCsv(name), format, options));
    }

    private static InstanceFile Pick(int number, InstanceFile[] all)
    {
        var file = number >= 1 && number <= all.Length
            ? all[number - 1]
            : throw InputException.At(
                "--instance", $"there is no instance {number}: the file holds {all.Length}, counted from 1.");
        Limits.Check(file.Instance);
        return file with { Count = all.Length };
    }

    private static InstanceFile[] Parse(
        ReadOnlyMemory<byte> content, string name, bool isNamedCsv, string? format, SheetOptions? options)
    {
        options ??= new();
        format = format is null ? null : Names.Choose(format, Formats, known => known, "--format");
        if (format == Xlsx || (format is null && content.Span is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]))
        {
            return [ReadWorkbook(content, name, options)];
        }

        var text = InputFile.Narrow(content);
        text = options.Encoding is null ? text : CodePages.ToUtf8(text, options.Encoding, _ => { });
        if (text.Span.StartsWith("```"u8))
        {
            throw InputException.At("line 1", $"the text was copied with its code fence. Remove the lines that begin with ```.");
        }

        format ??= text.Span.TrimStart(" \t\r\n"u8) switch
        {
            [(byte)'{', ..] => Json,
            _ when isNamedCsv => Csv,
            [] or [(byte)'[' or (byte)'/', ..] => Json,
            _ => null,
        };
        var words = format is Json or Csv ? null : new Words(Encoding.UTF8.GetString(text.Span));
        var benchmark =
            BenchmarkFormats.All.FirstOrDefault(known => format is null ? known.Recognises(words!) : known.Name == format);
        var mayBeTable = format is null && (benchmark is null || words!.MayHideHeader);
        if (format == Csv || (mayBeTable && CsvSheet.HasHeadings(text, Columns.IsHeading)))
        {
            var notes = new List<string>();
            var grid = CsvSheet.Read(InputFile.Checked(CodePages.ToUtf8(text, null, notes.Add)), Columns.IsHeading, new());
            return [FromSheets([new Sheet(name, "", () => grid)], name, Csv, options, notes)];
        }

        var utf8 = InputFile.Checked(text);
        string[] unused = options is { PlanStart: null, Unit: null, TimeZone: null, Shop: null }
            ? []
            : ["--plan-start, --unit, --time-zone and --shop are for spreadsheets, and are not used for this file."];
        if (format == Json)
        {
            return [new InstanceFile(InstanceJsonReader.Read(utf8, name), Json, 1) { Notes = unused }];
        }

        var read = BenchmarkFormats.Read(benchmark ?? throw NotRecognised(), isNamed: format is not null, words!, name);
        return [.. read.Instances.Select(each => new InstanceFile(each, read.Format, 1) { Notes = [.. read.Notes, .. unused] })];
    }

    private static InputException NotRecognised() => new(
        "the format is not recognised. Give a table with the columns job and processing, or a JSON instance, "
        + $"or name the format with --format: {string.Join(", ", Formats)}.");

    /// <summary>A method of its own, so that the workbook library is loaded only for a workbook.</summary>
    private static InstanceFile ReadWorkbook(ReadOnlyMemory<byte> content, string name, SheetOptions options)
    {
        using var workbook = WorkbookReader.Open(content);
        return FromSheets(workbook.Sheets, name, Xlsx, options, []);
    }

    private static InstanceFile ReadFolder(string folder, SheetOptions options)
    {
        var files = CsvFolder.Files(folder);
        var notes = new List<string>();
        var budget = new CellBudget();
        if (files.Length == 0)
        {
            throw new InputException("this folder holds no CSV file. Name a file, or a folder with a Jobs.csv.");
        }

        Limits.Check(files.Length, Limits.Sheets, "CSV files", "Give the plan a folder of its own.");
        InputFile.CheckSize(files.Sum(file => file.Length));
        var sheets = files.Select(file => new Sheet(Path.GetFileNameWithoutExtension(file.Name), file.Name, () =>
            InputFile.Blaming(file.Name, () =>
            {
                var text = InputFile.Narrow(InputFile.Bytes(file.FullName));
                var utf8 = CodePages.ToUtf8(text, options.Encoding, note => notes.Add($"{file.Name}: {note}"));
                return CsvSheet.Read(utf8, Columns.IsHeading, budget);
            })));
        return FromSheets([.. sheets], new DirectoryInfo(folder).Name, Csv, options, notes);
    }

    private static InstanceFile FromSheets(
        IReadOnlyList<Sheet> sheets, string name, string format, SheetOptions options, List<string> notes)
    {
        var instance = InstanceSheetReader.Read(sheets, name, options, notes);
        return new InstanceFile(instance, format, 1) { Notes = notes };
    }
}
