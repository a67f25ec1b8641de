using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>The page compares numbers for equality, so each kind is rounded in one place.</summary>
internal static class ViewNumbers
{
    /// <summary>A time in the instance's unit.</summary>
    public static double Shown(this ScaledShop shop, long ticks) => Math.Round((double)ticks / shop.TimeScale, 6);

    /// <summary>A value with the decimals that a result file gives its bounds.</summary>
    public static double Value(decimal value) => (double)Math.Round(value, 9, MidpointRounding.AwayFromZero);

    public static double Value(long units, long scale) => Value((decimal)units / scale);
}
