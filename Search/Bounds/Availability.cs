namespace OrleansSched.Search.Bounds;

/// <summary>Turns work into time on machines with breaks.</summary>
internal static class Availability
{
    /// <summary>
    /// The most that a machine can work before a time. One-off periods may overlap breaks and rests, so only the larger counts.
    /// </summary>
    public static long Before(Calendar calendar, long time)
    {
        var open = calendar.Cycle == 0
            ? calendar.Weekly?.MostWorkBefore(time) ?? time
            : (time / calendar.Cycle * calendar.Window) + Math.Min(time % calendar.Cycle, calendar.Window);
        return Math.Min(open, time - calendar.Unavailable.Sum(period => Math.Max(0, Math.Min(time, period.To) - period.From)));
    }

    /// <summary>Whether work on so many machines or units, counted in ticks times units, cannot overflow.</summary>
    public static bool CanCount(ScaledShop shop, int capacity) => shop.Horizon <= ScaledShop.Limit / capacity;

    /// <summary>The first time, up to the horizon, that is enough. What is enough must stay so.</summary>
    public static long Earliest(ScaledShop shop, Func<long, bool> isEnough)
    {
        var low = 0L;
        var high = shop.Horizon;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (isEnough(middle))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
