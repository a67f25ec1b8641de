using System.Globalization;
using System.Text.RegularExpressions;

namespace OrleansSched.Model.Sheets;

/// <summary>Reads dates, times of day, and points in time, which may also be numbers.</summary>
internal static partial class DateFields
{
    private static readonly string[] WithMonthNames =
    [
        .. from month in new[] { "MMM", "MMMM" }
           from form in new[] { "d M yyyy", "M d yyyy", "d M yy" }
           from weekday in new[] { "", "ddd ", "dddd " }
           select weekday + form.Replace("M", month, StringComparison.Ordinal),
    ];

    /// <summary>A point in the plan's time. If <paramref name="isEnd"/>, a date alone means the end of that day.</summary>
    public static decimal? Time(this in Field field, bool isEnd = false)
    {
        var clock = field.Reading.Clock;
        if (!field.HasValue())
        {
            return null;
        }

        if (!IsDate(field))
        {
            if (clock is null && field.Unit is null && RunTogether().IsMatch(field.Cell.Text))
            {
                Doubt(field, "is read as a time of the plan. If it is a date, write it like 2027-03-25.");
            }

            return clock is null ? field.Duration() : SincePlanStart(field, clock);
        }

        if (field.Date() is not { } date || !field.HasClock("a date"))
        {
            return null;
        }

        if (date.Local.AddYears(1) < clock!.Start)
        {
            Doubt(field, $"is read as {PlanClock.LocalText(date.Local)}, over a year before the plan starts.");
        }
        else if (isEnd && date.HasTime && date.Local.TimeOfDay == TimeSpan.Zero)
        {
            Doubt(field, "is the start of that day. A date alone would mean its end.");
        }

        try
        {
            var day = DateOnly.FromDateTime(date.Local);
            return date.Offset is { } offset ? clock.ToTime(new DateTimeOffset(date.Local, offset))
                : date.HasTime ? clock.ToTime(date.Local)
                : isEnd ? clock.EndOf(day) : clock.StartOf(day);
        }
        catch (InputException fault)
        {
            return field.Refuse<decimal>(fault.Message);
        }
    }

    /// <summary>Whether the plan has the clock that <paramref name="what"/> needs. If not, a fault is recorded.</summary>
    public static bool HasClock(this in Field field, string what)
    {
        if (field.Reading.Clock is null)
        {
            field.Fault(
                $"{field.Quoted} is {what}, so the plan needs a start and a unit. "
                + "Give them like --plan-start \"2027-03-01 06:00\" --unit minutes, "
                + "or as the settings \"plan start\" and \"unit\".",
                "clock");
        }

        return field.Reading.Clock is not null;
    }

    public static TypedDate? Date(this in Field field)
    {
        var date = !field.HasValue() ? null : field.Cell.Kind is CellKind.Date or CellKind.Day
            ? new TypedDate(field.Cell.Date, field.Cell.Kind == CellKind.Date)
            : Typed(field);
        return date?.Local.Year is < 1901 or > 9000
            ? field.Refuse<TypedDate>($"{field.Quoted} is not between the years 1901 and 9000. Mend the date.")
            : date;
    }

    public static bool IsTimeOfDay(this in Field field) =>
        field.Cell.Kind == CellKind.Hours || TimePart().Match(NumberFields.Plain(field)) is { Success: true, Index: 0 };

    /// <summary>06:00, 6:00 am or just 6. Midnight may be 24:00.</summary>
    public static TimeOnly? TimeOfDay(this in Field field)
    {
        if (!field.HasValue())
        {
            return null;
        }

        var cell = field.Cell;
        TimeSpan? time = cell switch
        {
            { Kind: CellKind.Hours, Number: >= 0 and <= 1 } =>
                TimeSpan.FromSeconds(Math.Round(cell.Number * TimeSpan.SecondsPerDay)),
            { Kind: CellKind.Number, Number: >= 0 and <= 24 } when double.IsInteger(cell.Number) =>
                TimeSpan.FromHours(cell.Number),
            _ => TimePart().Match(NumberFields.Plain(field)) is { Success: true, Index: 0 } match
                && !match.Groups["offset"].Success
                ? SinceMidnight(match)
                : null,
        };
        return time is { } since
            ? TimeOnly.MinValue.Add(since)
            : field.Refuse<TimeOnly>($"{field.Quoted} is no time of day. Write it like 06:00 or 22:30.");
    }

    /// <summary>One note for a column.</summary>
    private static void Doubt(in Field field, string sentence) =>
        field.Reading.Note(field.Say($"{field.Quoted} {sentence}"), $"{field.Sheet.Place} doubt {field.Column}");

    [GeneratedRegex(@"^20[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])\z")]
    private static partial Regex RunTogether();

    [GeneratedRegex(@"^(0?[1-9]|[12][0-9]|3[01])\.(0[1-9]|1[0-2])\.?\z")]
    private static partial Regex DayAndMonth();

    private static bool IsDate(in Field field) => field.Cell.Kind is CellKind.Date or CellKind.Day
        || (field.Cell.Kind == CellKind.Text && LooksLikeDate().IsMatch(NumberFields.Plain(field)));

