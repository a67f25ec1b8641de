namespace OrleansSched.Cli;

/// <summary>Writes a result where <c>--out</c> points: as a plan if the name ends in .xlsx or .csv, and else as JSON.</summary>
internal static class ResultFile
{
    public const string Description =
        "Writes the result as JSON, or the plan as .xlsx or .csv; - writes the JSON alone to standard output.";

    /// <summary>An earlier result can be long, and shows what it is within this many characters.</summary>
    private const int HeadLength = 4096;

    /// <exception cref="InputException">The file cannot be written, would belie its name, or holds other data.</exception>
    public static OutputFile Prepare(string path, string[] inputs)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".PDF" or ".HTML" or ".HTM" or ".DOCX" or ".PNG" or ".SVG")
        {
            throw InputException.At($"--out {path}", $"name a .json, .xlsx or .csv file. --report writes a web page.");
        }

        var target = OutputFile.Prepare(path, inputs);

        // A pipe has no length, and must not be read.
        return target.IsStandardOutput || new FileInfo(path) is not { Exists: true, Length: > 0 } ? target
            : (target.IsWorkbook || target.IsCsv ? PlanSheets.IsPlan(path) : !HoldsShop(path)) ? target
            : throw InputException.At($"--out {path}", $"this file holds other data, which would be lost. Choose another name.");
    }

    /// <summary>Only a plan needs the <paramref name="instance"/>, which may have to come from a server.</summary>
    public static async Task Write(OutputFile target, Result result, Func<Task<Instance>> instance)
    {
        var solved = target.IsWorkbook || target.IsCsv ? await instance() : null;
        target.Write(
            solved is null ? stream => ResultJson.Write(result, stream)
            : target.IsCsv ? stream => PlanSheets.WriteCsv(solved, result, stream)
            : stream => PlanSheets.WriteWorkbook(solved, result, stream));
    }

    private static bool HoldsShop(string path)
    {
        try
        {
            using var file = File.OpenText(path);
            var start = new char[HeadLength];
            return !start.AsSpan(0, file.ReadBlock(start)).Contains("\"algorithm\"", StringComparison.Ordinal)
                && InstanceFile.Load(path).Instance.Jobs.Count > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
