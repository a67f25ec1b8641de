using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>A <see cref="Solution"/> as it travels and is stored. The arrays are shared with it.</summary>
/// <param name="Values">Its objective values.</param>
/// <param name="Sequences">Its sequences.</param>
/// <param name="Levels">Its speed levels.</param>
/// <param name="Starts">Its starts.</param>
/// <param name="Steps">Its steps.</param>
[GenerateSerializer, Immutable, Alias("Elite"), MessagePackObject]
internal sealed record Elite(
    [property: Id(0), Key(0)] long[] Values,
    [property: Id(1), Key(1)] int[][] Sequences,
    [property: Id(2), Key(2)] int[][]? Levels,
    [property: Id(3), Key(3)] long[][]? Starts,
    [property: Id(4), Key(4)] int[][]? Steps = null)
{
    /// <summary>Solutions as elites.</summary>
    public static Elite[] From(IEnumerable<Solution> solutions) =>
        [.. solutions.Select(each =>
            new Elite(each.Values, each.Schedule.Sequences, each.Schedule.Levels, each.Schedule.Starts, each.Schedule.Steps))];

    /// <summary>Elites as solutions.</summary>
    public static Solution[] ToSolutions(IEnumerable<Elite> elites) =>
        [.. elites.Select(elite =>
            new Solution(elite.Values, new Schedule(elite.Sequences, elite.Levels, elite.Starts) { Steps = elite.Steps }))];
}
