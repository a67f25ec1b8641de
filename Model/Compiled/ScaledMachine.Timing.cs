using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <content>The rules that place a block on the machine.</content>
internal sealed partial class ScaledMachine
{
    /// <summary>The pinned start, or speed level, of an operation that has none.</summary>
    internal const int Unpinned = -1;

    private readonly bool isAnticipatory;

    /// <summary>By candidate; null if none here has one.</summary>
    private readonly long[]? pinnedStarts;
    private readonly int[]? pinnedLevels;
    private readonly bool[]? pausing;
    private readonly ResourceCalendars?[]? resourceCalendars;

    /// <summary>Before this, only frozen operations begin.</summary>
    internal long FrozenUntil { get; }

    internal bool HasPinnedStarts => pinnedStarts is not null;

    /// <summary>Whether a pin or a frozen time can hold a block back.</summary>
    internal bool HasHolds => HasPinnedStarts || FrozenUntil > 0;

    /// <summary>The last pinned start or frozen time.</summary>
    internal long LastHold => Math.Max(FrozenUntil, pinnedStarts?.Max() ?? 0);

    internal bool HasPauses => pausing is not null;

    /// <summary>Whether some candidate needs a resource that closes.</summary>
    internal bool HasResourceCalendars => resourceCalendars is not null;

    /// <summary>When a candidate can work; null if that is whenever the machine can.</summary>
    internal ResourceCalendars? ResourceCalendarsOf(int candidate) => resourceCalendars?[candidate];

    /// <summary>The first pause of an operation that ends after a time. It may lie past the operation's end.</summary>
    internal (long From, long To) NextPause(in ScheduledOperation operation, long time) =>
        ResourceCalendarsOf(operation.Candidate)?.NextPause(time, operation.Start) ?? Calendar.NextPause(time);

    internal long PinnedStart(int candidate) => pinnedStarts?[candidate] ?? Unpinned;

    /// <summary>The level at which a job runs when this one is chosen for it: its pinned one, if it has one.</summary>
    internal int LevelOf(int candidate, int level) => pinnedLevels?[candidate] is >= 0 and var pinned ? pinned : level;

    /// <summary>Whether the job may pause here, and the machine or one of its resources ever closes.</summary>
    internal bool CanPause(int candidate) => pausing?[candidate] ?? false;

    /// <summary>Whether the operation is pinned to start within the frozen time, or takes no time at its very end.</summary>
    internal bool IsFrozen(int candidate) =>
        FrozenUntil > 0 && PinnedStart(candidate) >= 0
        && PinnedStart(candidate) + Math.Sign(Duration(candidate, 0)) <= FrozenUntil;

    /// <summary>The job's block does not begin before this.</summary>
    internal long NotBefore(int candidate) => IsFrozen(candidate) ? 0 : FrozenUntil;

    /// <summary>Whether a block of the job with this length fits into no working period.</summary>
    internal bool IsOverlong(int candidate, long length) => length > Calendar.Window && !CanPause(candidate);

    /// <summary>Whether some choice of predecessor and speed gives a block that fits into no working period.</summary>
    internal bool HasOverlongBlocks() => Calendar.Window < long.MaxValue
        && Enumerable.Range(0, rows.Length).Any(candidate => CanRun(candidate) && IsOverlong(candidate, LongestBlock(candidate)));

    /// <summary>How much of a setup must wait for its job: none where setups are anticipatory, else all.</summary>
    internal long SetupAfterArrival(long setup) => isAnticipatory ? 0 : setup;

    /// <summary>The first beginning of a block that its job allows, whatever the machine does. It may be negative.</summary>
    internal long BeginAllowedBy(long jobReady, long setup) => jobReady - setup + SetupAfterArrival(setup);

    /// <summary>The first slot of a job that directly follows another, which may be <see cref="NoJob"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Slot EarliestAfter(int previous, int candidate, int level, long machineFree, long jobReady) =>
        Earliest(candidate, Setup(previous, candidate), Duration(candidate, level), machineFree, jobReady);

