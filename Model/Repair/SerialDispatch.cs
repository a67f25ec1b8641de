namespace OrleansSched.Model;

/// <summary>
/// Gives timed sequences to a <see cref="SerialScheduler"/> in the order of time, which shares the resources out. An operation is
/// deferred while it would keep a pinned one from its start, or while its changeover breaks a rule.
/// </summary>
internal sealed class SerialDispatch
{
    private readonly ScaledShop shop;
    private readonly SerialScheduler scheduler;
    private readonly bool mayReorder;
    private readonly Func<Slot, long> timeOf;

    /// <summary>By operation: where it was inserted, and its position there.</summary>
    private readonly (Insertion Insertion, int Position)[] planned;

    /// <summary>By machine: how many operations it has got, and those that wait for another predecessor there.</summary>
    private readonly int[] counts;
    private readonly List<int>[] deferredOn;
    private readonly PriorityQueue<int, Priority> ready = new(), deferredForPins = new();

    /// <summary>The operations with a pinned start that are not scheduled yet, the earliest first.</summary>
    private readonly SortedSet<(long Begin, int Operation)> pins = [];
    private bool isBroken;

    private SerialDispatch(ScaledShop shop, List<Insertion>[] rows, bool mayReorder, Func<Slot, long> timeOf)
    {
        this.shop = shop;
        this.mayReorder = mayReorder;
        this.timeOf = timeOf;
        scheduler = new(shop);
        counts = new int[rows.Length];
        deferredOn = [.. rows.Select(_ => new List<int>())];
        planned = new (Insertion, int)[shop.Operations.Count];
        foreach (var (position, insertion) in rows.SelectMany(row => row.Index()))
        {
            var (m, candidate) = insertion.Option;
            var operation = shop.Machines[m].OperationOf(candidate);
            planned[operation] = (insertion, position);
            if (shop.Machines[m].PinnedStart(candidate) >= 0)
            {
                pins.Add((insertion.Slot.Begin, operation));
            }

            EnqueueIfReady(operation);
        }
    }

    /// <summary>The schedule, and whether it breaks a rule other than a deadline.</summary>
    public static (Schedule Schedule, bool IsBroken) Of(ScaledShop shop, List<Insertion>[] rows, bool mayReorder)
    {
        // A unit that is handed on cannot be taken back for an earlier time. Pinned holds fit in the order of their beginnings,
        // but precedence may not allow that order. With best fit they also do in the order in which they are given back.
        Func<Slot, long>[] orders = [slot => slot.Begin, slot => slot.Start, slot => slot.End];
        var first = new SerialDispatch(shop, rows, mayReorder, orders[0]).Run();
        return first.IsBroken && shop.HasPinnedStarts && shop.Has(ShopFeatures.Resources)
            ? orders.Skip(1).Select(order => new SerialDispatch(shop, rows, mayReorder, order).Run())
                .FirstOrDefault(attempt => !attempt.IsBroken, first)
            : first;
    }

    private (Schedule Schedule, bool IsBroken) Run()
    {
        for (var left = planned.Length; left > 0; left--)
        {
            Append(Next());
        }

        return (scheduler.ToSchedule(), isBroken);
    }

    /// <summary>The first operation that need not be deferred; if there is none, one that was.</summary>
    private int Next()
    {
        while (ready.TryDequeue(out var operation, out var priority))
        {
            var (insertion, position) = planned[operation];
            var m = insertion.Option.Machine;
            var slot = scheduler.Peek(insertion.Option, insertion.Level, Hold(insertion));
            if (shop.IsPermutation ? position != counts[m] : slot.IsBroken && mayReorder)
            {
                deferredOn[m].Add(operation);
            }
            else if (KeepsFromPin(insertion, slot))
            {
                deferredForPins.Enqueue(operation, priority);
            }
            else
            {
                return operation;
            }
        }

        if (deferredForPins.TryDequeue(out var forced, out _))
        {
            return forced;
        }

        var stuck = deferredOn.First(operations => operations.Count > 0);
        forced = stuck[0];
        stuck.RemoveAt(0);
        isBroken |= shop.IsPermutation;
        return forced;
    }

    private void Append(int operation)
    {
        var insertion = planned[operation].Insertion;
        var m = insertion.Option.Machine;
        isBroken |= scheduler.Append(insertion.Option, insertion.Level, Hold(insertion)).IsBroken;
        counts[m]++;
        deferredOn[m].ForEach(EnqueueIfReady);
        deferredOn[m].Clear();
        if (pins.Remove((insertion.Slot.Begin, operation)))
        {
            ready.EnqueueRange(deferredForPins.UnorderedItems);
            deferredForPins.Clear();
        }

        foreach (var successor in shop.Operations.Successors(operation))
        {
            EnqueueIfReady(successor);
        }
    }

    private void EnqueueIfReady(int operation)
    {
        if (scheduler.IsReady(operation))
        {
            var (insertion, position) = planned[operation];
            var isFree = !shop.Machines[insertion.Option.Machine].IsFrozen(insertion.Option.Candidate);
            ready.Enqueue(operation, new(isFree, timeOf(insertion.Slot), position, operation));
        }
    }

    private long Hold(Insertion insertion) => insertion.Waits && shop.Instance.Waiting ? insertion.Slot.Begin : 0;

    /// <summary>
    /// Whether a free operation would still have a machine or a resource when a pinned one begins that needs it.
    /// </summary>
    private bool KeepsFromPin(Insertion insertion, Slot slot)
    {
        var (m, candidate) = insertion.Option;
        var machine = shop.Machines[m];
        if (machine.PinnedStart(candidate) >= 0)
        {
            return false;
        }

        foreach (var (begin, operation) in pins)
        {
            var pinned = planned[operation].Insertion;
            var (other, its) = pinned.Option;
            if (other == m
                && machine.EarliestAfter(candidate, its, pinned.Level, slot.End, pinned.JobReady).Start > pinned.Slot.Start)
            {
                return true;
            }

            if (begin < slot.End && machine.Demands(candidate).Any(own => shop.Machines[other].Demands(its).Any(needed =>
                needed.Resource == own.Resource && begin < (own.BlockUnits > 0 ? slot.End : slot.Start))))
            {
                return true;
            }

            // A later pin has room if the machine's next one has.
            if (begin >= slot.End && (other == m || !machine.HasPinnedStarts))
            {
                break;
            }
        }

        return false;
    }

    /// <summary>Frozen work comes first.</summary>
    private readonly record struct Priority(bool IsFree, long Time, int Position, int Operation) : IComparable<Priority>
    {
        public int CompareTo(Priority other) =>
            (IsFree, Time, Position, Operation).CompareTo((other.IsFree, other.Time, other.Position, other.Operation));
    }
}
