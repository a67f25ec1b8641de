using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>
/// An island's inbox, keyed like the island. It stores nothing: senders keep what they post, and post it again if it is lost.
/// </summary>
[Alias("Migration")]
internal interface IMigrationGrain : IGrainWithStringKey
{
    /// <summary>Takes a message; a repeat changes nothing.</summary>
    [Alias("Post")]
    Task Post(Mail mail);

    /// <summary>Hands over all that has come, without waiting.</summary>
    [Alias("Drain")]
    Task<Mail[]> Drain();

    /// <summary>
    /// Each sender's message of an epoch, or its farewell if it ended before, and forgets earlier ones. If some have not come
    /// within <paramref name="wait"/>, it returns the others.
    /// </summary>
    [Alias("Collect")]
    Task<Mail[]> Collect(long epoch, int[] senders, TimeSpan wait);

    /// <summary>Drops what has come and what will come, because the island has ended before its neighbours.</summary>
    [Alias("Close")]
    Task Close();

    /// <summary>Follows its island to another silo, and arrives empty.</summary>
    [Alias("Move")]
    Task Move();

    /// <summary>Frees the inbox of an island whose stage is over.</summary>
    [Alias("Release")]
    Task Release();
}

/// <summary>A message between islands.</summary>
/// <param name="Sender">The sender's place in the stage.</param>
/// <param name="Epoch">The epoch after which it was sent; in a farewell, the first epoch that the sender did not run.</param>
/// <param name="Migrants">The schedules; null in a farewell.</param>
[GenerateSerializer, Immutable, Alias("Mail"), MessagePackObject]
internal sealed record Mail(
    [property: Id(0), Key(0)] int Sender, [property: Id(1), Key(1)] long Epoch, [property: Id(2), Key(2)] Elite[]? Migrants);
