using OrleansSched.Model.Sheets;

namespace OrleansSched.Model;

/// <summary>Writes a result for the shop floor: a dispatch list for each machine and resource, and the front.</summary>
public static class PlanSheets
{
    /// <summary>Writes an .xlsx workbook: the front, all operations, and a list for each machine and resource.</summary>
    /// <param name="instance">The instance that was solved.</param>
    /// <param name="result">Its result.</param>
    /// <param name="stream">Where to write.</param>
    /// <param name="entry">The index in the front of the schedule to list; the recommended one if null.</param>
    /// <exception cref="InputException">The front has no such entry, or the result is not of this instance.</exception>
    public static void WriteWorkbook(Instance instance, Result result, Stream stream, int? entry = null)
    {
        var plan = new PlanPages(instance, result, entry);
        WorkbookWriter.Write(
            [plan.Front(), plan.Operations(), .. instance.Machines.Select(plan.DispatchList), .. plan.ResourceLists()],
            stream,
            text => text);
    }

    /// <summary>
    /// Writes CSV: the operations machine by machine, the front, and the use of any resources, with empty rows between them.
    /// Text that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    /// <inheritdoc cref="WriteWorkbook"/>
    public static void WriteCsv(Instance instance, Result result, Stream stream, int? entry = null)
    {
        var plan = new PlanPages(instance, result, entry);
        Page[] resources = instance.Resources.Count > 0 ? [plan.AllResources()] : [];
        CsvPages.Write([plan.Operations() with { Titles = [] }, plan.Front() with { Titles = [] }, .. resources], stream);
    }

    /// <summary>Whether a file is one of these plans, and so may be replaced by another.</summary>
    internal static bool IsPlan(string path)
    {
        try
        {
            var bytes = InputFile.Bytes(path);
            if (!bytes.Span.StartsWith("PK"u8))
            {
                return InputFile.Narrow(bytes).Span.StartsWith("machine,position,job,"u8);
            }

            using var workbook = WorkbookReader.Open(bytes);
            return workbook.Sheets is [{ Name: "Front" }, { Name: "Plan" }, ..];
        }
        catch (InputException)
        {
            return false;
        }
    }
}
