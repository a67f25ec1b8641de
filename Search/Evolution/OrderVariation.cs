using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>Varies only the permutation. Every machine runs at its top speed.</summary>
internal sealed class OrderVariation(SearchContext context, Crossover crossover, Mutation mutation) : IVariation
{
    /// <summary>Rules that give the first founders. The others are random.</summary>
    public IReadOnlyList<Func<LineShop, Rng, int[]>> Seeds { get; init; } = [];

    public Chromosome Founder(int index) => new(
        index < Seeds.Count
            ? Seeds[index](context.LineShop, context.Rng)
            : context.Rng.Permutation(Chromosome.GeneCount(context.LineShop)),
        []);

    public (Chromosome, Chromosome) Cross(Chromosome mother, Chromosome father)
    {
        var (first, second) = crossover(mother.Genes, father.Genes, context.Rng);
        return (new(first, []), new(second, []));
    }

    public Chromosome Mutate(Chromosome chromosome)
    {
        int[] genes = [.. chromosome.Genes];
        mutation(genes, context.Rng);
        return new(genes, []);
    }
}
