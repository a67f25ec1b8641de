namespace OrleansSched.Grains;

/// <summary>The cluster as this silo sees it, and which silo each search belongs on.</summary>
internal sealed class Silos(IClusterMembershipService membership, ILocalSiloDetails local)
{
    public string LocalName => local.Name;

    public int Count => Math.Max(1, Active.Length);

    private SiloAddress[] Active =>
    [
        .. membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress),
    ];

    /// <summary>
    /// Deals a stage's searches round the silos, so that their counts differ by at most one. Each run begins at another silo.
    /// </summary>
    public static SiloAddress Home(SearchId search, IReadOnlyCollection<SiloAddress> silos) =>
        silos.Order().ElementAt((int)((StableHash.ComputeHash(search.Run) + (long)search.Index) % silos.Count));

    public bool IsHomeOf(SearchId search) =>
        Active is var silos && (silos.Length == 0 || Home(search, silos).Equals(local.SiloAddress));
}
