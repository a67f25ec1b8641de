using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>
/// A run's global front, keyed like its working state. It is the same in any order of arrival, and after repeated messages.
/// </summary>
[Alias("Archive")]
internal interface IArchiveGrain : IGrainWithStringKey
{
    /// <summary>
    /// Recomputes and keeps the elites that are new. Returns the id of this activation: until it saves, they are only in its
    /// memory. The finder is a <see cref="SearchId.Number"/>, or -1.
    /// </summary>
    [Alias("Offer")]
    Task<Guid> Offer(Elite[] elites, long finder);

    /// <summary>Stores the front. Returns the id of this activation: what was offered to another one may be lost.</summary>
    [Alias("Save")]
    Task<Guid> Save();

    /// <summary>The front.</summary>
    [Alias("GetContent")]
    Task<ArchiveContent> GetContent();

    /// <summary>The front in brief.</summary>
    [Alias("GetSummary")]
    Task<FrontSummary> GetSummary();

    /// <summary>Deletes the front of a run that has stored its result.</summary>
    [Alias("Release")]
    Task Release();
}

/// <summary>What an archive holds.</summary>
/// <param name="Front">The front.</param>
/// <param name="Mispriced">How many offers the plain evaluator contradicted. Any but 0 is a fault in a search.</param>
/// <param name="Finders">For each schedule of the front, the search that offered it.</param>
[GenerateSerializer, Immutable, Alias("ArchiveContent"), MessagePackObject]
internal sealed record ArchiveContent(
    [property: Id(0), Key(0)] Elite[] Front, [property: Id(1), Key(1)] long Mispriced, [property: Id(2), Key(2)] long[] Finders);

/// <summary>A front in brief.</summary>
/// <param name="Size">Its schedules.</param>
/// <param name="Best">The lowest value of each objective; empty for an empty front.</param>
/// <param name="Points">The values of a sample of its schedules.</param>
/// <param name="Contributions">How many of its schedules each search has found.</param>
[GenerateSerializer, Immutable, Alias("FrontSummary")]
internal sealed record FrontSummary(
    [property: Id(0)] int Size,
    [property: Id(1)] decimal[] Best,
    [property: Id(2)] decimal[][] Points,
    [property: Id(3)] Dictionary<long, int> Contributions)
{
    private const int MostPoints = 200;

    public static FrontSummary Empty { get; } = new(0, [], [], []);

    /// <summary>Sums up a front. This happens several times a second, so the sample is simply evenly spaced by rank.</summary>
    public static FrontSummary Of(Problem problem, IReadOnlyList<Solution> front, Func<Solution, long> finder)
    {
        var count = Math.Min(front.Count, MostPoints);
        var sample = Enumerable.Range(0, count).Select(i => front[(int)((long)i * (front.Count - 1) / Math.Max(1, count - 1))]);
        return count == 0 ? Empty : new(
            front.Count,
            [.. problem.Functions.Select((_, k) => problem.ToValue(k, front.Min(solution => solution.Values[k])))],
            [.. sample.Select(solution => solution.Values.Select((value, k) => problem.ToValue(k, value)).ToArray())],
            front.CountBy(finder).ToDictionary());
    }
}
