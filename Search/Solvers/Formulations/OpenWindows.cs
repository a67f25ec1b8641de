namespace OrleansSched.Search.Solvers;

/// <summary>A stretch in which a block may lie, both ends included.</summary>
/// <param name="From">Its beginning.</param>
/// <param name="SetupTo">The block's setup ends by then.</param>
/// <param name="To">The block ends by then.</param>
internal readonly record struct OpenWindow(long From, long SetupTo, long To);

/// <summary>
/// Calendars as windows in time order. They are listed lazily, as a model may outgrow its limit long before the last.
/// </summary>
internal static class OpenWindows
{
    /// <summary>The windows up to a horizon. One of no length still holds a block of no length.</summary>
    public static IEnumerable<OpenWindow> Of(Calendar calendar, long horizon)
    {
        var from = 0L;
        foreach (var (closes, reopens) in calendar.Closed(0, horizon))
        {
            yield return new(from, closes, closes);
            from = reopens;
        }

        if (from <= horizon)
        {
            yield return new(from, horizon, horizon);
        }
    }

    /// <summary>
    /// Where some work longer than 0 meets both lists: the whole block, or only its setup. Narrow for whole blocks first.
    /// </summary>
    public static IEnumerable<OpenWindow> Narrowed(IEnumerable<OpenWindow> windows, IEnumerable<OpenWindow> by, bool isForSetup)
    {
        using var own = windows.GetEnumerator();
        using var other = by.GetEnumerator();
        var hasBoth = own.MoveNext() && other.MoveNext();
        while (hasBoth)
        {
            var from = Math.Max(own.Current.From, other.Current.From);
            var to = Math.Min(own.Current.SetupTo, other.Current.To);
            if (from < to)
            {
                yield return new(from, to, isForSetup ? own.Current.To : to);
            }

            hasBoth = own.Current.SetupTo == to ? own.MoveNext() : other.MoveNext();
        }
    }
}
