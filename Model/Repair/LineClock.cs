namespace OrleansSched.Model;

/// <summary>A line that is timed one job after another, for rules that decide as they go.</summary>
/// <param name="shop">The shop.</param>
/// <param name="line">The line.</param>
/// <param name="levels">The speed levels, indexed <c>job · stages + stage</c>; null for full speed.</param>
internal sealed class LineClock(ScaledShop shop, int line, int[]? levels)
{
    private readonly long[] machineFree = new long[shop.StageCount];
    private readonly long[] starts = new long[shop.StageCount];

    public int Last { get; private set; } = ScaledMachine.NoJob;

    /// <summary>When the last job leaves the line.</summary>
    public long End => machineFree[^1];

    /// <summary>When the last job's processing starts at each stage.</summary>
    public ReadOnlySpan<long> Starts => starts;

    /// <summary>Runs a job, and returns whether its blocks keep the rules.</summary>
    /// <param name="job">The job.</param>
    /// <param name="wantedStarts">If given, for each stage a time for which an unpinned start waits.</param>
    public bool Run(int job, ReadOnlySpan<long> wantedStarts = default)
    {
        var jobReady = shop.Release(job);
        var holds = true;
        for (var stage = 0; stage < machineFree.Length; stage++)
        {
            var machine = shop.Machines[line + stage];
            var setup = machine.Setup(Last, job);
            var duration = machine.Duration(job, levels?[(job * machineFree.Length) + stage] ?? machine.FastestLevel);
            var slot = machine.Earliest(job, setup, duration, machineFree[stage], jobReady);
            holds &= !slot.IsBroken;
            if (!wantedStarts.IsEmpty && wantedStarts[stage] > slot.Start && machine.PinnedStart(job) == ScaledMachine.Unpinned)
            {
                slot = machine.StartingFrom(job, setup, duration, wantedStarts[stage]);
            }

            starts[stage] = slot.Start;
            machineFree[stage] = slot.End;
            jobReady = slot.End;
        }

        Last = job;
        return holds;
    }

    public void CopyFrom(LineClock other)
    {
        other.machineFree.CopyTo(machineFree, 0);
        Last = other.Last;
    }
}
