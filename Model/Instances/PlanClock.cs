using System.Globalization;
using NodaTime;

namespace OrleansSched.Model;

/// <summary>
/// Ties an instance's times to the calendar. A time is the real time that has passed since <paramref name="Start"/>, so a
/// day with a clock change has 23 or 25 hours. With a clock, power is in kW and energy in kWh.
/// </summary>
/// <param name="Start">The local date and time of time 0.</param>
/// <param name="Unit">The unit of every time.</param>
/// <param name="TimeZone">The IANA name of the shop's time zone, such as <c>Europe/Berlin</c>.</param>
public sealed record PlanClock(DateTime Start, TimeUnit Unit, string TimeZone = "UTC")
{
    private static readonly string[] LocalForms =
        ["yyyy-MM-dd'T'H:mm", "yyyy-MM-dd'T'H:mm:ss.FFFFFFF", "yyyy-MM-dd H:mm", "yyyy-MM-dd H:mm:ss.FFFFFFF"];

    private static readonly string[] OffsetForms = [.. LocalForms.SelectMany(form => new[] { form + "zzz", form + "'Z'" })];

    internal int UnitSeconds => Unit switch
    {
        TimeUnit.Seconds => 1,
        TimeUnit.Minutes => 60,
        TimeUnit.Hours => 3600,
        _ => 86_400,
    };

    /// <summary>The rules come with the program, not from the system, so that all nodes of a cluster agree on them.</summary>
    internal DateTimeZone Zone => TimeZone == "UTC" ? DateTimeZone.Utc
        : DateTimeZoneProviders.Tzdb.GetZoneOrNull(TimeZone) ?? throw InputException.At(
            "clock.timeZone",
            $"\"{TimeZone}\" is no IANA time zone. {Names.Suggest(TimeZone, DateTimeZoneProviders.Tzdb.Ids)}");

    internal DateTimeOffset Origin => Locate(Start, "clock.start", "Start the plan at another time.");

    /// <summary>The time of a local date and time; negative before the start.</summary>
    /// <exception cref="InputException">A clock change skips that time, or repeats it.</exception>
    public decimal ToTime(DateTime local) => ToTime(Locate(local, place: null));

    /// <summary>The time of a moment. A fraction such as 20 minutes in hours stays exact when the instance is solved.</summary>
    public decimal ToTime(DateTimeOffset moment) => ToTime(moment - Origin);

    /// <summary>The time at which a local day begins, as for a release without a time of day.</summary>
    public decimal StartOf(DateOnly day) => ToTime(Midnight(day, 0));

    /// <summary>The time at which a local day ends, as for a due date without a time of day.</summary>
    public decimal EndOf(DateOnly day) => ToTime(Midnight(day, 1));

    /// <summary>The local date and time of a time, with its offset from UTC, to the millisecond.</summary>
    /// <exception cref="InputException">It lies outside the years 1900 to 9998.</exception>
    public DateTimeOffset ToDate(decimal time) =>
        DateOf(time) ?? throw new InputException(
            FormattableString.Invariant($"The time {time} lies outside the calendar. Check clock.unit."));

    /// <summary>Reads <c>2027-03-01T06:00</c>, with or without seconds and an offset, or a date alone.</summary>
    /// <param name="text">The text.</param>
    /// <param name="place">Where it stands, for the message.</param>
    /// <param name="isEnd">Whether a date alone means the end of that day. Otherwise it means its beginning.</param>
    internal decimal Parse(string text, string place, bool isEnd = false)
    {
        var trimmed = text.Trim();
        var culture = CultureInfo.InvariantCulture;
        if (DateTimeOffset.TryParseExact(trimmed, OffsetForms, culture, DateTimeStyles.AssumeUniversal, out var moment))
        {
            return ToTime(moment);
        }

        return !DateOnly.TryParseExact(trimmed, "yyyy-MM-dd", culture, DateTimeStyles.None, out var day)
            ? ToTime(Locate(ParseLocal(text, place), place))
            : ToTime(Midnight(day, isEnd ? 1 : 0, place));
    }

