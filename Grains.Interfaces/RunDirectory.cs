using System.Globalization;

namespace OrleansSched.Grains.Interfaces;

/// <summary>The calls that both the HTTP routes and the SDK make of the grains.</summary>
internal static class RunDirectory
{
    public const int LargestPage = 200;

    public static IRegistryGrain Registry(this IGrainFactory grains) => grains.GetGrain<IRegistryGrain>("runs");

    /// <summary>The status, once the run has ended or the wait is over. Null if there is no such run.</summary>
    public static Task<RunStatus?> StatusOf(this IGrainFactory grains, string id, TimeSpan wait = default) =>
        RunId.IsValid(id) ? grains.GetGrain<IRunGrain>(id).GetStatus(wait) : Task.FromResult<RunStatus?>(null);

    public static string NotEnded(string id) => $"Run {id} has not ended. Cancel it first.";

    /// <exception cref="InputException">The limit or the mark is faulty.</exception>
    public static async Task<RunPage> ListRuns(this IGrainFactory grains, string? after, int limit)
    {
        if (limit is < 1 or > LargestPage)
        {
            throw InputException.At("limit", $"{limit} is out of range. Give a number from 1 to {LargestPage}.");
        }

        var before = after is null ? long.MaxValue
            : long.TryParse(after, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
            : throw InputException.At("after", $"\"{after}\" marks no page. Give the \"next\" of an earlier page.");
        var listed = await grains.Registry().List(before, limit + 1);
        var statuses = await Task.WhenAll(listed.Take(limit).Select(listing => grains.StatusOf(listing.Run)));
        return new RunPage
        {
            Runs = [.. statuses.OfType<RunStatus>().Select(status => status with { Islands = [], Points = [], History = [] })],
            Next = listed.Length > limit ? listed[limit - 1].Number.ToString(CultureInfo.InvariantCulture) : null,
        };
    }
}
