namespace OrleansSched.Cli;

/// <summary>Writes a result where <c>--out</c> points: as a plan if the name ends in .xlsx or .csv, and else as JSON.</summary>
internal static class ResultFile
{
    public const string Description =
        "Writes the result as JSON, or the plan as .xlsx or .csv; - writes the JSON alone to standard output.";

    public static bool NeedsInstance(OutputFile target) => target.IsWorkbook || target.IsCsv;

    /// <param name="target">Where to write.</param>
    /// <param name="instance">What was solved; it may be null unless the target <see cref="NeedsInstance"/>.</param>
    /// <param name="result">Its result.</param>
    public static void Write(OutputFile target, Instance? instance, Result result) => target.Write(stream =>
    {
        if (target.IsWorkbook)
        {
            PlanSheets.WriteWorkbook(instance!, result, stream);
        }
        else if (target.IsCsv)
        {
            PlanSheets.WriteCsv(instance!, result, stream);
        }
        else
        {
            ResultJson.Write(result, stream);
        }
    });
}
