using System.Numerics;

namespace OrleansSched.Model;

/// <summary>
/// The times at which several calendars are all open: a machine's, and those of the resources that some work holds.
/// </summary>
internal sealed class JointCalendar
{
    /// <summary>
    /// Breaks and shifts whose common period is longer than this many of the longest are followed only that far.
    /// </summary>
    private const int MostPeriods = 64;

    private readonly Calendar[] parts;

    /// <summary>After this no part has a one-off period.</summary>
    private readonly long settled;

    public JointCalendar(Calendar[] parts)
    {
        this.parts = parts;
        settled = parts.Max(part => part.Settled);
        var periods = parts.Select(part => part.Period).Where(period => period > 0).ToList();
        var common = periods.Aggregate(BigInteger.One, (all, each) => all * each / BigInteger.GreatestCommonDivisor(all, each));

        // One period to meet every phase, one for the block itself, and one that a clock change may spoil.
        Reach = periods.Count == 0 ? 0 : checked(3 * (long)BigInteger.Min(common, MostPeriods * (BigInteger)periods.Max()));
    }

    /// <summary>Past the one-off periods, a block that has not fitted for this long never will.</summary>
    public long Reach { get; }

    /// <summary>The last beginning worth trying for a block that is ready at a time.</summary>
    public long GiveUpAfter(long ready) => Math.Max(ready, settled) + Reach;

    /// <inheritdoc cref="Calendar.Fit"/>
    public long Fit(long begin, long length)
    {
        var last = GiveUpAfter(begin);
        for (int part = 0, agreed = 0; agreed < parts.Length; part = (part + 1) % parts.Length)
        {
            var fit = parts[part].Fit(begin, length);
            if (fit == Calendar.Never || fit > last)
            {
                return Calendar.Never;
            }

            agreed = fit == begin ? agreed + 1 : 1;
            begin = fit;
        }

        return begin;
    }

    /// <inheritdoc cref="Calendar.NextPause"/>
    public (long From, long To) NextPause(long time)
    {
        var from = long.MaxValue;
        foreach (var part in parts)
        {
            from = Math.Min(from, part.NextPause(time).From);
        }

        return (from, from == long.MaxValue ? from : Fit(from, 1));
    }

    /// <summary>When some work that pauses is done if it may begin at a time, or <see cref="Calendar.Never"/>.</summary>
    public long Advance(long time, long work)
    {
        while (work > 0 && time != Calendar.Never)
        {
            var (from, to) = NextPause(time);
            if (from - time >= work)
            {
                return time + work;
            }

            work -= from - time;
            time = to;
        }

        return time;
    }

    /// <summary>Whether some work that begins after the one-off periods pauses more than so often. It looks no further.</summary>
    public bool PausesMoreThan(long pauses, long work)
    {
        for (var time = settled; pauses >= 0; pauses--)
        {
            var (from, to) = NextPause(time);
            work -= from - time;
            if (work <= 0 || to == Calendar.Never)
            {
                return false;
            }

            time = to;
        }

        return true;
    }

    /// <inheritdoc cref="Calendar.Retreat"/>
    public long Retreat(long time, long work)
    {
        while (work > 0 && time > 0)
        {
            var last = (From: 0L, To: 0L);
            foreach (var part in parts)
            {
                var closed = part.PreviousClosed(time);
                last = closed.To > last.To || (closed.To == last.To && closed.From > last.From) ? closed : last;
            }

            if (time - last.To >= work)
            {
                break;
            }

            work -= Math.Max(0, time - last.To);
            time = last.From;
        }

        return time - work;
    }
}
