namespace OrleansSched.Grains;

/// <summary>
/// Carries a search's discoveries to the archive. The archive stores only when asked, so if it restarts between an offer and
/// the request to store, the offer is made again.
/// </summary>
internal sealed class ArchiveFeed(IArchiveGrain archive, Goal goal, long finder)
{
    /// <summary>
    /// The most schedules in a preview. Most discoveries are soon beaten, and recomputing them all would cost the search.
    /// </summary>
    private const int PreviewSize = 30;

    /// <summary>Small messages keep the archive quick to answer.</summary>
    private const int MessageSize = 250;

    private readonly Front unsaved = new(goal);
    private readonly List<Solution> unseen = [];

    public void Add(IEnumerable<Solution> discoveries) => unseen.AddRange(discoveries.Where(unsaved.Add));

    /// <summary>Offers an even spread of what is new, for those who watch the run.</summary>
    public Task Preview()
    {
        var spread = Thinning.Evenly([.. unseen.Where(unsaved.Holds)], PreviewSize);
        unseen.Clear();
        return spread.Count == 0 ? Task.CompletedTask : archive.Offer(Elite.From(spread), finder);
    }

    /// <summary>Returns once every discovery is in storage, or covered by one that is.</summary>
    public async Task Secure()
    {
        while (unsaved.Solutions.Count > 0)
        {
            var activations = new HashSet<Guid>();
            foreach (var part in Elite.From(unsaved.Solutions).Chunk(MessageSize))
            {
                activations.Add(await archive.Offer(part, finder));
            }

            if (activations.SetEquals([await archive.Save()]))
            {
                unsaved.Reset([]);
                unseen.Clear();
            }
        }
    }
}
