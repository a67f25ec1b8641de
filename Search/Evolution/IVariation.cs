namespace OrleansSched.Search.Evolution;

/// <summary>Where a population's chromosomes come from. It has no state but the search's random generator.</summary>
internal interface IVariation
{
    /// <summary>A member of a first generation, counted from 0.</summary>
    Chromosome Founder(int index);

    (Chromosome First, Chromosome Second) Cross(Chromosome mother, Chromosome father);

    /// <summary>A copy with one change.</summary>
    Chromosome Mutate(Chromosome chromosome);
}
