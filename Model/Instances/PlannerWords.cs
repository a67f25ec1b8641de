using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansSched.Model;

/// <summary>Retells a fault at a place in JSON with the ids and the column names that a spreadsheet shows.</summary>
internal static partial class PlannerWords
{
    public static InputException Retell(InputException fault, Instance instance)
    {
        var place = fault.Place!;
        var problem = FieldOrQuote().Replace(fault.Message[(place.Length + 2)..], word => word.Value switch
        {
            "Set canPause" => "Write yes in a column \"can pause\"",
            "canPause" => "the column \"can pause\"",
            "breaks.after" => "\"break after\"",
            "Move the deadline" => "Move the hard deadline",
            var quoted => quoted,
        });
        var parts = Owned().Match(place).Groups;
        var owner = parts[0].Success ? Owner(instance, parts) : null;
        var column = Column(parts[0].Success ? parts["fields"].Value : place);
        var where = owner is null ? column : column.Length == 0 ? owner : $"{owner}, {column}";
        var namesItself = owner is not null && problem.StartsWith(owner, StringComparison.Ordinal);
        return new(namesItself ? problem : $"{where}: {problem}", fault);
    }

    private static string Owner(Instance instance, GroupCollection parts)
    {
        var index = int.Parse(parts["index"].ValueSpan, CultureInfo.InvariantCulture);
        return parts["list"].Value switch
        {
            "machines" => $"machine \"{instance.Machines[index].Id}\"",
            "resources" => $"resource \"{instance.Resources[index].Id}\"",
            _ when parts["step"].Success =>
                new OperationSpec(instance, index, int.Parse(parts["step"].ValueSpan, CultureInfo.InvariantCulture)).Name,
            _ => $"job \"{instance.Jobs[index].Id}\"",
        };
    }

    private static string Column(string fields) =>
        string.Join(' ', Word().Matches(fields).Select(word => word.Value.ToLowerInvariant())) switch
        {
            "deadline" => "hard deadline",
            "needs units" or "needs resource" => "needs",
            "id" => "",
            var words => words,
        };

    [GeneratedRegex(@"^(?<list>jobs|machines|resources)\[(?<index>[0-9]+)\](?:\.steps\[(?<step>[0-9]+)\])?(?<fields>.*)")]
    private static partial Regex Owned();

    [GeneratedRegex("[A-Z]?[a-z]+")]
    private static partial Regex Word();

    /// <summary>What stands in quotes is the user's own, and is matched so that it stays.</summary>
    [GeneratedRegex(@"""[^""]*""|(Set )?canPause|breaks\.after|Move the deadline")]
    private static partial Regex FieldOrQuote();
}
