namespace OrleansSched.Search.Solvers;

/// <summary>A calendar as the stretches in which a block may lie, both ends included.</summary>
internal static class OpenWindows
{
    /// <summary>The windows up to a horizon, in time order. One of no length still holds a block of no length.</summary>
    public static IEnumerable<(long From, long To)> Of(Calendar calendar, long horizon)
    {
        var from = 0L;
        foreach (var (closes, reopens) in calendar.Closed(0, horizon))
        {
            yield return (from, closes);
            from = reopens;
        }

        if (from <= horizon)
        {
            yield return (from, horizon);
        }
    }
}
