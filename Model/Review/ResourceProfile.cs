namespace OrleansSched.Model;

/// <summary>The units of one resource that are free in a timed schedule, as a step function of time.</summary>
internal sealed class ResourceProfile
{
    /// <summary>From each of these times, which rise strictly from 0, until the next.</summary>
    private readonly long[] times;
    private readonly int[] free;

    public ResourceProfile(int units, IReadOnlyList<ResourceHold> holds)
    {
        var changes = new Dictionary<long, int> { [0] = units };
        foreach (var hold in holds)
        {
            changes[hold.From] = changes.GetValueOrDefault(hold.From) - hold.Units;
            changes[hold.To] = changes.GetValueOrDefault(hold.To) + hold.Units;
        }

        times = [.. changes.Keys.Order()];
        free = Array.ConvertAll(times, time => changes[time]);
        for (var step = 1; step < free.Length; step++)
        {
            free[step] += free[step - 1];
        }
    }

    /// <summary>The last time, up to a given one, at which units are taken or given back.</summary>
    public long LastChange(long time) => times[WallClock.LastUpTo(times, time)];

    /// <summary>The end of the first step within a span that has too few units free; null if there is none.</summary>
    public long? EndOfShortage(long from, long to, int wanted)
    {
        // In the last step all units are free.
        for (var step = WallClock.LastUpTo(times, from); from < to && step + 1 < times.Length && times[step] < to; step++)
        {
            if (free[step] < wanted)
            {
                return times[step + 1];
            }
        }

        return null;
    }
}
