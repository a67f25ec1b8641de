using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>
/// The cluster's one list of runs. It admits them in the order of their arrival, and keeps waking those that hold a place.
/// Only a run itself enrols and leaves, so the calls about one run cannot overtake each other.
/// </summary>
[Alias("Registry")]
internal interface IRegistryGrain : IGrainWithStringKey
{
    /// <summary>Whether the queue has room for another run.</summary>
    [Alias("HasRoom")]
    Task<bool> HasRoom();

    /// <summary>Lists a run; a repeat changes nothing. Null if the queue is full.</summary>
    [Alias("Enrol")]
    Task<Admission?> Enrol(string run);

    /// <summary>Gives back the place of a run that has ended.</summary>
    [Alias("Leave")]
    Task Leave(string run);

    /// <summary>Takes a run off the list. Its number is not needed while it is enrolled.</summary>
    [Alias("Forget")]
    Task Forget(string run, long? number);

    /// <summary>The newest runs whose numbers are below <paramref name="before"/>.</summary>
    [Alias("List")]
    Task<Listing[]> List(long before, int limit);

    /// <summary>Makes sure of the reminder that wakes the runs after a failure. A durable node calls this as it starts.</summary>
    [Alias("Keep")]
    Task Keep();
}

/// <summary>A run's place in the registry.</summary>
/// <param name="Number">Its number, in the order of arrival.</param>
/// <param name="MayStart">Whether it need not queue.</param>
[GenerateSerializer, Immutable, Alias("Admission")]
internal sealed record Admission([property: Id(0)] long Number, [property: Id(1)] bool MayStart);

/// <summary>A line of the list of runs.</summary>
[GenerateSerializer, Immutable, Alias("Listing"), MessagePackObject]
internal sealed record Listing([property: Id(0), Key(0)] string Run, [property: Id(1), Key(1)] long Number);
