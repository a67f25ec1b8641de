namespace OrleansSched.Model.Sheets;

/// <summary>The table of prices. Each holds from a time of day, a date or a time of the plan until the next begins.</summary>
internal static class TariffSheet
{
    private const string Cure = "Give every hour exactly one price.";

    public static Tariff? Read(Reading reading, Sheet? sheet, Field period)
    {
        var table = Table.Open(reading, sheet, [Columns.From, Columns.Price], Columns.Days, Columns.To);
        foreach (var title in table?.Titles.Where(HeaderUnits.IsPerMegawattHour) ?? [])
        {
            reading.Fault(sheet!.Say($"{Spelling.Quote(title)}: {HeaderUnits.Objection(title, Quantity.Price)}"));
        }

        var steps = new List<PriceStep>();
        var byClock = new List<ClockPrice>();
        var stepEnds = new List<(Field To, int Step)>();
        var clockEnds = new List<(Field To, ClockPrice Price)>();
        foreach (var row in table?.Rows() ?? [])
        {
            var from = table!.At(row, Columns.From).Required("Say when the price begins.");
            var days = table.At(row, Columns.Days);
            var price = table.At(row, Columns.Price).Required("Give the price.").Number() ?? 0;
            var to = table.At(row, Columns.To);
            if (!from.IsTimeOfDay() && days.IsEmpty)
            {
                if (from.Time() is { } time)
                {
                    Refuse(
                        from,
                        steps.Count > 0 && time <= steps[^1].From,
                        "this is not after the row above. List the prices in time order.");
                    Refuse(from, steps.Count == 0 && time > 0, "no price holds when the plan starts. Begin with one that does.");
                    stepEnds.Add((to, steps.Count));
                    steps.Add(new PriceStep(time, price));
                }
            }
            else if (from.TimeOfDay() is { } hour && from.HasClock("a time of day"))
            {
                ClockPrice[] prices =
                    days.IsEmpty ? [new(hour, price)] : [.. days.Days().Select(day => new ClockPrice(hour, price, day))];
                byClock.AddRange(prices);
                clockEnds.AddRange(prices.Where(_ => !to.IsEmpty).Select(one => (to, one)));
            }

            Refuse(from, steps.Count > 0 && byClock.Count > 0, "give every price a time of day, or none of them.");
        }

        CheckEnds(stepEnds, steps, period);
        CheckEnds(clockEnds, byClock);
        if (reading.Clock is not null && period.IsEmpty && steps is [_, .., { From: <= 24 }])
        {
            reading.Note(
                sheet!.Say("the prices change only once, counted from the plan's start. For each day, write times like 22:00."));
        }

        return steps.Count + byClock.Count == 0 ? null : new Tariff(steps, period.Duration()) { ClockPrices = byClock };
    }

    private static void CheckEnds(List<(Field To, int Step)> ends, List<PriceStep> steps, Field period)
    {
        foreach (var (to, step) in ends)
        {
            if (to.Time(isEnd: true) is not { } end)
            {
                continue;
            }

            if ((step + 1 < steps.Count ? steps[step + 1].From : period.Duration()) is not { } next)
            {
                to.Reading.Note(to.Say("the last price also holds after this. To repeat the prices, set \"tariff period\"."));
            }
            else if (next != end)
            {
                to.Fault($"the next price does not begin at {to.Quoted}. {Cure}");
            }
        }
    }

    private static void CheckEnds(List<(Field To, ClockPrice Price)> ends, List<ClockPrice> prices)
    {
        const long Day = TimeSpan.TicksPerDay;
        static long InWeek(DayOfWeek day, TimeOnly time) => ((int)day * Day) + time.Ticks;

        long[] starts = [.. prices.SelectMany(price => price.Days.Select(day => InWeek(day, price.From))).Distinct().Order()];
        foreach (var (to, price) in ends)
        {
            var ticks = (to.TimeOfDay() - price.From)?.Ticks;
            var length = ticks == 0 ? Day : ticks;
            foreach (var start in price.Days.Select(day => InWeek(day, price.From)))
            {
                var next = starts.ElementAtOrDefault(Array.BinarySearch(starts, start) + 1) is > 0 and var later
                    ? later
                    : starts[0] + (7 * Day);

                // Some write 18:59 before 19:00.
                if (next - start - length is < 0 or > TimeSpan.TicksPerMinute)
                {
                    var when = $"{(DayOfWeek)(next / Day % 7)} at {CsvPages.Text(new TimeOnly(next % Day))}";
                    to.Fault($"the price ends at {to.Quoted}, but the next begins on {when}. {Cure}", $"tariff end {to.Row}");
                }
            }
        }
    }

    private static void Refuse(Field field, bool isFaulty, string problem)
    {
        if (isFaulty)
        {
            field.Fault(problem, $"tariff {problem}");
        }
    }
}
