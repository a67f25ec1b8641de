using System.Globalization;
using System.Text.Json;

namespace OrleansSched.Model;

/// <summary>Clocks, dates, shifts and pins in JSON, both ways.</summary>
internal static class RealTimeJson
{
    private const string MomentForm = "yyyy-MM-dd'T'HH:mm:ss.FFFzzz";

    public static PlanClock ReadClock(JsonPlace place)
    {
        var start = place.Only("start", "unit", "timeZone")["start"];
        var clock = new PlanClock(
            PlanClock.ParseLocal(start.Text(), start.Path),
            place["unit"].Choice<TimeUnit>(),
            place.Optional("timeZone")?.Text() ?? "UTC");
        _ = clock.Origin;
        return clock;
    }

    /// <summary>A number, or with a clock a date. If <paramref name="isEnd"/>, a date alone means the end of that day.</summary>
    public static decimal Time(this JsonPlace place, PlanClock? clock, bool isEnd = false) =>
        place.Element.ValueKind != JsonValueKind.String ? place.Number()
        : clock is not null ? clock.Parse(place.Text(), place.Path, isEnd)
        : place.Text() is [_, _, _, _, '-', _, _, '-', ..] ? throw RealTimeRules.NoClock(place.Path, "a date")
        : place.Number();

    public static Period ReadPeriod(JsonPlace period, PlanClock? clock) =>
        period.List(time => time) is [var from, var to]
            ? new Period(from.Time(clock), to.Time(clock, isEnd: true))
            : throw period.Fault($"write a period as two numbers: [from, to].");

    public static DateTimeOffset? ReadMoment(JsonPlace? place) => place is not { } date ? null
        : DateTimeOffset.TryParseExact(date.Text(), MomentForm, CultureInfo.InvariantCulture, DateTimeStyles.None, out var moment)
        ? moment
        : throw date.Fault($"this is no date with an offset. Write it like 2027-03-01T06:00:00+01:00.");

    public static Shift[] ReadShifts(JsonPlace shifts) =>
    [
        .. shifts.List(shift => Days(shift.Only("days", "from", "to")["days"])
            .Select(day => new Shift(day, TimeOfDay(shift["from"]), TimeOfDay(shift["to"])))).SelectMany(days => days),
    ];

