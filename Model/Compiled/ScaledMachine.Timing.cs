using System.Runtime.CompilerServices;

namespace OrleansSched.Model;

/// <content>The rules that place a block on the machine.</content>
internal sealed partial class ScaledMachine
{
    /// <summary>The pinned start, or speed level, of an operation that has none.</summary>
    internal const int Unpinned = -1;

    private readonly bool isAnticipatory;

    /// <summary>By job; null if no job here has one.</summary>
    private readonly long[]? pinnedStarts;
    private readonly int[]? pinnedLevels;
    private readonly bool[]? pausing;

    /// <summary>Before this, only frozen operations begin.</summary>
    internal long FrozenUntil { get; }

    internal bool HasPinnedStarts => pinnedStarts is not null;

    /// <summary>Whether a pin or a frozen time can hold a block back.</summary>
    internal bool HasHolds => HasPinnedStarts || FrozenUntil > 0;

    internal bool HasPauses => pausing is not null;

    internal long PinnedStart(int job) => pinnedStarts?[job] ?? Unpinned;

    /// <summary>The level at which a job runs when this one is chosen for it: its pinned one, if it has one.</summary>
    internal int LevelOf(int job, int level) => pinnedLevels?[job] is >= 0 and var pinned ? pinned : level;

    /// <summary>Whether the job may pause here, and the machine ever closes.</summary>
    internal bool CanPause(int job) => pausing?[job] ?? false;

    /// <summary>Whether the operation is pinned to start within the frozen time, or takes no time at its very end.</summary>
    internal bool IsFrozen(int job) =>
        FrozenUntil > 0 && PinnedStart(job) is >= 0 and var start && start + Math.Sign(Duration(job, 0)) <= FrozenUntil;

    /// <summary>The job's block does not begin before this.</summary>
    internal long NotBefore(int job) => IsFrozen(job) ? 0 : FrozenUntil;

    /// <summary>Whether a block of the job with this length fits into no working period.</summary>
    internal bool IsOverlong(int job, long length) => length > Calendar.Window && !CanPause(job);

    /// <summary>Whether some choice of predecessor and speed gives a block that fits into no working period.</summary>
    internal bool HasOverlongBlocks() => Calendar.Window < long.MaxValue
        && Enumerable.Range(0, rows.Length).Any(job => CanRun(job) && IsOverlong(job, LongestBlock(job)));

    /// <summary>How much of a setup must wait for its job: none where setups are anticipatory, else all.</summary>
    internal long SetupAfterArrival(long setup) => isAnticipatory ? 0 : setup;

    /// <summary>The first beginning of a block that its job allows, whatever the machine does. It may be negative.</summary>
    internal long BeginAllowedBy(long jobReady, long setup) => jobReady - setup + SetupAfterArrival(setup);

    /// <summary>The first slot of a job that directly follows another, which may be <see cref="NoJob"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Slot EarliestAfter(int previous, int job, int level, long machineFree, long jobReady) =>
        Earliest(job, Setup(previous, job), Duration(job, level), machineFree, jobReady);

    /// <summary>
    /// The timing rule: the first slot for a block, given when the machine is free and the job is there. A pin holds the start
    /// back, like a release. No time of the slot falls when an argument rises, except its beginning with a longer setup.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Slot Earliest(int job, long setup, long duration, long machineFree, long jobReady)
    {
        var ready = isAnticipatory ? machineFree : Math.Max(machineFree, jobReady);
        if (!HasHolds)
        {
            return Place(job, setup, duration, ready, jobReady);
        }

        var pin = PinnedStart(job);
        var slot = Place(job, setup, duration, Math.Max(ready, NotBefore(job)), Math.Max(jobReady, pin));
        return pin != Unpinned && slot.Start != pin ? slot with { IsBroken = true } : slot;
    }

    /// <summary>The first slot, by the calendar alone, whose processing starts at a time or later.</summary>
    internal Slot StartingFrom(int job, long setup, long duration, long start) =>
        CanPause(job) && Calendar.Fit(start, 1) is var open && Calendar.Retreat(open, setup) is >= 0 and var begin
            ? Paused(begin, open, setup, duration)
            : Place(job, setup, duration, 0, start);

    /// <summary>The last slot, by the calendar alone, that ends by a time; null if there is none from time 0.</summary>
    internal Slot? EndingBy(int job, long setup, long duration, long end)
    {
        if (!CanPause(job))
        {
            return Calendar.FitBefore(end, setup + duration) is >= 0 and var fit
                ? new Slot(fit, fit + setup, fit + setup + duration)
                : null;
        }

        var start = Calendar.Retreat(end, duration);
        return Calendar.Retreat(start, setup) is >= 0 and var begin ? Paused(begin, start, setup, duration) : null;
    }

    /// <summary>The first slot that begins no sooner than one time, and starts processing no sooner than another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot Place(int job, long setup, long duration, long ready, long jobReady)
    {
        var begin = Math.Max(ready, jobReady - setup);
        return Calendar.IsAlwaysOpen ? new(begin, begin + setup, begin + setup + duration)
            : CanPause(job) ? PlacePausing(setup, duration, ready, jobReady)
            : PlaceWhole(begin, setup, duration);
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
