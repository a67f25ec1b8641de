namespace OrleansSched.Model;

/// <summary>A span of a machine's time before or within a job's block. It has its use but for the closed part.</summary>
/// <param name="From">Its beginning.</param>
/// <param name="To">Its end.</param>
/// <param name="Closed">The ticks of it in which the machine is closed.</param>
/// <param name="Use">What the rest goes to, seen from the block's job.</param>
/// <param name="Job">The block's job.</param>
/// <param name="Resource">With <see cref="TimeUse.Resources"/>, the one that the block waits for.</param>
internal readonly record struct AccountEntry(long From, long To, long Closed, TimeUse Use, int Job, int Resource);

/// <summary>One machine's time from 0 until its last end, cut without a gap into spans with one use each.</summary>
internal sealed class MachineAccount(ScaledShop shop, ScaledMachine machine, IReadOnlyList<ResourceProfile> profiles)
{
    private const int NoResource = -1;

    private readonly List<AccountEntry> entries = [];

    /// <summary>The operation that is being entered, and the candidate before it.</summary>
    private ScheduledOperation operation;
    private int previous = ScaledMachine.NoJob;

    /// <summary>The end of the last entry.</summary>
    private long now;

    public IReadOnlyList<AccountEntry> Entries => entries;

    private long Setup => machine.Setup(previous, operation.Candidate);

    private long Duration => machine.Duration(operation.Candidate, operation.Level);

    /// <summary>Enters the machine's next operation, with the standstill before it.</summary>
    public void Add(ScheduledOperation next, long jobReady)
    {
        operation = next;
        EnterStandstill(jobReady);
        foreach (var (activity, from, to) in Stretch.Within(shop, operation))
        {
            if (activity == Activity.Gap)
            {
                var closed = FirstResource((calendar, _) => calendar.NextPause(from).From < to, from < operation.Start);
                Until(to, closed == NoResource ? TimeUse.Breaks : TimeUse.Resources, closed);
            }
            else
            {
                Until(to, activity == Activity.Setup ? TimeUse.Changeovers : TimeUse.Processing);
            }
        }

        previous = operation.Candidate;
    }

    /// <summary>The ticks of a span in which the machine is closed.</summary>
    public long Closed(long from, long to) => from >= to || machine.Calendar.IsAlwaysOpen
        ? 0
        : machine.Calendar.Closed(from, to).Sum(period => Math.Min(to, period.To) - Math.Max(from, period.From));

    /// <summary>Where several things hold a block back at once, the first of these is charged.</summary>
    private void EnterStandstill(long jobReady)
    {
        StillUntil(machine.FrozenUntil, TimeUse.Frozen);
        StillUntil(machine.BeginAllowedBy(jobReady, Setup), TimeUse.Starved);
        var isPinned = machine.PinnedStart(operation.Candidate) != ScaledMachine.Unpinned;
        if (isPinned || !ResourceUse.HoldsOf(shop, operation).Any())
        {
            var possible = machine.StartingFrom(operation.Candidate, Setup, Duration, Math.Max(now + Setup, jobReady));
            StillUntil(possible.Begin, TimeUse.BeforeBreaks);
        }
        else
        {
            EnterResourceWaits(jobReady);
        }

        StillUntil(operation.Begin, TimeUse.Held);
    }

    /// <summary>Moves the block from one obstacle to the next until it fits. All other operations stay put.</summary>
    private void EnterResourceWaits(long jobReady)
    {
        while (now < operation.Begin)
        {
            var slot = machine.EarliestAfter(previous, operation.Candidate, operation.Level, now, jobReady);
            if (slot.Begin > now)
            {
                EnterClosure(slot.Begin);
            }
            else if (FirstShortage(slot) is { } shortage)
            {
                StillUntil(shortage.End, TimeUse.Resources, shortage.Resource);
            }
            else if (!shop.Instance.Waiting)
            {
                // It would fit, but the schedule lets other operations have the resource first.
                var resources = ResourceUse.HoldsOf(shop, operation).Select(hold => hold.Resource);
                StillUntil(operation.Begin, TimeUse.Resources, resources.MaxBy(r => profiles[r].LastChange(operation.Begin - 1)));
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>A wait until the calendars let the block begin: for the machine's alone, if that is in the way too.</summary>
    private void EnterClosure(long jointFit)
    {
        var canPause = machine.CanPause(operation.Candidate);
        var machineFit = machine.Calendar.Fit(now, canPause ? 1 : Setup + Duration);
        if (machineFit > now)
        {
            StillUntil(Math.Min(machineFit, jointFit), TimeUse.BeforeBreaks);
            return;
        }

        var closed = FirstResource(IsInTheWay, isSetup: Setup > 0);
        StillUntil(jointFit, closed == NoResource ? TimeUse.BeforeBreaks : TimeUse.Resources, closed);

        bool IsInTheWay(Calendar calendar, Demand demand) => canPause
            ? calendar.NextPause(now).From < jointFit
            : calendar.Fit(now, demand.BlockUnits > 0 ? Setup + Duration : Setup) != now;
    }

    /// <summary>The first resource with some property, of those that the block holds in its setup or in its processing.</summary>
    private int FirstResource(Func<Calendar, Demand, bool> matches, bool isSetup) => machine.Demands(operation.Candidate)
        .Where(demand => (isSetup || demand.BlockUnits > 0) && matches(shop.Resources.Calendars[demand.Resource], demand))
        .Select(demand => demand.Resource)
        .FirstOrDefault(NoResource);

    /// <summary>What would be short if the block lay in an earlier slot. From its real beginning on, it has its units.</summary>
    private (int Resource, long End)? FirstShortage(Slot slot)
    {
        foreach (var (resource, blockUnits, setupUnits) in machine.Demands(operation.Candidate))
        {
            var profile = profiles[resource];
            var end = profile.EndOfShortage(slot.Begin, Math.Min(slot.Start, operation.Begin), blockUnits + setupUnits)
                ?? profile.EndOfShortage(slot.Start, Math.Min(slot.End, operation.Begin), blockUnits);
            if (end > now)
            {
                return (resource, end.Value);
            }
        }

        return null;
    }

    private void StillUntil(long time, TimeUse use, int resource = NoResource) =>
        Until(Math.Min(time, operation.Begin), use, resource);

    private void Until(long time, TimeUse use, int resource = NoResource)
    {
        if (time <= now)
        {
            return;
        }

        var entry = new AccountEntry(now, time, Closed(now, time), use, operation.Job, resource);
        now = time;

        // A wait for a busy resource comes in many steps, and every late job behind it would walk through them all.
        if (resource != NoResource && entries is [.., var last] && last.Resource == resource)
        {
            entries[^1] = last with { To = time, Closed = last.Closed + entry.Closed };
        }
        else
        {
            entries.Add(entry);
        }
    }
}
