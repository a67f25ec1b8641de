using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>A schedule of any shop as genes. The arrays are shared, never changed.</summary>
/// <param name="Genes">A permutation of the jobs and, numbered after them, one separator between every two lines.</param>
/// <param name="Levels">Each operation's speed level, indexed as in a draft. If there is none, the top speed.</param>
internal sealed record Chromosome(int[] Genes, int[] Levels)
{
    public static int GeneCount(LineShop shop) => shop.JobCount + shop.LineCount - 1;
}

/// <summary>A priced chromosome.</summary>
/// <param name="Chromosome">The decisions.</param>
/// <param name="Values">The objectives.</param>
/// <param name="Faults">The blocks that fit between no two breaks; 0 if it is feasible.</param>
internal sealed record Individual(Chromosome Chromosome, long[] Values, long Faults)
{
    private static readonly Individual Blank = new(new([], []), [], 0);

    /// <summary>
    /// A total order: the more feasible first, then the better by the goal. Nobody comes before one who dominates it.
    /// </summary>
    public static Comparer<Individual> OrderBy(Goal goal) => Comparer<Individual>.Create(
        (a, b) => a.Faults != b.Faults ? a.Faults.CompareTo(b.Faults) : goal.Compare(a.Values, b.Values));

    public static void Persist(StateSerializer serializer, List<Individual> individuals) => serializer.Sync(individuals, (ref Individual individual) =>
    {
        var ((genes, levels), values, faults) = individual ?? Blank;
        serializer.Sync(ref genes);
        serializer.Sync(ref levels);
        serializer.Sync(ref values);
        individual = new(new(genes, levels), values, serializer.Pass(faults));
    });

    public bool IsTwinOf(Individual other) => Faults == other.Faults && Values.AsSpan().SequenceEqual(other.Values);
}
