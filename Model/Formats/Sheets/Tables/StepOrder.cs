using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>
/// The order of a job's steps: by the column "sequence"; else by their numbers, if they are all whole numbers; else as listed.
/// Exports are often sorted by machine, so the order of the rows is trusted last.
/// </summary>
internal static partial class StepOrder
{
    /// <summary>Whether the names alone put a route into this order, however its rows are sorted.</summary>
    public static bool FollowsFromNames(IReadOnlyList<RouteStep> steps)
    {
        var numbers = steps.Select(step => WholeNumber(step.Id ?? "")).ToList();
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
    }

    public static List<SheetRow> Sorted(Table table, List<SheetRow> rows)
    {
        var column = rows.Exists(row => !table.At(row, Columns.Sequence).IsEmpty) ? Columns.Sequence : Columns.Step;
        var fields = rows.ConvertAll(row => table.At(row, column));
        var numbers = fields.ConvertAll(field => column == Columns.Sequence
            ? field.Required("Number every step of the job, or none.").Number()
            : WholeNumber(field.Cell.Text));
        if (numbers.Contains(null))
        {
            CheckListedOrder(column == Columns.Step ? fields : []);
            return rows;
        }

        var order = Enumerable.Range(0, rows.Count).OrderBy(i => numbers[i]).ToList();
        foreach (var (earlier, later) in order.Zip(order.Skip(1)))
        {
            var field = fields[later];
            if (numbers[earlier] == numbers[later])
            {
                field.Fault(StepsSheet.Repeats(field, rows[earlier]));
            }
            else if (later < earlier)
            {
                field.Reading.Note(field.Say("the steps are taken in the order of their numbers, not of their rows."), "order");
            }
        }

        return order.ConvertAll(i => rows[i]);
    }

    /// <summary>"Op 20" above "Op 10" may be a sorted export, and "8 mm drill" above "5 mm drill" may be meant.</summary>
    private static void CheckListedOrder(List<Field> names)
    {
        var numbered = names.Select(name => (Name: name, Parts: Numbered().Match(Spelling.Lower(name.Cell.Text)).Groups))
            .Where(one => one.Parts[0].Success);
        foreach (var alike in numbered.GroupBy(one => one.Parts["word"].Value.Trim()))
        {
            var falling = alike.Zip(alike.Skip(1)).Where(pair => Rank(pair.Second.Parts) < Rank(pair.First.Parts));
            foreach (var (above, below) in falling)
            {
                below.Name.Fault(
                    $"{below.Name.Quoted} stands below {above.Name.Quoted}, so the order of the steps is in doubt. "
                    + "Sort the rows, or number them in a column \"sequence\".",
                    "step order");
            }
        }

        static Version Rank(GroupCollection parts) =>
            new(WholeNumber(parts["major"].Value) ?? 0, WholeNumber(parts["minor"].Value) ?? 0);
    }

    /// <summary>Some exports write 10 as 10.0.</summary>
    private static int? WholeNumber(string text)
    {
        var digits = text is [.. var whole, '.' or ',', '0'] ? whole : text;
        return int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    [GeneratedRegex("^(?<word>[^0-9]*)(?<major>[0-9]+)(?:[.,-](?<minor>[0-9]+))?")]
    private static partial Regex Numbered();
}
