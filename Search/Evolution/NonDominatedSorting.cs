namespace OrleansSched.Search.Evolution;

/// <summary>Deb's fronts: each holds those whom only members of earlier fronts dominate. Fewer faults dominate more.</summary>
internal static class NonDominatedSorting
{
    /// <summary>
    /// The members' indices, front by front. With <paramref name="demotesTwins"/>, one dominates its later twins.
    /// </summary>
    public static List<List<int>> Fronts(List<Individual> members, Goal goal, bool demotesTwins = false)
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
                if (other.Faults < member.Faults || goal.Covers(other.Values, member.Values))
                {
                    // Whatever dominates a member dominates its twin, so a front with a twin has no true dominator.
                    return demotesTwins || !other.IsTwinOf(member);
                }
            }

            return false;
        }
    }
}
