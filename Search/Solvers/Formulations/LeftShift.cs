namespace OrleansSched.Search.Solvers;

/// <summary>
/// Turns any feasible starts in a shop with resources into starts that need no <c>waiting</c>. No operation ends later.
/// </summary>
/// <remarks>
/// Each block moves up to its first fit after the last moment at which a resource that it holds is given back or opens, until
/// none moves. All may move in one round: nothing is given back between a block's new and old beginning, so whatever is held at
/// some time afterwards was held together before, at the last old beginning of the blocks that have moved over that time.
/// </remarks>
internal static class LeftShift
{
    /// <summary>Changes each machine's operations in place.</summary>
    public static void Apply(ScaledShop shop, List<ScheduledOperation>[] sequences)
    {
        var ends = new long[shop.Operations.Count];
        foreach (var scheduled in sequences.SelectMany(sequence => sequence))
        {
            ends[shop.OperationOf(scheduled)] = scheduled.End;
        }

        var byStart = sequences.SelectMany((sequence, m) => sequence.Select((_, k) => (Machine: m, Position: k)))
            .OrderBy(place => sequences[place.Machine][place.Position].Start).ToList();
        bool hasMoved;
        do
        {
            hasMoved = false;
            var use = new ResourceUse(shop, [.. sequences.SelectMany(sequence => sequence)]);
            foreach (var (m, k) in byStart)
            {
                var scheduled = sequences[m][k];
                var operation = shop.OperationOf(scheduled);
                var previous = k == 0 ? ScaledMachine.NoJob : sequences[m][k - 1].Candidate;
                var ready = Math.Max(k == 0 ? 0 : sequences[m][k - 1].End, use.LastAvailable(scheduled));
                var jobReady = shop.JobReady(operation, ends);
                var slot = shop.Machines[m].EarliestAfter(previous, scheduled.Candidate, scheduled.Level, ready, jobReady);
                if (slot.Start < scheduled.Start && !slot.IsBroken)
                {
                    sequences[m][k] = slot.ToOperation(scheduled.Candidate, m, scheduled.Level) with { Job = scheduled.Job };
                    ends[operation] = slot.End;
                    hasMoved = true;
                }
            }
        }
        while (hasMoved);
    }
}
