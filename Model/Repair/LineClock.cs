namespace OrleansSched.Model;

/// <summary>A line that is timed one job after another, for rules that decide as they go.</summary>
/// <param name="shop">The shop.</param>
/// <param name="line">The line.</param>
/// <param name="levels">The speed levels, indexed <c>job · stages + stage</c>; null for full speed.</param>
internal sealed class LineClock(LineShop shop, int line, int[]? levels)
{
    private readonly long[] machineFree = new long[shop.StageCount];
    private readonly long[] starts = new long[shop.StageCount];

    public int Last { get; private set; } = ScaledMachine.NoJob;

    /// <summary>When the last job leaves the line.</summary>
    public long End => machineFree[^1];

    /// <summary>When the last job's processing starts at each stage.</summary>
    public ReadOnlySpan<long> Starts => starts;

    /// <summary>A line that has run some jobs.</summary>
    public static LineClock After(LineShop shop, int line, int[]? levels, IEnumerable<int> jobs)
    {
        var clock = new LineClock(shop, line, levels);
        foreach (var job in jobs)
        {
            clock.Run(job);
        }

        return clock;
    }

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
            var level = Level(job, stage);
            var slot = machine.EarliestAfter(Last, job, level, machineFree[stage], jobReady);
            holds &= !slot.IsBroken;
            if (!wantedStarts.IsEmpty && wantedStarts[stage] > slot.Start && machine.PinnedStart(job) == ScaledMachine.Unpinned)
            {
                slot = machine.StartingFrom(job, machine.Setup(Last, job), machine.Duration(job, level), wantedStarts[stage]);
            }

            starts[stage] = slot.Start;
            machineFree[stage] = slot.End;
            jobReady = slot.End;
        }

        Last = job;
        return holds;
    }

    /// <summary>Runs jobs until one breaks a rule, and returns whether none did.</summary>
    public bool RunAll(IEnumerable<int> jobs) => jobs.All(job => Run(job));

    /// <summary>The speed level at which this line runs a job.</summary>
    public int Level(int job, int stage) =>
        levels?[(job * machineFree.Length) + stage] ?? shop.Machines[line + stage].FastestLevel;

    /// <summary>The same line, going on at full speed.</summary>
    public LineClock AtFullSpeed()
    {
        var clock = new LineClock(shop, line, levels: null);
        clock.CopyFrom(this);
        return clock;
    }

    public void CopyFrom(LineClock other)
    {
        other.machineFree.CopyTo(machineFree, 0);
        Last = other.Last;
    }
}
