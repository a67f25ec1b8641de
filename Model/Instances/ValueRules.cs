namespace OrleansSched.Model;

/// <summary>Checks of names, lists and signs, which all parts of an instance share.</summary>
internal static class ValueRules
{
    public static void CheckNames(string list, IReadOnlyList<string> names, string field)
    {
        if (names.Count == 0)
        {
            throw InputException.At(list, $"the list is empty. Give at least one.");
        }

        var seen = new Dictionary<string, int>();
        for (var i = 0; i < names.Count; i++)
        {
            if (string.IsNullOrWhiteSpace(names[i]))
            {
                throw InputException.At($"{list}[{i}]{field}", $"the name is empty. Give it one.");
            }

            if (!seen.TryAdd(names[i], i))
            {
                throw InputException.At(
                    $"{list}[{i}]{field}", $"\"{names[i]}\" repeats {list}[{seen[names[i]]}]. Rename or remove one of them.");
            }
        }
    }

    public static void CheckCount<T>(string place, OneOrEach<T> entry, int count, string unit)
    {
        if (entry.IsList && entry.Values.Count != count)
        {
            throw InputException.At(
                place, $"the list has {entry.Values.Count} entries. Give one number, or {count}: one for each {unit}.");
        }
    }

    public static void CheckList(string place, IReadOnlyList<decimal> values, int count, string unit)
    {
        if (values.Count != count)
        {
            throw InputException.At(place, $"the list has {values.Count} entries. Give {count}: one for each {unit}.");
        }

        foreach (var (i, value) in values.Index().Where(entry => entry.Item < 0))
        {
            NotNegative($"{place}[{i}]", value);
        }
    }

    /// <summary>With a clock there is a time before the plan, in which an order may already have been due.</summary>
    public static void NotBeforeThePlan(Instance instance, string place, decimal? time) =>
        NotNegative(place, instance.Clock is null ? time : null);

    public static void NotNegative(string place, decimal? value)
    {
        if (value < 0)
        {
            throw InputException.At(place, $"{value} is negative. Use 0 or more.");
        }
    }
}
