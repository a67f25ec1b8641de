namespace OrleansSched.Cli;

/// <summary>Writes a result where <c>--out</c> points: as a plan if the name ends in .xlsx or .csv, and else as JSON.</summary>
internal static class ResultFile
{
    public const string Description =
        "Writes the result as JSON, or the plan as .xlsx or .csv; - writes the JSON alone to standard output.";

    /// <summary>Only a plan needs the <paramref name="instance"/>, which may have to come from a server.</summary>
    public static async Task Write(OutputFile target, Result result, Func<Task<Instance>> instance)
    {
        var solved = target.IsWorkbook || target.IsCsv ? await instance() : null;
        target.Write(
            solved is null ? stream => ResultJson.Write(result, stream)
            : target.IsCsv ? stream => PlanSheets.WriteCsv(solved, result, stream)
            : stream => PlanSheets.WriteWorkbook(solved, result, stream));
    }
}
