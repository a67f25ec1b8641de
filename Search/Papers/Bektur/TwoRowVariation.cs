using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;

namespace OrleansSched.Search.Papers;

/// <summary>
/// Bektur's section 4.2. The chromosome is a row of jobs under a row of speeds, so a speed belongs to a position.
/// </summary>
internal sealed class TwoRowVariation(SearchContext context) : IVariation
{
    private readonly int jobs = context.Shop.JobCount;
    private readonly int levelCount = context.Shop.Machines[0].LevelCount;
    private readonly SpeedLadder ladder = SpeedLadder.Of(context.Problem);
    private readonly Decoder? fitCheck = context.Shop.HasOverlongBlocks ? new(context.Problem) : null;

    /// <summary>The keeper's speeds from one cut on and its jobs up to another; the rest come from the other parent.</summary>
    public static Chromosome Child(Chromosome keeper, Chromosome other, int speedCut, int jobCut)
    {
        var order = Crossovers.Order(keeper.Genes, other.Genes, ..jobCut);
        var levels = new int[order.Length];
        for (var at = 0; at < order.Length; at++)
        {
            var source = at < speedCut ? other : keeper;
            levels[order[at]] = source.Levels[source.Genes[at]];
        }

        return new Chromosome(order, levels);
    }

    public Chromosome Founder(int index) =>
        new(context.Rng.Permutation(jobs), [.. Enumerable.Range(0, jobs).Select(_ => context.Rng.Next(levelCount))]);

    public (Chromosome, Chromosome) Cross(Chromosome mother, Chromosome father) =>
        (WithSlowTail(Child(mother, father, Cut(), Cut())), WithSlowTail(Child(father, mother, Cut(), Cut())));

    public Chromosome Mutate(Chromosome chromosome)
    {
        int[] levels = [.. chromosome.Levels];
        var job = context.Rng.Next(jobs);
        levels[job] = (levels[job] + context.Rng.Between(1, levelCount - 1)) % levelCount;
        return chromosome with { Levels = levels };
    }

    private int Cut() => context.Rng.Between(1, jobs);

    /// <summary>The tardy jobs at the end of the order stay tardy at any speed, so they get the cheapest.</summary>
    private Chromosome WithSlowTail(Chromosome child)
    {
        fitCheck?.Load(child);
        if (fitCheck?.Working.IsFeasible != false)
        {
            var tail = Array.FindLastIndex(ladder.Slacks(child.Genes, child.Levels), slack => slack >= 0) + 1;
            ladder.SlowFully(child.Genes.AsSpan(tail), child.Levels);
        }

        return child;
    }
}
