namespace OrleansSched.Search.Evolution;

/// <summary>Who makes room for immigrants.</summary>
internal static class Replacement
{
    /// <summary>
    /// The costliest members do, but never more than half of them. An immigrant with a member's values stays out, so
    /// that an elite which is sent again and again does not take over.
    /// </summary>
    public static void OfWorst(List<Individual> members, double[] costs, IEnumerable<Individual> immigrants)
    {
        var places = Enumerable.Range(0, members.Count).OrderByDescending(member => costs[member]).Take(members.Count / 2);
        foreach (var (place, immigrant) in places.Zip(immigrants.Where(immigrant => !members.Exists(immigrant.IsDuplicateOf))))
        {
            members[place] = immigrant;
        }
    }
}
