namespace OrleansSched.Model;

/// <summary>The price of energy over time.</summary>
/// <param name="Prices">The steps, in time order, the first from 0.</param>
/// <param name="Period">The time after which the steps repeat. Without it the last price holds for ever.</param>
public sealed record Tariff(IReadOnlyList<PriceStep> Prices, decimal? Period = null)
{
    /// <summary>Instead of the steps and the period: prices that follow the local clock, in any order.</summary>
    public IReadOnlyList<ClockPrice> ClockPrices { get; init; } = [];

    /// <summary>A tariff that follows the local clock, such as a day and a night price.</summary>
    public static Tariff ByClock(params IReadOnlyList<ClockPrice> prices) => new([]) { ClockPrices = prices };
}

/// <summary>A price that holds from a local time of day until the next such price begins.</summary>
/// <param name="From">When it begins to hold.</param>
/// <param name="Price">The price of one kWh.</param>
/// <param name="Day">The day on which it begins; null for every day.</param>
public sealed record ClockPrice(TimeOnly From, decimal Price, DayOfWeek? Day = null)
{
    internal DayOfWeek[] Days => Day is { } day ? [day] : Enum.GetValues<DayOfWeek>();
}

/// <summary>A price that holds until the next step.</summary>
/// <param name="From">When it begins to hold.</param>
/// <param name="Price">The price of one unit of energy.</param>
public sealed record PriceStep(decimal From, decimal Price);
