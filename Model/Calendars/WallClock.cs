using NodaTime;

namespace OrleansSched.Model;

/// <summary>
/// What the clock on the wall shows at each tick, counted in ticks from what it showed at the plan's start. The two run alike
/// within an <em>era</em>, and a clock change begins the next.
/// </summary>
internal sealed class WallClock
{
    public const long WeekSeconds = 7 * DaySeconds;

    private const long DaySeconds = 86_400;

    /// <summary>No zone's rules are known this far ahead. After it the clocks no longer change.</summary>
    private const int Years = 200;

    private readonly PlanClock clock;
    private readonly long scale;

    /// <summary>By era: its first tick, how far the wall is ahead in it, and the wall time at which it ends.</summary>
    private readonly long[] begins, leads, wallEnds;

    public WallClock(PlanClock clock, long scale)
    {
        this.clock = clock;
        this.scale = scale;
        Week = Ticks(WeekSeconds);
        (long At, long Lead)[] eras =
        [
            (0, 0),
            .. Changes(clock).TakeWhile(change => Math.BigMul(change.At, scale) / clock.UnitSeconds <= ScaledShop.Limit)
                .Select(change => (Ticks(change.At), Ticks(change.Lead))),
        ];
        begins = [.. eras.Select(era => era.At)];
        leads = [.. eras.Select(era => era.Lead)];
        wallEnds = [.. begins.Skip(1).Zip(leads, (end, lead) => end + lead), long.MaxValue];
    }

    /// <summary>The ticks of a week without a clock change.</summary>
    public long Week { get; }

    public int EraCount => begins.Length;

    /// <summary>Whether anything in the instance follows the wall clock.</summary>
    public static bool IsNeededBy(Instance instance) =>
        instance.Tariff?.ClockPrices.Count > 0 || instance.CalendarOwners.Any(machine => machine.Shifts is not null);

    /// <summary>Every span in seconds that must be a whole number of ticks.</summary>
    public static IEnumerable<long> Spans(Instance instance, PlanClock clock) =>
    [
        WeekSeconds,
        .. Changes(clock).SelectMany(change => new[] { change.At, Math.Abs(change.Lead) }),
        .. instance.CalendarOwners.SelectMany(machine => machine.Shifts ?? [])
            .SelectMany(shift => new[] { SecondsUntil(clock, shift.Day, shift.From), SecondsOf(shift) }),
        .. (instance.Tariff?.ClockPrices ?? []).SelectMany(step => step.Days.Select(day => SecondsUntil(clock, day, step.From))),
    ];

    /// <summary>The last index whose entry is at most the value; -1 if there is none. The entries rise strictly.</summary>
    public static int LastUpTo(long[] sorted, long value)
    {
        var found = sorted.AsSpan().BinarySearch(value);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>The first wall time with this day and time of day. It is less than a week.</summary>
    public long Next(DayOfWeek day, TimeOnly time) => Ticks(SecondsUntil(clock, day, time));

    public long LengthOf(Shift shift) => Ticks(SecondsOf(shift));

    public int EraOf(long time) => Math.Max(0, LastUpTo(begins, time));

    /// <summary>An era's first tick; <see cref="long.MaxValue"/> for the one after the last.</summary>
    public long Begin(int era) => era < begins.Length ? begins[era] : long.MaxValue;

    public long Lead(int era) => leads[era];

    /// <summary>The latest wall time shown so far. While an hour is repeated, that is the end of that hour.</summary>
    public long Reached(long time)
    {
        var era = EraOf(time);
        return era > 0 ? Math.Max(time + leads[era], wallEnds[era - 1] - 1) : time;
    }

    /// <summary>The first tick at which the wall shows this time, or a later one because it was skipped.</summary>
    public long FirstAt(long wall)
    {
        var era = wall < wallEnds[0] ? 0 : LastUpTo(wallEnds, wall) + 1;
        return Math.Max(begins[era], wall - leads[era]);
    }

    private static long SecondsUntil(PlanClock clock, DayOfWeek day, TimeOnly time) =>
        (((day - clock.Start.DayOfWeek) * DaySeconds) + ((time.Ticks - clock.Start.TimeOfDay.Ticks) / TimeSpan.TicksPerSecond)
            + (2 * WeekSeconds)) % WeekSeconds;

    private static long SecondsOf(Shift shift) =>
        shift.To == shift.From ? DaySeconds : (shift.To - shift.From).Ticks / TimeSpan.TicksPerSecond;

    /// <summary>The clock changes after the plan's start, in seconds.</summary>
    private static IEnumerable<(long At, long Lead)> Changes(PlanClock clock)
    {
        var origin = Instant.FromDateTimeOffset(clock.Origin);
        var zone = clock.Zone;
        var days = Math.Min(Years * 365, (DateTime.MaxValue - clock.Start).Days - 2);
        var first = zone.GetUtcOffset(origin);
        return zone.GetZoneIntervals(new Interval(origin, origin + Duration.FromDays(days))).Skip(1)
            .Select(era => ((long)(era.Start - origin).TotalSeconds, (long)era.WallOffset.Seconds - first.Seconds));
    }

    private long Ticks(long seconds) => checked((long)(Math.BigMul(seconds, scale) / clock.UnitSeconds));
}
