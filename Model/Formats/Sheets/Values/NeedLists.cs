using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>Needs in a cell, both ways: <c>Mould 7; 2 x Operator; Setter (setup)</c>.</summary>
internal static partial class NeedLists
{
    private const string DuringSetup = " (setup)";

    /// <summary>The needs in a cell, which are held <paramref name="during"/> unless an item says "(setup)".</summary>
    public static List<ResourceNeed> Needs(this in Field field, Labels resources, HeldDuring during)
    {
        var needs = new List<ResourceNeed>();
        foreach (var item in field.Items(resources))
        {
            var isBareName = !NameLists.IsQuoted(item) && resources.Find(item) is not null;
            var parts = (isBareName ? Match.Empty : CountNameAndSetup().Match(item)).Groups;
            var name = field.WithName(parts["name"].Success ? parts["name"].Value : item);
            if (resources.All.Count == 0)
            {
                name.Fault($"there is no resource {name.Quoted}. List it in a sheet \"Resources\".", "no resources");
            }
            else if (name.Among(resources, "resource") is { } r)
            {
                var units = parts["count"].Success ? int.Parse(parts["count"].ValueSpan, CultureInfo.InvariantCulture) : 1;
                needs.Add(new(resources.All[r], units, parts["setup"].Success ? HeldDuring.Setup : during));
            }
        }

        return needs;
    }

    /// <summary>
    /// The cell "needs", or with <paramref name="ofSetup"/> the cell "setup needs". That one takes only the needs at the end of
    /// the list, so that the two are read back in the same order.
    /// </summary>
    public static string? Text(IReadOnlyList<ResourceNeed> needs, Labels resources, bool ofSetup)
    {
        var split = needs.Count - needs.Reverse().TakeWhile(need => need.During == HeldDuring.Setup).Count();
        var items = (ofSetup ? needs.Skip(split) : needs.Take(split)).Select(need => (
            need.Units == 1 ? "" : FormattableString.Invariant($"{need.Units} x "),
            need.Resource,
            need.During == HeldDuring.Setup && !ofSetup ? DuringSetup : ""));
        return NameLists.Text([.. items], resources);
    }

    [GeneratedRegex(
        @"^(?:(?<count>[0-9]{1,6}) ?(?:[xX] |[×*] ?))?(?<name>.+?)(?<setup> ?\((?i:setup)\))?\z", RegexOptions.Singleline)]
    private static partial Regex CountNameAndSetup();
}
