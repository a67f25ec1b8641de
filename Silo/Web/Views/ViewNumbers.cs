using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The page compares numbers for equality, so each kind is rounded in one place.</summary>
internal static class ViewNumbers
{
    private const int TimeDecimals = 6;

    /// <summary>As many as a result file gives its bounds.</summary>
    public const int ValueDecimals = 9;

    /// <summary>A late release after years of short breaks would otherwise make a view of any size.</summary>
    private const int MostClosedPeriods = 20_000;

    /// <summary>A time in the instance's unit.</summary>
    public static double Shown(this ScaledShop shop, long ticks) => Math.Round((double)ticks / shop.TimeScale, TimeDecimals);

    public static double Time(decimal time) => Math.Round((double)time, TimeDecimals);

    /// <summary>The first of some closed periods or pauses, each as its two ends. Empty ones are left out.</summary>
    public static double[][] Periods(this ScaledShop shop, IEnumerable<(long From, long To)> periods) =>
    [
        .. periods.Where(period => period.To > period.From).Take(MostClosedPeriods)
            .Select(period => new[] { shop.Shown(period.From), shop.Shown(period.To) }),
    ];

    public static double Value(decimal value) => (double)Math.Round(value, ValueDecimals, MidpointRounding.AwayFromZero);

    public static double Value(long units, long scale) => Value((decimal)units / scale);
}
