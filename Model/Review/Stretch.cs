namespace OrleansSched.Model;

internal enum Activity
{
    Processing,
    Setup,

    /// <summary>Between two operations, or within one that pauses.</summary>
    Gap,
}

/// <summary>A span of ticks in which a machine does one thing.</summary>
internal readonly record struct Stretch(Activity Activity, long From, long To)
{
    public long Length => To - From;

    /// <summary>An operation and the gap before it, in time order and without empty stretches.</summary>
    public static List<Stretch> Of(ScaledShop shop, ScheduledOperation operation)
    {
        var stretches = new List<Stretch>();
        var time = operation.GapFrom;
        Until(operation.Begin, Activity.Gap);
        while (operation.IsPaused)
        {
            var (from, to) = shop.Machines[operation.Machine].NextPause(operation, time);
            if (from >= operation.End)
            {
                break;
            }

            WorkUntil(from);
            Until(to, Activity.Gap);
        }

        WorkUntil(operation.End);
        return stretches;

        void WorkUntil(long end)
        {
            Until(Math.Min(end, operation.Start), Activity.Setup);
            Until(end, Activity.Processing);
        }

        void Until(long end, Activity activity)
        {
            if (end > time)
            {
                stretches.Add(new(activity, time, end));
                time = end;
            }
        }
    }

    /// <summary>The same without the gap before it, so that each gap is a pause.</summary>
    public static List<Stretch> Within(ScaledShop shop, ScheduledOperation operation) =>
        Of(shop, operation with { GapFrom = operation.Begin });
}
