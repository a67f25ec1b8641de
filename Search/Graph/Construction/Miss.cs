namespace OrleansSched.Search.Graph;

internal enum HardRule
{
    Deadline,
    Pin,

    /// <summary>A block must fit into a working period.</summary>
    Fit,
    Changeover,
}

/// <summary>A hard rule that an operation breaks.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Operation">The operation.</param>
/// <param name="Detail">The ticks by which it misses; for a changeover, the operation that it follows.</param>
internal readonly record struct Miss(HardRule Rule, int Operation, long Detail)
{
    private const int Width = 3;
    private const int MostNamed = 10;

    /// <summary>A sentence on the nearest of the schedules that some searches have reported; none if there are none.</summary>
    public static string[] Describe(ScaledShop shop, IEnumerable<long[]> findings)
    {
        var misses = findings.Where(numbers => numbers.Length > 1).MinBy(numbers => numbers[0])?.Skip(1).Chunk(Width)
            .Select(numbers => new Miss((HardRule)numbers[0], (int)numbers[1], numbers[2]))
            .OrderBy(miss => (miss.Rule, -miss.Detail)).ToList() ?? [];
        var more = misses.Count > MostNamed ? $"; and {misses.Count - MostNamed} more" : "";
        var named = string.Join("; ", misses.Take(MostNamed).Select(miss => miss.Describe(shop)));
        return misses.Count == 0 ? [] : [$"In the nearest schedule, {named}{more}."];
    }

    public long[] ToNumbers() => [(long)Rule, Operation, Detail];

    private string Describe(ScaledShop shop)
    {
        var spec = shop.Operations.Spec(Operation);
        return Rule switch
        {
            HardRule.Deadline => $"job \"{spec.Job.Id}\" misses its deadline by {shop.DescribeLength(Detail)}",
            HardRule.Pin => $"{spec.Name} misses its pinned start by {shop.DescribeLength(Detail)}",
            HardRule.Fit => $"{spec.Name} with its setup fits between no two breaks",
            _ => $"{spec.Name} follows {shop.Operations.Spec((int)Detail).Name}, which is forbidden",
        };
    }
}
