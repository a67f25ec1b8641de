using OrleansSched.Search.Core;

namespace OrleansSched.Search.Evolution;

/// <summary>Varies every decision of any shop: the order, the machines and the speeds.</summary>
internal sealed class GeneralVariation(SearchContext context) : IVariation
{
    /// <summary>The share of mutations that change a speed, where there is a choice. The others change the permutation.</summary>
    private const double SpeedShare = 0.4;

    /// <summary>Of those others, the insertions, which keep the relative order of all other jobs. The rest swap.</summary>
    private const double InsertionShare = 0.6;

    private readonly Rng rng = context.Rng;
    private readonly int operations = context.Shop.HasSpeedChoice ? context.Shop.JobCount * context.LineShop.StageCount : 0;
    private readonly int levelCount = context.Shop.Machines.Max(machine => machine.LevelCount);

    /// <summary>
    /// A random order, cut into lines of equal length. Some founders have one speed throughout, to span the front.
    /// </summary>
    public Chromosome Founder(int index)
    {
        var jobs = context.Shop.JobCount;
        var lines = context.LineShop.LineCount;
        List<int> genes = [.. rng.Permutation(jobs)];
        for (var line = lines - 1; line > 0; line--)
        {
            genes.Insert((int)((long)line * jobs / lines), jobs + line - 1);
        }

        var levels = Enumerable.Range(0, operations).Select(_ => index < levelCount ? index : rng.Next(levelCount));
        return new([.. genes], [.. levels]);
    }

    /// <summary>PMX on the permutation, and uniform crossover on the speeds.</summary>
    public (Chromosome, Chromosome) Cross(Chromosome mother, Chromosome father)
    {
        var (first, second) = Crossovers.PartiallyMapped(mother.Genes, father.Genes, rng);
        int[] firstLevels = [.. mother.Levels], secondLevels = [.. father.Levels];
        for (var operation = 0; operation < operations; operation++)
        {
            if (rng.Chance(0.5))
            {
                (firstLevels[operation], secondLevels[operation]) = (secondLevels[operation], firstLevels[operation]);
            }
        }

        return (new(first, firstLevels), new(second, secondLevels));
    }

    public Chromosome Mutate(Chromosome chromosome)
    {
        if (operations > 0 && rng.Chance(SpeedShare))
        {
            int[] levels = [.. chromosome.Levels];
            levels[rng.Next(operations)] += rng.Between(1, levelCount - 1);
            return chromosome with { Levels = levels };
        }

        int[] genes = [.. chromosome.Genes];
        Mutation mutation = rng.Chance(InsertionShare) ? Mutations.Insert : Mutations.Swap;
        mutation(genes, rng);
        return chromosome with { Genes = genes };
    }
}
