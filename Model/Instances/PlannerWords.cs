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
            var quoted => quoted,
        });
        var (owner, fields) = Owned().Match(place) is { Success: true, Groups: var parts }
            ? (Owner(instance, parts[1].Value, int.Parse(parts[2].ValueSpan, CultureInfo.InvariantCulture)), parts[3].Value)
            : (null, place);
        var column = string.Join(' ', Word().Matches(fields).Select(word => word.Value.ToLowerInvariant()));
        var where = owner is null ? column : column.Length == 0 ? owner : $"{owner}, {column}";
        var namesItself = owner is not null && problem.StartsWith(owner, StringComparison.Ordinal);
        return new(namesItself ? problem : $"{where}: {problem}", fault);
    }

    private static string Owner(Instance instance, string list, int index) =>
        list == "jobs" ? $"job \"{instance.Jobs[index].Id}\"" : $"machine \"{instance.Machines[index].Id}\"";

    [GeneratedRegex(@"^(jobs|machines)\[([0-9]+)\](.*)")]
    private static partial Regex Owned();

    [GeneratedRegex("[A-Z]?[a-z]+")]
    private static partial Regex Word();

    /// <summary>What stands in quotes is the user's own, and is matched so that it stays.</summary>
    [GeneratedRegex(@"""[^""]*""|(Set )?canPause|breaks\.after")]
    private static partial Regex FieldOrQuote();
}
