namespace OrleansSched.Search.Runs;

/// <summary>How the islands of a stage exchange elites.</summary>
/// <param name="Topology">Who sends to whom.</param>
/// <param name="Interval">An island sends after every so many epochs.</param>
/// <param name="Migrants">The most schedules in one message.</param>
/// <param name="Selection">Which schedules it sends.</param>
internal sealed record Migration(Topology Topology, int Interval, int Migrants, MigrantSelection Selection)
{
    /// <summary>Independent islands.</summary>
    public static Migration None { get; } = new(Topology.None, 1, 1, MigrantSelection.Best);

    /// <summary>Whether islands send at the end of this epoch, counted from 0.</summary>
    public bool SendsAfter(long epoch) => epoch >= 0 && (epoch + 1) % Interval == 0;

    /// <summary>The schedules to send, from an island's front and those of them that it found in its last epoch.</summary>
    public IReadOnlyList<Solution> Select(IReadOnlyList<Solution> front, IReadOnlyList<Solution> fresh) =>
        Thinning.Evenly(Selection == MigrantSelection.Fresh && Interval == 1 ? fresh : front, Migrants);
}

/// <summary>Which schedules an island sends.</summary>
internal enum MigrantSelection
{
    /// <summary>An even spread of its front.</summary>
    Best,

    /// <summary>An even spread of what it has just found; of its front if it does not send after every epoch.</summary>
    Fresh,
}