    public static DateOnly ReadDay(JsonPlace day) =>
        DateOnly.TryParseExact(day.Text().Trim(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw day.Fault($"this is no date. Write it like 2027-03-01.");

    public static Tariff ReadTariff(JsonPlace tariff, PlanClock? clock)
    {
        var steps = tariff.Only("period", "prices")["prices"].List(step => step.Only("from", "price", "days"))
            .ToLookup(step => step.Optional("days") is not null
                || (step["from"].Element.ValueKind == JsonValueKind.String && step["from"].Text().IndexOf(':') is 1 or 2));
        return new(
            [.. steps[false].Select(step => new PriceStep(step["from"].Time(clock), step["price"].Number()))],
            tariff.Optional("period")?.Number())
        {
            ClockPrices =
            [
                .. steps[true].SelectMany(step => (step.Optional("days") is { } days ? Days(days).Cast<DayOfWeek?>() : [null])
                    .Select(day => new ClockPrice(TimeOfDay(step["from"]), step["price"].Number(), day))),
            ],
        };
    }

    public static Pin ReadPin(JsonPlace pin, PlanClock? clock) => new(
        pin.Only("machine", "start", "speed", "starts", "speeds", "setup", "setups").Optional("machine")?.Text(),
        pin.Optional("start")?.Time(clock))
    {
        Speed = pin.Optional("speed")?.Number(),
        Starts = pin.Optional("starts")?.List(start => start.IsNull ? (decimal?)null : start.Time(clock)),
        Speeds = pin.Optional("speeds")?.List(speed => speed.IsNull ? (decimal?)null : speed.Number()),
        Setup = pin.Optional("setup")?.Number(),
        Setups = pin.Optional("setups")?.List(setup => setup.IsNull ? (decimal?)null : setup.Number()),
    };

    public static void WriteClock(Utf8JsonWriter json, PlanClock clock) => json.Object(_ =>
    {
        json.WriteString("start", PlanClock.LocalText(clock.Start));
        json.WriteString("unit", Names.Of(clock.Unit));
        json.WriteString("timeZone", clock.TimeZone);
    });

    /// <summary>A date if one stands for exactly this time, else the number.</summary>
    public static void Time(this Utf8JsonWriter json, decimal? time, PlanClock? clock)
    {
        if (time is not { } value)
        {
            json.WriteNullValue();
        }
        else if (clock?.ExactText(value) is { } text)
        {
            json.Date(text);
        }
        else
        {
            json.WriteNumberValue(value);
        }
    }

    /// <summary>A field with a date and its offset, unless there is none.</summary>
    public static void Moment(this Utf8JsonWriter json, string name, DateTimeOffset? moment)
    {
        if (moment is { } date)
        {
            json.Field(name).Date(date.ToString(MomentForm, CultureInfo.InvariantCulture));
        }
    }

    public static void WriteShifts(Utf8JsonWriter json, IReadOnlyList<Shift> shifts) =>
        json.List(Runs(shifts, (a, b) => (a.From, a.To) == (b.From, b.To)), run => json.Object(_ =>
        {
            json.Field("days").List(run, shift => json.WriteStringValue(Names.Of(shift.Day)));
            json.WriteString("from", Text(run[0].From));
            json.WriteString("to", Text(run[0].To));
        }));

    public static void WriteDays(Utf8JsonWriter json, IReadOnlyList<DateOnly> days) =>
        json.List(days, day => json.WriteStringValue(day.ToString("O", CultureInfo.InvariantCulture)));

    public static void WriteTariff(Utf8JsonWriter json, Tariff tariff, PlanClock? clock) => json.Object(_ =>
    {
        if (tariff.Period is { } period)
        {
            json.WriteNumber("period", period);
        }

        json.WriteStartArray("prices");
        foreach (var step in tariff.Prices)
        {
            Step(step.Price, () => json.Field("from").Time(step.From, tariff.Period is null ? clock : null));
        }

        foreach (var run in Runs(
            tariff.ClockPrices, (a, b) => a.Day is not null && b.Day is not null && (a.From, a.Price) == (b.From, b.Price)))
        {
            Step(run[0].Price, () =>
            {
                json.Inline("days", run[0].Day is null ? null : run, (line, steps) =>
                    line.List(steps, step => line.WriteStringValue(Names.Of(step.Day!.Value))));
                json.WriteString("from", Text(run[0].From));
            });
        }

        json.WriteEndArray();

        void Step(decimal price, Action when) => json.Object(_ =>
        {
            when();
            json.WriteNumber("price", price);
        });
    });

    public static void WritePin(Utf8JsonWriter json, Pin pin, PlanClock? clock) => json.Object(_ =>
    {
        json.Inline("machine", pin.Machine, (line, id) => line.WriteStringValue(id));
        if (pin.Start is not null)
        {
            json.Field("start").Time(pin.Start, clock);
        }

        if (pin.Speed is { } speed)
        {
            json.WriteNumber("speed", speed);
        }

        if (pin.Setup is { } setup)
        {
            json.WriteNumber("setup", setup);
        }

        json.Inline("starts", pin.Starts, (line, starts) => line.List(starts, start => line.Time(start, clock)));
        json.Inline("speeds", pin.Speeds, (line, speeds) => line.List(speeds, each => line.Time(each, clock: null)));
        json.Inline("setups", pin.Setups, (line, setups) => line.List(setups, each => line.Time(each, clock: null)));
    });

    /// <summary>Written raw, because the encoder would escape the plus sign of an offset.</summary>
    private static void Date(this Utf8JsonWriter json, string text) => json.WriteRawValue($"\"{text}\"");

    private static DayOfWeek[] Days(JsonPlace days) => days.OneOrEach(day => day.Choice<DayOfWeek>()).Values is { Count: > 0 } all
        ? [.. all]
        : throw days.Fault($"the list is empty. Name at least one day.");

    private static TimeOnly TimeOfDay(JsonPlace place)
    {
        var text = place.Text().Trim();
        return text == "24:00" ? TimeOnly.MinValue
            : TimeOnly.TryParseExact(text, ["H:mm", "H:mm:ss"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : throw place.Fault($"this is no time of day. Write it like 06:00 or 22:30.");
    }

    private static string Text(TimeOnly time) =>
        time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Groups only neighbours, so that reading gives the list back in its order.</summary>
    private static List<List<T>> Runs<T>(IEnumerable<T> items, Func<T, T, bool> areAlike)
    {
        var runs = new List<List<T>>();
        foreach (var item in items)
        {
            if (runs.Count == 0 || !areAlike(runs[^1][0], item))
            {
                runs.Add([]);
            }

            runs[^1].Add(item);
        }

        return runs;
    }
}
