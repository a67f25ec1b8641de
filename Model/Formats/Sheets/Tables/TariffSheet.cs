namespace OrleansSched.Model.Sheets;

/// <summary>The table of prices. Each holds from a time of day, a date or a time of the plan until the next begins.</summary>
internal static class TariffSheet
{
    public static Tariff? Read(Reading reading, Sheet? sheet, Field period)
    {
        var table = Table.Open(reading, sheet, [Columns.From, Columns.Price], Columns.Days);
        var (steps, byClock) = (new List<PriceStep>(), new List<ClockPrice>());
        foreach (var row in table?.Rows() ?? [])
        {
            var (from, days) = (table!.At(row, Columns.From).Required("Say when the price begins."), table.At(row, Columns.Days));
            var price = table.At(row, Columns.Price).Required("Give the price.").Number() ?? 0;
            if (!from.IsTimeOfDay() && days.IsEmpty)
            {
                if (from.Time() is { } time)
                {
                    Refuse(
                        from,
                        steps.Count > 0 && time <= steps[^1].From,
                        "this is not after the row above. List the prices in time order.");
                    Refuse(from, steps.Count == 0 && time > 0, "no price holds when the plan starts. Begin with one that does.");
                    steps.Add(new PriceStep(time, price));
                }
            }
            else if (from.TimeOfDay() is { } hour && from.HasClock("a time of day"))
            {
                byClock.AddRange(days.IsEmpty ? [new(hour, price)] : days.Days().Select(day => new ClockPrice(hour, price, day)));
            }

            Refuse(from, steps.Count > 0 && byClock.Count > 0, "give every price a time of day, or none of them.");
        }

        if (reading.Clock is not null && period.IsEmpty && steps is [_, .., { From: <= 24 }])
        {
            reading.Note(
                sheet!.Say("the prices change only once, counted from the plan's start. For each day, write times like 22:00."));
        }

        return steps.Count + byClock.Count == 0 ? null : new Tariff(steps, period.Duration()) { ClockPrices = byClock };
    }

    private static void Refuse(Field field, bool isFaulty, string problem)
    {
        if (isFaulty)
        {
            field.Fault(problem, $"tariff {problem}");
        }
    }
}
