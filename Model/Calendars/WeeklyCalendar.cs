namespace OrleansSched.Model;

/// <summary>
/// The <em>rests</em> between a machine's weekly shifts, in ticks. They are computed, not listed, so they hold however far a
/// schedule reaches. An edge lies where the wall clock first reaches it.
/// </summary>
internal sealed class WeeklyCalendar
{
    private readonly WallClock wall;

    /// <summary>One week's rests in wall time. The ends lie in (0, week], so the first rest may begin before 0.</summary>
    private readonly long[] froms, tos;

    private WeeklyCalendar(WallClock wall, List<(long From, long To)> rests)
    {
        this.wall = wall;
        froms = [.. rests.Select(rest => rest.From)];
        tos = [.. rests.Select(rest => rest.To)];
        Stretches = [.. rests.Select((rest, i) => WallRest(i + 1).From - rest.To)];
    }

    /// <summary>The length of each of a week's working periods.</summary>
    public long[] Stretches { get; }

    public long Week => wall.Week;

    /// <summary>Null if the shifts leave no rest.</summary>
    public static WeeklyCalendar? Of(IReadOnlyList<Shift> shifts, WallClock wall)
    {
        // The weeks around the first give the rests at its edges their full length.
        var rests = new List<(long, long)>();
        var covered = long.MinValue;
        foreach (var (from, length) in Enumerable.Range(-2, 4)
            .SelectMany(week =>
                shifts.Select(shift => (wall.Next(shift.Day, shift.From) + (week * wall.Week), wall.LengthOf(shift))))
            .Order())
        {
            if (from > covered && from > 0 && from <= wall.Week)
            {
                rests.Add((covered, from));
            }

            covered = Math.Max(covered, from + length);
        }

        return rests.Count > 0 ? new WeeklyCalendar(wall, rests) : null;
    }

    /// <summary>The first rest that ends after a time.</summary>
    public (long From, long To) Next(long time) => Rest(EndedBy(wall.Reached(time)));

    /// <summary>The last rest that begins before a time above 0. One from before the plan is empty, at 0.</summary>
    public (long From, long To) Previous(long time)
    {
        var reached = wall.Reached(time - 1);
        var index = EndedBy(reached);
        return Rest(WallRest(index).From <= reached ? index : index - 1);
    }

    /// <summary>The machine works no longer than this before a time. A repeated hour is taken to be a working one.</summary>
    public long MostWorkBefore(long time)
    {
        var reached = wall.Reached(time) + (wall.EraOf(time) > 0 ? 1 : 0);
        var (weeks, within) = Math.DivRem(reached, Week);
        var work = (weeks * Stretches.Sum()) + within;
        for (var i = 0; i <= tos.Length && WallRest(i) is var (from, to) && from < within; i++)
        {
            work -= Math.Min(to, within) - Math.Max(0, from);
        }

        for (var era = wall.EraOf(time); era > 0; era--)
        {
            work += Math.Max(0, wall.Lead(era - 1) - wall.Lead(era));
        }

        return Math.Min(time, work);
    }

    /// <summary>How many rests have ended by a wall time, which is the index of the next.</summary>
    private long EndedBy(long reached)
    {
        var (weeks, within) = Math.DivRem(Math.Max(0, reached), Week);
        return (weeks * tos.Length) + WallClock.LastUpTo(tos, within) + 1;
    }

    private (long From, long To) WallRest(long index)
    {
        var (weeks, i) = Math.DivRem(index + tos.Length, tos.Length);
        return (froms[i] + ((weeks - 1) * Week), tos[i] + ((weeks - 1) * Week));
    }

    private (long From, long To) Rest(long index) =>
        WallRest(index) is var (from, to) && to > 0 ? (wall.FirstAt(from), wall.FirstAt(to)) : (0, 0);
}