    /// <summary>Reads a local date, with or without a time of day.</summary>
    internal static DateTime ParseLocal(string text, string place) => DateTime.TryParseExact(
        text.Trim(), [.. LocalForms, "yyyy-MM-dd"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
        ? local
        : throw InputException.At(
            place, $"\"{text[..Math.Min(text.Length, 40)]}\" is no date. Write it like 2027-03-01T06:00, or 2027-03-01.");

    internal static string LocalText(DateTime local) => local.ToString(
        local.Ticks % TimeSpan.TicksPerMinute == 0 ? "yyyy-MM-dd'T'HH:mm" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
        CultureInfo.InvariantCulture);

    /// <summary>The text that <see cref="Parse"/> turns into exactly this time; null if there is none in whole seconds.</summary>
    internal string? ExactText(decimal time) =>
        DateOf(time) is { Millisecond: 0 } date && ToTime(date) == time ? Text(date) : null;

    /// <summary>A time for people: the local date, with its offset only where a clock change repeats it.</summary>
    internal string Text(DateTimeOffset date) => LocalText(date.DateTime)
        + (Zone.MapLocal(LocalDateTime.FromDateTime(date.DateTime)).Count > 1 ? OffsetText(date) : "");

    /// <summary>Like <see cref="ToDate"/>, but null outside the calendar.</summary>
    internal DateTimeOffset? DateOf(decimal time)
    {
        var origin = Origin;
        var ticks = Math.Abs(time) > 1e12m ? -1
            : origin.UtcTicks + (Math.Round(time * UnitSeconds, 3) * TimeSpan.TicksPerSecond);
        return ticks < new DateTime(1900, 1, 2).Ticks || ticks >= new DateTime(9998, 12, 31).Ticks
            ? null
            : Instant.FromDateTimeOffset(new DateTimeOffset((long)ticks, TimeSpan.Zero)).InZone(Zone).ToDateTimeOffset();
    }

    internal decimal ToTime(TimeSpan span) => (decimal)span.Ticks / (UnitSeconds * TimeSpan.TicksPerSecond);

    private static string OffsetText(DateTimeOffset date) => date.ToString("zzz", CultureInfo.InvariantCulture);

    private static InputException Fault(string? place, string problem) => new(place is null ? problem : $"{place}: {problem}");

    private static void CheckYear(int year, string? place)
    {
        if (year is < 1900 or > 9998)
        {
            throw Fault(place, FormattableString.Invariant($"the year {year} is not between 1900 and 9998. Mend the date."));
        }
    }

    private DateTimeOffset Midnight(DateOnly day, int daysLater, string? place = null)
    {
        CheckYear(day.Year, place);
        var midnight = LocalDate.FromDateOnly(day.AddDays(daysLater)).AtMidnight();
        return Zone.AtLeniently(midnight).ToInstant().ToDateTimeOffset();
    }

    private DateTimeOffset Locate(DateTime local, string? place, string? cure = null)
    {
        CheckYear(local.Year, place);
        var mapping = Zone.MapLocal(LocalDateTime.FromDateTime(local));
        if (mapping.Count == 1)
        {
            return mapping.First().ToInstant().ToDateTimeOffset();
        }

        var text = LocalText(local);
        throw Fault(place, mapping.Count == 0
            ? $"{text} does not exist in {TimeZone}, because the clocks go forward. {cure ?? "Use a time before or after."}"
            : $"{text} occurs twice in {TimeZone}, because the clocks go back. "
                + (cure ?? $"Write {text}{OffsetText(mapping.First().ToDateTimeOffset())} for the first, "
                    + $"or {text}{OffsetText(mapping.Last().ToDateTimeOffset())} for the second."));
    }
}

/// <summary>The unit of an instance's times.</summary>
public enum TimeUnit
{
    /// <summary>Seconds.</summary>
    Seconds,

    /// <summary>Minutes.</summary>
    Minutes,

    /// <summary>Hours.</summary>
    Hours,

    /// <summary>Days of 24 hours.</summary>
    Days,
}
