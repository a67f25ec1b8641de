using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>A schedule of any shop as genes. The arrays are shared, never changed.</summary>
/// <param name="Genes">A permutation of the jobs and, numbered after them, one separator between every two lines.</param>
/// <param name="Levels">Each operation's speed level, as in a working schedule. If empty, the top speed.</param>
internal sealed record Chromosome(int[] Genes, int[] Levels)
{
    public static int GeneCount(LineShop shop) => shop.JobCount + shop.LineCount - 1;
}

/// <summary>A priced chromosome.</summary>
/// <param name="Chromosome">The decisions.</param>
/// <param name="Values">The objectives.</param>
/// <param name="Violations">The operations that fit between no two breaks or miss their pin; 0 if it is feasible.</param>
internal sealed record Individual(Chromosome Chromosome, long[] Values, long Violations)
{
    private static readonly Individual Blank = new(new([], []), [], 0);

    /// <summary>
    /// A total order: the more feasible first, then the better by the goal. Nobody comes before one who dominates it.
    /// </summary>
    public static Comparer<Individual> OrderBy(Goal goal) => Comparer<Individual>.Create(
        (a, b) => a.Violations != b.Violations ? a.Violations.CompareTo(b.Violations) : goal.Compare(a.Values, b.Values));

    public static void Persist(StateSerializer serializer, List<Individual> individuals) =>
        serializer.Sync(individuals, (ref Individual individual) =>
        {
            var ((genes, levels), values, violations) = individual ?? Blank;
            serializer.Sync(ref genes);
            serializer.Sync(ref levels);
            serializer.Sync(ref values);
            individual = new(new(genes, levels), values, serializer.Pass(violations));
        });

    public bool IsDuplicateOf(Individual other) => Violations == other.Violations && Values.AsSpan().SequenceEqual(other.Values);
}
