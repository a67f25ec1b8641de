using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;

namespace OrleansSched.Search.Evolution;

/// <summary>How a population makes its next generation.</summary>
/// <param name="Variation">The founders, the crossover and the mutation.</param>
/// <param name="Size">The number of individuals.</param>
/// <param name="CrossoverRate">The chance that a pair is crossed, not copied.</param>
/// <param name="MutationRate">The chance that a child is mutated.</param>
internal sealed record Breeding(IVariation Variation, int Size, double CrossoverRate, double MutationRate)
{
    /// <summary>Whether a child has the mutation rate's chance once for each of its genes.</summary>
    public bool MutatesPerGene { get; init; }

    public Selection Selection { get; init; } = Selections.Tournament(2);

    /// <summary>Without a budget, the search stops after so many generations.</summary>
    public long Generations { get; init; } = long.MaxValue;

    /// <summary>Local search on each new child. It must leave it complete and evaluated, and spend what it prices.</summary>
    public Action<WorkingSchedule, EpochBudget>? Improve { get; init; }

    /// <summary>The kernel of the child's working schedule, if the improvement needs its own criteria.</summary>
    public LineKernel? Kernel { get; init; }
}