    /// <summary>A date can look like a number, such as 46447, 20270301 or 25.03, and must not pass for minutes.</summary>
    private static decimal? SincePlanStart(in Field field, PlanClock clock)
    {
        if (field.IsTimeOfDay())
        {
            return field.Refuse<decimal>($"{field.Quoted} has no date. Write it like 2027-03-01 06:00.");
        }

        var text = NumberFields.Plain(field);
        var unit = Names.Of(clock.Unit);
        if (text is [] || char.IsLetter(text[0]) || !text.Any(char.IsAsciiDigit)
            || (text[^1] == '.' && DayAndMonth().IsMatch(text)))
        {
            return field.Refuse<decimal>($"{field.Quoted} is no date. Write it like 2027-03-01 or 2027-03-01 06:00.");
        }

        var time = field.Duration(isSigned: true);
        var isBare = field.Unit is null && !char.IsLetter(text[^1]);
        var daysAhead = (double?)time - (clock.Start - DateTime.FromOADate(0)).TotalDays;
        var isRunTogether = text.Length == 8 && (time / 10_000) - clock.Start.Year is > -3 and < 3;
        return isBare && (daysAhead is > -366 and < 1100 || isRunTogether || DayAndMonth().IsMatch(text))
            ? field.Refuse<decimal>(
                $"{field.Quoted} is ambiguous: a date that has lost its format, or {unit} after the plan's start. "
                + $"Write the dates like 2027-03-01, or add \"({unit})\" to the heading.",
                $"{field.Sheet.Place} serial {field.Column}")
            : time;
    }

    private static TypedDate? Typed(in Field field)
    {
        var text = NumberFields.Plain(field);
        var time = TimePart().Match(text);
        var since = time.Success ? SinceMidnight(time) : TimeSpan.Zero;
        var day = since is null ? null : Day(field, time.Success ? text[..time.Index] : text);
        if (day is null)
        {
            // Day has recorded its own fault.
            return since is null ? NoDate<TypedDate>(field) : null;
        }

        var zone = time.Groups["offset"].Value.Replace(":", "", StringComparison.Ordinal);
        TimeSpan? offset = zone.Length == 0 ? null : zone == "z" ? TimeSpan.Zero
            : (zone[0] == '-' ? -1 : 1) * new TimeSpan(Whole(zone[1..3]), Whole(zone[3..]), 0);
        return offset?.Duration() > TimeSpan.FromHours(14) || day.Value.Year > 9000
            ? NoDate<TypedDate>(field)
            : new TypedDate(day.Value.ToDateTime(default) + since!.Value, time.Success, offset);
    }

    private static DateOnly? Day(in Field field, string text)
    {
        if (InDigits().Match(text) is not { Success: true } match)
        {
            var words = string.Join(' ', text.Split([' ', '-', '/', ',', '.'], StringSplitOptions.RemoveEmptyEntries));
            return DateOnly.TryParseExact(words, WithMonthNames, CultureInfo.InvariantCulture, DateTimeStyles.None, out var named)
                ? named
                : NoDate<DateOnly>(field);
        }

        var a = match.Groups[1].Value;
        var mark = match.Groups[2].Value;
        var b = match.Groups[3].Value;
        var c = match.Groups[4].Value;
        if (a.Length == 4)
        {
            return Valid(a, b, c) ?? NoDate<DateOnly>(field);
        }

        var habit = field.Reading.HabitsOf(field.Sheet).Dates;
        (DateOrder Way, DateOnly? Day)[] all =
        [
            (DateOrder.Dmy, Valid(c, b, a)),
            (DateOrder.Mdy, Valid(c, a, b)),
            (DateOrder.Ymd, mark == "-" || habit.Given == DateOrder.Ymd ? Valid(a, b, c) : null),
        ];
        List<(DateOrder, DateOnly)> readings =
            [.. all.Where(one => one.Day is not null).Select(one => (one.Way, one.Day!.Value))];
        return readings.Count == 0
            ? NoDate<DateOnly>(field)
            : field.Settle(
                habit,
                readings,
                mark == "." ? DateOrder.Dmy : (DateOrder?)null,
                "--date-order",
                day => day.ToString("d MMMM yyyy", CultureInfo.InvariantCulture));
    }

    private static DateOnly? Valid(string year, string month, string day)
    {
        var y = Whole(year) + (year.Length == 2 ? 2000 : 0);
        var m = Whole(month);
        var d = Whole(day);
        return y >= 1000 && m is >= 1 and <= 12 && d >= 1 && d <= DateTime.DaysInMonth(y, m) ? new DateOnly(y, m, d) : null;
    }

    private static TimeSpan? SinceMidnight(Match time)
    {
        var hour = Whole(time.Groups["hour"].Value);
        var half = time.Groups["half"].Value;
        var since = new TimeSpan(
            half.Length == 0 ? hour : (hour % 12) + (half == "p" ? 12 : 0),
            Whole(time.Groups["minute"].Value),
            Whole(time.Groups["second"].Value));
        return since > TimeSpan.FromDays(1) || (half.Length > 0 && hour > 12) ? null : since;
    }

    private static T? NoDate<T>(in Field field)
        where T : struct => field.Refuse<T>($"{field.Quoted} is no date. Write it like 2027-03-01 or 2027-03-01 06:00.");

    private static int Whole(string digits) => digits.Length == 0 ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"(?:^|[t ,]+)(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])(?:[.,][0-9]+)?)?"
        + @" ?(?:(?<half>[ap])\.?m\.?)? ?(?<offset>z|[+-][0-9]{2}:?[0-5][0-9])?\z")]
    private static partial Regex TimePart();

    [GeneratedRegex(@"^(?:[a-z]{3,9},? )?([0-9]{1,4})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?\z")]
    private static partial Regex InDigits();

    [GeneratedRegex(@"[0-9][-/][0-9]|[0-9]\. ?[0-9]{1,2}\. ?[0-9]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")]
    private static partial Regex LooksLikeDate();
}

/// <summary>A date as a cell gives it.</summary>
/// <param name="Local">The local date and time.</param>
/// <param name="HasTime">Whether it has a time of day.</param>
/// <param name="Offset">Its offset from UTC, if it names one.</param>
internal readonly record struct TypedDate(DateTime Local, bool HasTime, TimeSpan? Offset = null);