    /// <summary>
    /// The timing rule: the first slot for a block, given when the machine is free and the job is there. A pin holds the start
    /// back, like a release. No time of the slot falls when an argument rises, except its beginning with a longer setup.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Slot Earliest(int candidate, long setup, long duration, long machineFree, long jobReady)
    {
        var ready = isAnticipatory ? machineFree : Math.Max(machineFree, jobReady);
        if (!HasHolds)
        {
            return Place(candidate, setup, duration, ready, jobReady);
        }

        var pin = PinnedStart(candidate);
        var slot = Place(candidate, setup, duration, Math.Max(ready, NotBefore(candidate)), Math.Max(jobReady, pin));
        return pin != Unpinned && slot.Start != pin ? slot with { IsBroken = true } : slot;
    }

    /// <summary>The first slot, by the calendar alone, whose processing starts at a time or later.</summary>
    internal Slot StartingFrom(int candidate, long setup, long duration, long start)
    {
        if (CanPause(candidate) && ResourceCalendarsOf(candidate) is null)
        {
            var open = Calendar.Fit(start, 1);
            var begin = Calendar.Retreat(open, setup);
            if (begin >= 0)
            {
                return Paused(begin, open, setup, duration);
            }
        }

        return Place(candidate, setup, duration, 0, start);
    }

    /// <summary>The last slot, by the machine's calendar alone, that ends by a time; null if there is none from time 0.</summary>
    internal Slot? EndingBy(int candidate, long setup, long duration, long end)
    {
        if (!CanPause(candidate))
        {
            var fit = Calendar.FitBefore(end, setup + duration);
            return fit >= 0 ? new Slot(fit, fit + setup, fit + setup + duration) : null;
        }

        var start = Calendar.Retreat(end, duration);
        var begin = Calendar.Retreat(start, setup);
        return begin >= 0 ? Paused(begin, start, setup, duration) : null;
    }

    /// <summary>The first slot that begins no sooner than one time, and starts processing no sooner than another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot Place(int candidate, long setup, long duration, long ready, long jobReady)
    {
        var begin = Math.Max(ready, jobReady - setup);
        return resourceCalendars?[candidate] is { } joint && setup + duration > 0
                ? PlaceJointly(joint, candidate, setup, duration, ready, jobReady)
            : Calendar.IsAlwaysOpen ? new(begin, begin + setup, begin + setup + duration)
            : CanPause(candidate) ? PlacePausing(setup, duration, ready, jobReady)
            : PlaceWhole(begin, setup, duration);
    }

    private bool EverCloses(int candidate) => !Calendar.IsAlwaysOpen || ResourceCalendarsOf(candidate) is not null;

    private Slot PlaceJointly(ResourceCalendars joint, int candidate, long setup, long duration, long ready, long jobReady)
    {
        var soonest = Math.Max(ready, jobReady - setup);
        var broken = new Slot(soonest, soonest + setup, soonest + setup + duration, IsBroken: true);
        if (CanPause(candidate))
        {
            return joint.FitPausing(ready, jobReady, setup, duration) ?? broken;
        }

        var begin = joint.Fit(soonest, setup, duration);
        return begin == Calendar.Never ? broken : new(begin, begin + setup, begin + setup + duration);
    }

    private Slot PlaceWhole(long ready, long setup, long duration)
    {
        var isOverlong = setup + duration > Calendar.Window;
        var begin = Calendar.Fit(ready, isOverlong ? 0 : setup + duration);
        return new(begin, begin + setup, begin + setup + duration, IsBroken: isOverlong);
    }

    /// <summary>In working time the block is still unbroken, so the setup comes as late as the start allows.</summary>
    private Slot PlacePausing(long setup, long duration, long ready, long jobReady)
    {
        var start = Calendar.Fit(Math.Max(Calendar.Advance(ready, setup), jobReady), 1);
        return Paused(Calendar.Retreat(start, setup), start, setup, duration);
    }

    private Slot Paused(long begin, long start, long setup, long duration)
    {
        var end = Calendar.Advance(start, duration);
        return new(begin, start, end, IsPaused: end - begin > setup + duration);
    }
}
