using OrleansSched.Model;

namespace OrleansSched.Silo;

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
        while (operation.IsPaused && shop.Machines[operation.Machine].NextPause(operation, time) is var (from, to) && from < operation.End)
        {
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
}
