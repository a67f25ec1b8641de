using MessagePack;

namespace OrleansSched.Grains;

/// <summary>A grain's state in storage, with the version of its layout.</summary>
[MessagePackObject]
internal sealed class Stored<T>
    where T : class
{
    [Key(0)]
    public int Version { get; set; } = Stored.Version;

    [Key(1)]
    public T? Value { get; set; }
}

internal static class Stored
{
    public const int Version = 1;

    /// <summary>The stored value, or null if there is none.</summary>
    public static T? Value<T>(this IPersistentState<Stored<T>> storage)
        where T : class => storage.State.Open();

    public static T? Open<T>(this Stored<T> stored)
        where T : class => stored.Version <= Version
            ? stored.Value
            : throw new NotSupportedException($"The state has version {stored.Version}, and this release reads up to {Version}.");

    /// <summary>A failed write may or may not have happened, so its grain then starts over from what storage holds.</summary>
    public static async Task Write<T>(this IPersistentState<Stored<T>> storage, T value, IGrainBase owner)
        where T : class
    {
        try
        {
            storage.State = new() { Value = value };
            await storage.WriteStateAsync();
        }
        catch
        {
            owner.DeactivateOnIdle();
            throw;
        }
    }

    public static Task Delete<T>(this IPersistentState<Stored<T>> storage)
        where T : class => storage.RecordExists ? storage.ClearStateAsync() : Task.CompletedTask;
}
