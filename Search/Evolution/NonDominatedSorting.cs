namespace OrleansSched.Search.Evolution;

/// <summary>
/// Deb's fronts: each holds those whom only members of earlier fronts dominate. By constrained domination, a member with fewer
/// violations dominates one with more.
/// </summary>
internal static class NonDominatedSorting
{
    /// <summary>
    /// The members' indices, front by front. With <paramref name="demotesDuplicates"/>, one dominates its later duplicates.
    /// </summary>
    public static List<List<int>> Fronts(List<Individual> members, Goal goal, bool demotesDuplicates = false)
    {
        // In this order a member's dominators are all placed before it, so it belongs to the first front without one.
        List<List<int>> fronts = [];
        foreach (var i in Enumerable.Range(0, members.Count).OrderBy(i => members[i], Individual.OrderBy(goal)))
        {
            var rank = 0;
            while (rank < fronts.Count && Dominates(fronts[rank], members[i]))
            {
                rank++;
            }

            if (rank == fronts.Count)
            {
                fronts.Add([]);
            }

            fronts[rank].Add(i);
        }

        return fronts;

        bool Dominates(List<int> front, Individual member)
        {
            for (var k = front.Count - 1; k >= 0; k--)
            {
                var other = members[front[k]];
                if (other.Violations < member.Violations || goal.Covers(other.Values, member.Values))
                {
                    // Whatever dominates a member dominates its duplicate, so a front with a duplicate has no true dominator.
                    return demotesDuplicates || !other.IsDuplicateOf(member);
                }
            }

            return false;
        }
    }
}
