using OrleansSched.Search.Core;

namespace OrleansSched.Search.Runs;

/// <summary>Which islands send to which.</summary>
internal enum Topology
{
    /// <summary>None to any.</summary>
    None,

    /// <summary>Each to the next.</summary>
    Ring,

    /// <summary>Each to all.</summary>
    Full,

    /// <summary>Each to the one a random number of places on, drawn anew for every epoch.</summary>
    Random,
}

/// <summary>One island's neighbours. Sender and receiver work them out alike, from the seed and the epoch.</summary>
/// <param name="Topology">The shape.</param>
/// <param name="Island">The island, from 0.</param>
/// <param name="Count">The number of islands.</param>
/// <param name="Seed">The run's seed.</param>
internal sealed record Neighbours(Topology Topology, int Island, int Count, long Seed)
{
    /// <summary>Every island that this one may ever send to.</summary>
    public IEnumerable<int> Audience =>
        Topology == Topology.Random ? (this with { Topology = Topology.Full }).Receivers(0) : Receivers(0);

    /// <summary>The islands that this one sends to after an epoch.</summary>
    public IEnumerable<int> Receivers(long epoch) => Offsets(epoch).Select(offset => (Island + offset) % Count);

    /// <summary>The islands that send to this one after an epoch.</summary>
    public IEnumerable<int> Senders(long epoch) => Offsets(epoch).Select(offset => (Island + Count - offset) % Count);

    private IEnumerable<int> Offsets(long epoch) => Count < 2 ? [] : Topology switch
    {
        Topology.Ring => [1],
        Topology.Full => Enumerable.Range(1, Count - 1),
        Topology.Random => [new Rng(Seed, ~epoch).Between(1, Count - 1)],
        _ => [],
    };
}
