namespace OrleansSched.Model;

/// <summary>When an operation can work that needs a resource which closes.</summary>
/// <param name="Setup">For its setup: its machine, and every resource that it needs.</param>
/// <param name="Processing">For its processing: its machine, and the resources that it holds for the whole block.</param>
internal sealed record ResourceCalendars(JointCalendar Setup, JointCalendar Processing)
{
    /// <summary>Null if none of the resources ever closes.</summary>
    public static ResourceCalendars? Of(Calendar machine, ResourceTable resources, Demand[] demands)
    {
        var closing = Array.FindAll(demands, demand => !resources.Calendars[demand.Resource].IsAlwaysOpen);
        return closing.Length == 0 ? null : new(With(closing), With(closing.Where(demand => demand.BlockUnits > 0)));

        JointCalendar With(IEnumerable<Demand> held) =>
            new([machine, .. held.Select(each => resources.Calendars[each.Resource])]);
    }

    /// <summary>The first beginning from a time on for a block that does not pause, or <see cref="Calendar.Never"/>.</summary>
    public long Fit(long ready, long setup, long duration)
    {
        var last = Setup.GiveUpAfter(ready);
        for (var begin = ready; begin != Calendar.Never && begin <= last;)
        {
            var fit = Processing.Fit(begin, setup + duration);
            begin = fit == Calendar.Never || setup == 0 ? fit : Setup.Fit(fit, setup);
            if (begin == fit)
            {
                return begin;
            }
        }

        return Calendar.Never;
    }

    /// <summary>
    /// The first slot of a block that pauses; null if there is none. Its setup comes as late as its start allows.
    /// </summary>
    public Slot? FitPausing(long ready, long jobReady, long setup, long duration)
    {
        var isSetUp = Setup.Advance(ready, setup);
        var start = isSetUp == Calendar.Never ? isSetUp : Processing.Fit(Math.Max(isSetUp, jobReady), 1);
        var end = Processing.Advance(start, duration);
        if (end == Calendar.Never)
        {
            return null;
        }

        var begin = Setup.Retreat(start, setup);
        return new(begin, start, end, IsPaused: end - begin > setup + duration);
    }

    /// <summary>The first pause from a time on of a block whose processing starts at another.</summary>
    public (long From, long To) NextPause(long time, long start)
    {
        var (from, to) = time < start ? Setup.NextPause(time) : (start, start);
        return from < start
            ? (from, to == Calendar.Never ? start : Math.Min(to, start))
            : Processing.NextPause(Math.Max(time, start));
    }
}
