using Microsoft.VisualBasic.FileIO;
using OrleansSched.Model.Sheets;

namespace OrleansSched.Model;

/// <summary>One line of a planner's list.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Machine">
/// The machine's id. On a route it takes every step that it can run. Without one, an operation goes where it ends first.
/// </param>
public sealed record PlannedJob(string Job, string? Machine = null);

/// <summary>The order in which a planner would run the jobs, for <see cref="ScheduleReview"/> to score.</summary>
public static class JobOrder
{
    /// <summary>The jobs by due date or deadline, then by release, then as listed. Those with neither come last.</summary>
    public static IReadOnlyList<PlannedJob> ByDueDate(Instance instance)
    {
        ArgumentNullException.ThrowIfNull(instance);
        return
        [
            .. instance.Jobs.OrderBy(job => Math.Min(job.Due ?? decimal.MaxValue, job.Deadline ?? decimal.MaxValue))
            .ThenBy(job => job.Release).Select(job => new PlannedJob(job.Id)),
        ];
    }

    /// <summary>Reads a text or CSV file, as <see cref="Parse"/> does.</summary>
    /// <exception cref="InputException">The file cannot be read, or is no list of jobs.</exception>
    public static IReadOnlyList<PlannedJob> Load(string path, Instance instance) =>
        InputFile.Blaming(path, () =>
        {
            // A wrong guess at a legacy code page shows as an id that the instance lacks.
            var utf8 = InputFile.Checked(CodePages.ToUtf8(InputFile.Narrow(InputFile.Bytes(path)), null, _ => { }));
            return Parse(System.Text.Encoding.UTF8.GetString(utf8.Span), instance);
        });

    /// <summary>
    /// Reads one line of job ids, or a job on each line with, optionally, its machine beside it. Commas, semicolons or tabs
    /// separate the cells. A header that names the columns <c>job</c> and <c>machine</c> lets them stand anywhere among others.
    /// </summary>
    /// <param name="text">The list.</param>
    /// <param name="instance">The instance, whose ids tell a job from a header.</param>
    /// <exception cref="InputException">The text is no list of jobs.</exception>
    public static IReadOnlyList<PlannedJob> Parse(string text, Instance instance)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(instance);
        var rows = Rows(text, instance);
        if (rows is [var only] && instance.Jobs.Count > 1)
        {
            return [.. only.Where(cell => cell.Length > 0).Select(id => new PlannedJob(id))];
        }

        bool IsJob(string cell) => instance.Jobs.Any(job => job.Id == cell);
        var header = rows.TakeWhile(row => !row.Any(IsJob)).ToList().FindLastIndex(row => Column(row, Columns.Job) >= 0);
        var (job, machine) = header < 0 ? (0, 1) : (Column(rows[header], Columns.Job), Column(rows[header], Columns.Machine));
        if (header >= 0 && machine >= 0 && ColumnAliases.Parse(rows[header][machine]).Key != Columns.Machine.Title
            && !rows.Exists(row => instance.Machines.Any(known => known.Id == row.ElementAtOrDefault(machine))))
        {
            // "Resource" may be the operator.
            machine = -1;
        }

        if (machine < 0 && instance is { Shop: ShopKind.Parallel or ShopKind.Job, Machines.Count: > 1 })
        {
            CheckNoMachines(rows[header], rows[(header + 1)..], job, instance);
        }

        // In a plan that was written as CSV, the front follows the operations.
        var listed = rows.Skip(header + 1).TakeWhile(row => header < 0 || row[0] != "schedule" || row.Any(IsJob));
        if (instance.Shop == ShopKind.Flow && header >= 0 && machine >= 0)
        {
            // Such a plan lists the one order once for each machine.
            listed = listed.GroupBy(row => row.ElementAtOrDefault(machine)).FirstOrDefault() ?? listed;
            machine = -1;
        }

        return
        [
            .. listed.Select(row => new PlannedJob(
                row.ElementAtOrDefault(job) ?? "", row.ElementAtOrDefault(machine) is { Length: > 0 } id ? id : null)),
        ];
    }

    private static int Column(string[] row, ColumnAliases aliases) => row.Index()
        .Select(cell => (cell.Index, Rank: aliases.Rank(ColumnAliases.Parse(cell.Item)))).Where(cell => cell.Rank is not null)
        .OrderBy(cell => cell.Rank).Select(cell => cell.Index).FirstOrDefault(-1);

    /// <summary>Machines under an unknown heading would be passed over. A column of numbers may be anything else.</summary>
    private static void CheckNoMachines(string[] header, List<string[]> rows, int job, Instance instance)
    {
        var ids = instance.Machines.Select(machine => machine.Id).ToHashSet();
        foreach (var (column, heading) in header.Index().Where(cell => cell.Index != job))
        {
            var cells = rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0).ToList();
            if (cells.TrueForAll(ids.Contains) && cells.Exists(cell => !cell.All(char.IsAsciiDigit)))
            {
                throw InputException.At($"column \"{heading}\"", $"it names machines. Head it \"machine\", or remove it.");
            }
        }
    }

    private static List<string[]> Rows(string text, Instance instance)
    {
        // A separator that stands in an id is more likely part of that id, unless it is the only one about.
        var separator = "\t;,".Where(text.Contains).OrderBy(mark => instance.Jobs.Any(job => job.Id.Contains(mark)))
            .FirstOrDefault(',');
        var ids = instance.Jobs.Select(job => job.Id).ToHashSet();
        var lines = text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (lines.All(ids.Contains))
        {
            return [.. lines.Select(id => new[] { id })];
        }

        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [separator.ToString()] };
        var rows = new List<string[]>();
        try
        {
            while (parser.ReadFields() is { } cells)
            {
                rows.Add(cells);
            }
        }
        catch (MalformedLineException fault)
        {
            throw InputException.At($"line {fault.LineNumber}", $"a quotation mark has no partner. Close it, or remove it.");
        }

        return rows.FindAll(row => row.Any(cell => cell.Length > 0));
    }
}
