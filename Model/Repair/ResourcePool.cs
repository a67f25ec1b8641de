using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <summary>
/// When each unit of each resource is free, while operations are scheduled one after another. An operation waits until enough
/// units are free, and then takes those that became so last (best fit), which leaves the longest idle ones to those that follow.
/// So it always begins at a moment that the timing rule allows.
/// </summary>
internal sealed class ResourcePool
{
    /// <summary>Where each resource's units begin in <see cref="FreeTimes"/>.</summary>
    private readonly int[] offsets;

    public ResourcePool(ResourceTable resources)
    {
        offsets = new int[resources.Count + 1];
        for (var r = 0; r < resources.Count; r++)
        {
            offsets[r + 1] = offsets[r] + resources.Units[r];
        }

        FreeTimes = new long[offsets[^1]];
    }

    /// <summary>The whole state: resource by resource, in rising order.</summary>
    public long[] FreeTimes { get; }

    /// <summary>The first time at which all that a block takes is free.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long AvailableFor(Demand[] demands, long setup, long duration)
    {
        var available = 0L;
        foreach (var demand in demands)
        {
            var units = demand.Units(setup, duration);
            available = units == 0 ? available : Math.Max(available, FreeTimes[offsets[demand.Resource] + units - 1]);
        }

        return available;
    }

    /// <summary>Takes the units of a block that begins no sooner than <see cref="AvailableFor"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(Demand[] demands, long begin, long start, long end)
    {
        foreach (var demand in demands)
        {
            for (var unit = 0; end > begin && unit < demand.BlockUnits; unit++)
            {
                TakeUnit(demand.Resource, begin, end);
            }

            for (var unit = 0; start > begin && unit < demand.SetupUnits; unit++)
            {
                TakeUnit(demand.Resource, begin, start);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeUnit(int resource, long from, long until)
    {
        var times = FreeTimes.AsSpan(offsets[resource]..offsets[resource + 1]);
        var unit = 0;
        while (unit + 1 < times.Length && times[unit + 1] <= from)
        {
            unit++;
        }

        for (; unit + 1 < times.Length && times[unit + 1] < until; unit++)
        {
            times[unit] = times[unit + 1];
        }

        times[unit] = until;
    }
}
