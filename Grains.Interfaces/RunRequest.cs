using System.Text.Json;
using MessagePack;

namespace OrleansSched.Grains.Interfaces;

/// <summary>What to solve, and how.</summary>
/// <param name="Instance">The instance.</param>
/// <param name="Options">The options, without the earlier plan and the idempotency key.</param>
/// <param name="Cores">Set by the run when it accepts a request with a budget in time: the cores that it plans for.</param>
/// <param name="StartJson">The earlier plan's entries, as JSON.</param>
[GenerateSerializer, Immutable, Alias("RunRequest"), MessagePackObject]
internal sealed record RunRequest(
    [property: Id(0), Key(0)] PackedInstance Instance,
    [property: Id(1), Key(1)] SolveOptions Options,
    [property: Id(2), Key(2)] int? Cores,
    [property: Id(3), Key(3)] byte[]? StartJson)
{
    /// <exception cref="InputException">The options hold a null where there can be none.</exception>
    public static RunRequest Of(Instance instance, SolveOptions options) => IsWhole(options)
        ? Pack(instance, options)
        : throw InputException.At("options", $"a parameter, or a part of an earlier schedule, is null.");

    private static bool IsWhole(SolveOptions options) => options.Parameters.Values.All(value => value is not null)
        && (options.StartFrom ?? []).All(entry => entry is not null
            && entry.Sequences.All(line => line?.All(id => id is not null) == true)
            && (entry.Steps ?? []).All(row => row is not null)
            && (entry.Speeds ?? []).Concat(entry.Starts ?? []).All(row => row is not null));

    private static RunRequest Pack(Instance instance, SolveOptions options) => new(
        PackedInstance.Of(instance),
        options with { StartFrom = null, IdempotencyKey = null },
        null,
        options.StartFrom is { } entries ? JsonSerializer.SerializeToUtf8Bytes(entries, WireJson.Options) : null);

    /// <summary>The earlier plan.</summary>
    public FrontEntry[] StartFrom() =>
        StartJson is null ? [] : JsonSerializer.Deserialize<FrontEntry[]>(StartJson, WireJson.Options)!;

    /// <summary>Whether another request asks for the same run.</summary>
    public bool Repeats(RunRequest other) =>
        Canonical(Options) == Canonical(other.Options)
        && StartJson.AsSpan().SequenceEqual(other.StartJson)
        && Instance.Json.AsSpan().SequenceEqual(other.Instance.Json)
        && Instance.Setups.Zip(other.Instance.Setups).All(pair => Same(pair.First, pair.Second));

    private static string Canonical(SolveOptions options) => JsonSerializer.Serialize(
        options with { Parameters = options.Parameters.OrderBy(pair => pair.Key, StringComparer.Ordinal).ToDictionary() });

    private static bool Same(PackedTable? a, PackedTable? b) => a is null || b is null
        ? a == b
        : a.Denominator == b.Denominator
            && a.Forbidden.AsSpan().SequenceEqual(b.Forbidden)
            && a.Planes.Length == b.Planes.Length
            && a.Planes.Zip(b.Planes).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));
}
