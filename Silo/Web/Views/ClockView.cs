using NodaTime;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>
/// A plan's clock, in milliseconds since 1970. <c>Start</c> is time 0. <c>Offsets</c> are steps, each an instant and the zone's
/// offset from then on: a browser's own rules may be older or newer than those by which the plan was timed.
/// </summary>
internal sealed record ClockView(int UnitSeconds, long Start, string TimeZone, IReadOnlyList<long[]> Offsets)
{
    /// <summary>Fifty years either way: past any plan, in a few hundred offsets.</summary>
    private static readonly Duration Reach = Duration.FromDays(50 * 366);

    public static ClockView? Of(Instance instance)
    {
        if (instance.Clock is not { } clock)
        {
            return null;
        }

        var start = Instant.FromDateTimeOffset(clock.Origin);
        var from = start - Reach;
        var to = Instant.Min(start, Instant.MaxValue - Reach) + Reach;
        return new(
            clock.UnitSeconds,
            start.ToUnixTimeMilliseconds(),
            clock.TimeZone,
            [
                .. clock.Zone.GetZoneIntervals(from, to).Select(span =>
                    new[] { (span.HasStart ? span.Start : from).ToUnixTimeMilliseconds(), span.WallOffset.Milliseconds }),
            ]);
    }
}
