namespace OrleansSched.Model;

/// <summary>When one machine can work, or one resource is open, in ticks.</summary>
internal sealed class Calendar
{
    /// <summary>What <see cref="Fit"/> returns for a block that is longer than any working period.</summary>
    public const long Never = -1;

    private readonly long[] froms;
    private readonly long[] tos;

    internal Calendar(Machine machine, PlanClock? clock, WallClock? wall, long scale)
    {
        if (machine.Breaks is { } breaks)
        {
            Window = Scaling.Units(breaks.After, scale);
            Cycle = checked(Window + Scaling.Units(breaks.Length, scale));
        }
        else if (machine.Shifts is { } shifts)
        {
            Weekly = WeeklyCalendar.Of(shifts, wall!);
            Window = Weekly?.Stretches.Max() ?? long.MaxValue;
        }

        var merged = Merged(OneOffPeriods(machine, clock)
            .Select(period => (Scaling.Units(Math.Max(0, period.From), scale), Scaling.Units(period.To, scale))));
        Unavailable = merged;
        froms = [.. merged.Select(period => period.From)];
        tos = [.. merged.Select(period => period.To)];
        IsAlwaysOpen = Cycle == 0 && Weekly is null && tos.Length == 0;
    }

    /// <summary>
    /// The longest block that need not pause: the time between two breaks, or the longest run of shifts in a week without a clock
    /// change; <see cref="long.MaxValue"/> without either.
    /// </summary>
    public long Window { get; } = long.MaxValue;

    /// <summary>A window and its break; 0 without breaks.</summary>
    public long Cycle { get; }

    /// <summary>The one-off periods and holidays, in time order and not overlapping.</summary>
    public IReadOnlyList<(long From, long To)> Unavailable { get; }

    /// <summary>Whether the machine can always work.</summary>
    public bool IsAlwaysOpen { get; }

    internal WeeklyCalendar? Weekly { get; }

    /// <summary>The time after which its breaks or shifts repeat, but for clock changes; 0 without either.</summary>
    internal long Period => Weekly?.Week ?? Cycle;

    /// <summary>The end of its last one-off period.</summary>
    internal long Settled => tos.Length > 0 ? tos[^1] : 0;

    internal bool HasShifts => Weekly is not null;

    /// <summary>
    /// The periods in time order, with those that overlap joined. Those that only touch stay apart: a block of no length fits
    /// between them.
    /// </summary>
    public static List<(long From, long To)> Merged(IEnumerable<(long From, long To)> periods)
    {
        var merged = new List<(long From, long To)>();
        foreach (var (from, to) in periods.Order())
        {
            if (merged.Count > 0 && from < merged[^1].To)
            {
                merged[^1] = (merged[^1].From, Math.Max(to, merged[^1].To));
            }
            else
            {
                merged.Add((from, to));
            }
        }

        return merged;
    }

    /// <summary>
    /// The first time from <paramref name="begin"/> on at which a block meets no unavailable period, or <see cref="Never"/>.
    /// </summary>
    public long Fit(long begin, long length)
    {
        if (length > Window)
        {
            return Never;
        }

        for (var next = FirstEndingAfter(begin); ; next++)
        {
            if (Cycle > 0 && (begin % Cycle) + length > Window)
            {
                begin += Cycle - (begin % Cycle);
            }

            while (Weekly?.Next(begin) is var (closes, opens) && begin + length > closes)
            {
                begin = opens;
            }

            if (next == tos.Length || begin + length <= froms[next])
            {
                return begin;
            }

            begin = Math.Max(begin, tos[next]);
        }
    }

    /// <summary>A machine's unavailable periods and holidays, but for those that end before the plan.</summary>
    internal static IEnumerable<Period> OneOffPeriods(Machine machine, PlanClock? clock) => machine.Unavailable
        .Concat(machine.Holidays.Select(day => new Period(clock!.StartOf(day), clock.EndOf(day))))
        .Where(period => period.To > 0 || period.From == 0);

