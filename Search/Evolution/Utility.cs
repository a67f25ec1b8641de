namespace OrleansSched.Search.Evolution;

/// <summary>A GA's one number for several objectives: their weighted sum, or the rank in the lexicographic mode.</summary>
/// <param name="problem">The problem.</param>
/// <param name="weights">One for each objective.</param>
/// <param name="isNormalised">
/// Whether each objective is divided by its sum over the population. If not, it is in the user's units.
/// </param>
internal sealed class Utility(Problem problem, IReadOnlyList<decimal> weights, bool isNormalised)
{
    public double[] Costs(List<Individual> members)
    {
        var costs = problem.Goal.Mode == Mode.Lexicographic ? Ranks(members) : WeightedSums(members);
        var penalty = costs.Max() + 1;
        for (var i = 0; i < costs.Length; i++)
        {
            costs[i] += members[i].Violations * penalty;
        }

        return costs;
    }

    private double[] WeightedSums(List<Individual> members)
    {
        var sums = new double[members.Count];
        for (var k = 0; k < weights.Count; k++)
        {
            var unit = isNormalised ? Math.Max(1, members.Sum(member => (double)member.Values[k])) : problem.Functions[k].Scale;
            var factor = (double)weights[k] / unit;
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += factor * members[i].Values[k];
            }
        }

        return sums;
    }

    private double[] Ranks(List<Individual> members)
    {
        var ranks = new double[members.Count];
        var rank = 0;
        Individual? previous = null;
        foreach (var (i, member) in members.Index().OrderBy(entry => entry.Item, Individual.OrderBy(problem.Goal)))
        {
            rank += previous?.IsDuplicateOf(member) == true ? 0 : 1;
            ranks[i] = rank;
            previous = member;
        }

        return ranks;
    }
}
