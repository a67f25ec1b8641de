namespace OrleansSched.Model;

/// <summary>
/// Mends an order that misses pinned starts, by fitting the other jobs around the pinned ones. It is not for routes: a machine's
/// candidates must be the jobs.
/// </summary>
internal static class PinRepair
{
    /// <summary>In a flow shop a job can reach past the next pinned one, on a later machine. So many are looked at.</summary>
    private const int FlowReach = 8;

    /// <summary>
    /// The time of a job's first pinned start, on any machine; <see cref="ScaledMachine.Unpinned"/> if it has none.
    /// </summary>
    public static long FirstPin(ScaledShop shop, int job)
    {
        for (var m = 0; shop.HasPinnedStarts && m < shop.MachineCount; m++)
        {
            var start = shop.Machines[m].PinnedStart(job);
            if (start >= 0)
            {
                return start;
            }
        }

        return ScaledMachine.Unpinned;
    }

    /// <summary>Those of the jobs that have a pinned start, in the order of their pins.</summary>
    public static int[] Pinned(ScaledShop shop, IEnumerable<int> jobs)
    {
        var pinned = jobs.Where(job => FirstPin(shop, job) >= 0);
        if (!shop.IsPermutation)
        {
            return [.. pinned.OrderBy(job => (FirstPin(shop, job), shop.Machines.Any(each => each.Duration(job, 0) > 0)))];
        }

        // A job that is frozen on a machine is ahead of all that are not.
        var sorted = pinned.OrderBy(job => !shop.Machines.Any(machine => machine.IsFrozen(job)));
        foreach (var machine in shop.Machines)
        {
            sorted = sorted.ThenBy(job => (
                machine.PinnedStart(job) >= 0 ? machine.PinnedStart(job) : Math.Max(machine.FrozenUntil, FirstPin(shop, job)),
                machine.Duration(job, 0) > 0));
        }

        return [.. sorted];
    }

    /// <summary>
    /// A line's jobs, with the pinned ones in the order of their pins. The others keep their order, and each comes as early as it
    /// can without making a pinned one late. The result may still miss a pin.
    /// </summary>
    public static int[] AroundPins(LineShop shop, int line, IReadOnlyCollection<int> jobs, int[]? levels)
    {
        var pinned = Pinned(shop, jobs);
        var free = new LinkedList<int>(jobs.Except(pinned));
        var order = new List<int>(jobs.Count);
        var clock = new LineClock(shop, line, levels);
        var trial = new LineClock(shop, line, levels);
        for (var next = 0; next < pinned.Length; next++)
        {
            var ahead = new ArraySegment<int>(pinned, next, Math.Min(shop.IsFlow ? FlowReach : 1, pinned.Length - next));
            while (free.First is { } first && Allows(first.Value, ahead))
            {
                Take(first);
            }

            // The pinned job may need a predecessor that leaves it a shorter setup.
            for (var node = Allows(null, ahead[..1]) ? null : free.First; node is not null; node = node.Next)
            {
                if (Allows(node.Value, ahead))
                {
                    Take(node);
                    break;
                }
            }

            order.Add(pinned[next]);
            clock.Run(pinned[next]);
        }

        return [.. order, .. free];

        bool Allows(int? job, ArraySegment<int> following)
        {
            trial.CopyFrom(clock);
            return (job is null || trial.Run(job.Value)) && trial.RunAll(following);
        }

        void Take(LinkedListNode<int> node)
        {
            order.Add(node.Value);
            clock.Run(node.Value);
            free.Remove(node);
        }
    }
}