    /// <summary>The last beginning at which a block fits and ends by a time; negative if there is none.</summary>
    internal long FitBefore(long end, long length)
    {
        while (length <= Window && PreviousClosed(end) is var (from, to) && to > end - length && end > 0)
        {
            end = from;
        }

        return length > Window ? Never : end - length;
    }

    /// <summary>When some work that pauses over closed periods is done, if it may begin at a time.</summary>
    internal long Advance(long time, long work)
    {
        while (work > 0 && NextClosed(time, skipsEmptyBreaks: true) is var (from, to) && from - time < work)
        {
            work -= Math.Max(0, from - time);
            time = to;
        }

        return time + work;
    }

    /// <summary>The last time at which such work can begin, to be done by a time. It is negative if that is too soon.</summary>
    internal long Retreat(long time, long work)
    {
        while (work > 0 && time > 0 && PreviousClosed(time) is var (from, to) && time - to < work)
        {
            work -= Math.Max(0, time - to);
            time = from;
        }

        return time - work;
    }

    /// <summary>
    /// The first pause that ends after a time, from that time on at the earliest: all the closed periods that meet, as one.
    /// Both ends are <see cref="long.MaxValue"/> if there is none.
    /// </summary>
    internal (long From, long To) NextPause(long time)
    {
        var (from, to) = NextClosed(time, skipsEmptyBreaks: true);
        while (from == to && from != long.MaxValue)
        {
            (from, to) = NextClosed(to, skipsEmptyBreaks: true);
        }

        return from == to ? (from, to) : (Math.Max(time, from), Fit(to, 1));
    }

    /// <summary>The working period around an open time. Any block within it fits; nothing is promised of a closed time.</summary>
    internal (long From, long To) WorkingPeriod(long time) => (LastOpening(time), NextClosed(time).From);

    /// <summary>The last time, up to a given one, at which a closed period ends; 0 if there is none.</summary>
    internal long LastOpening(long time)
    {
        var (from, to) = PreviousClosed(time + 1);
        while (to > time)
        {
            (from, to) = PreviousClosed(from);
        }

        return to;
    }

    /// <summary>
    /// The closed periods that end after one time and begin before another, as <see cref="Merged"/> gives them.
    /// </summary>
    internal IEnumerable<(long From, long To)> Closed(long after, long before)
    {
        for (var (from, to) = NextClosed(after); from < before;)
        {
            var next = NextClosed(to);
            if (next.From < to)
            {
                to = next.To;
                continue;
            }

            yield return (from, to);
            (from, to) = next;
        }
    }

    /// <summary>Of the closed periods that end after a time, the one that begins first.</summary>
    private (long From, long To) NextClosed(long time, bool skipsEmptyBreaks = false)
    {
        var repeating = Cycle > (skipsEmptyBreaks ? Window : 0)
            ? (From: time - (time % Cycle) + Window, To: time - (time % Cycle) + Cycle)
            : Weekly?.Next(time) ?? (From: long.MaxValue, To: long.MaxValue);
        var next = FirstEndingAfter(time);
        return next < tos.Length && (froms[next], tos[next]).CompareTo(repeating) < 0 ? (froms[next], tos[next]) : repeating;
    }

    /// <summary>
    /// Of the closed periods that begin before a time, the one that ends last; an empty one at 0 if there is none.
    /// </summary>
    internal (long From, long To) PreviousClosed(long time)
    {
        var cycles = Cycle > 0 && time > Window ? ((time - Window - 1) / Cycle) + 1 : 0;
        var repeating = cycles > 0 ? (From: ((cycles - 1) * Cycle) + Window, To: cycles * Cycle)
            : (time > 0 ? Weekly?.Previous(time) : null) ?? (From: 0, To: 0);
        var last = Math.Min(FirstEndingAfter(time - 1), tos.Length - 1);
        last -= last >= 0 && froms[last] >= time ? 1 : 0;
        return last >= 0 && tos[last] > repeating.To ? (froms[last], tos[last]) : repeating;
    }

    private int FirstEndingAfter(long time)
    {
        var low = 0;
        var high = tos.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (tos[middle] > time)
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
