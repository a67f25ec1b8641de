using System.Security.Cryptography;
using System.Text;

namespace OrleansSched.Grains.Interfaces;

/// <summary>A run's id is 32 hexadecimal digits in lower case.</summary>
internal static class RunId
{
    private const int LongestKey = 200;

    /// <summary>The id that belongs to an idempotency key; without one, a new id.</summary>
    /// <exception cref="InputException">The key is empty or too long.</exception>
    public static string For(string? idempotencyKey) => idempotencyKey switch
    {
        null => Guid.NewGuid().ToString("N"),
        { Length: 0 or > LongestKey } => throw InputException.At("idempotency key", $"give 1 to {LongestKey} characters."),
        _ => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(idempotencyKey)), 0, 16),
    };

    /// <summary>
    /// The key of a run's archive, searches and cached instance. An id comes back when its idempotency key is used again after a
    /// deletion, and then nothing that a silo still holds of the old run may pass for the new one's.
    /// </summary>
    public static string NewWork(string id) => $"{id}.{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    /// <summary>The run to which a key from <see cref="NewWork"/> belongs.</summary>
    public static IRunGrain RunOf(this IGrainFactory grains, string work) =>
        grains.GetGrain<IRunGrain>(work[..work.IndexOf('.')]);

    /// <summary>No other text may name a run's grain: storage would take some other spellings for the same key.</summary>
    public static bool IsValid(string id) => id.Length == 32 && id.All(char.IsAsciiHexDigitLower);
}
