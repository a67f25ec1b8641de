namespace OrleansSched.Search.Bounds;

/// <summary>One stage of a line shop. A job takes its shortest block on any of the stage's machines.</summary>
internal sealed class LineStage
{
    private readonly LineShop shop;
    private readonly IReadOnlyList<SetupLowerBound> setups;
    private readonly int first;

    /// <summary>No job is there sooner.</summary>
    private readonly long[] arrivals;
    private readonly long[] blocks, bareBlocks, heads;

    private LineStage(LineShop shop, IReadOnlyList<SetupLowerBound> setups, int stage, long[] arrivals)
    {
        this.shop = shop;
        this.setups = setups;
        this.arrivals = arrivals;
        first = stage;
        Ends = Unset();
        blocks = Unset();
        bareBlocks = Unset();
        heads = Unset();
        Work = new()
        {
            Capacity = shop.LineCount,
            Lead = Enumerable.Range(first, shop.LineCount).Sum(Admit),
            Blocks = blocks,
            BareBlocks = bareBlocks,
            Heads = heads,
            Tails = new long[shop.JobCount],
        };

        long[] Unset() => [.. Enumerable.Repeat(long.MaxValue, shop.JobCount)];
    }

    public Workload Work { get; }

    /// <summary>No job leaves the stage sooner.</summary>
    public long[] Ends { get; }

    /// <summary>The stages in their order, with heads from the earlier ones and tails from the later ones.</summary>
    public static List<LineStage> All(LineShop shop, IReadOnlyList<SetupLowerBound> setups)
    {
        List<LineStage> stages = [];
        long[] releases = [.. Enumerable.Range(0, shop.JobCount).Select(shop.Release)];
        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            stages.Add(new LineStage(shop, setups, stage, stage == 0 ? releases : stages[^1].Ends));
        }

        for (var stage = stages.Count - 1; stage > 0; stage--)
        {
            for (var job = 0; job < shop.JobCount; job++)
            {
                stages[stage - 1].Work.Tails[job] = stages[stage].Work.Tails[job] + shop.Passage(stage, job);
            }
        }

        return stages;
    }

    /// <summary>
    /// A makespan for a stage of one machine: all its work, with the setups of a whole sequence, and the shortest tail.
    /// </summary>
    public long Makespan()
    {
        var machine = shop.Machines[first];
        var work = setups[first].Total;
        var before = long.MaxValue;
        for (var job = 0; job < arrivals.Length; job++)
        {
            work += machine.Duration(job, machine.FastestLevel);
            var setup = machine.Setup(ScaledMachine.NoJob, job);
            before = Math.Min(before, Math.Max(0, machine.BeginAllowedBy(arrivals[job], setup)));
        }

        var working = Availability.Earliest(shop, time => Availability.Before(machine.Calendar, time) >= work);
        return Math.Max(Math.Max(working, before + work), Work.Lead + blocks.Sum()) + Work.Tails.Min();
    }

    /// <summary>
    /// Enters a machine's blocks, and returns its lead: its jobs end no sooner than that and their blocks. A machine that may
    /// stay unused has no lead above 0.
    /// </summary>
    private long Admit(int m)
    {
        var machine = shop.Machines[m];
        var following = setups[m].Following;
        var lead = shop.LineCount > 1 ? 0 : long.MaxValue;
        for (var job = 0; job < arrivals.Length; job++)
        {
            if (machine.CanRun(job))
            {
                var duration = machine.Duration(job, machine.FastestLevel);
                var initial = machine.Setup(ScaledMachine.NoJob, job);
                var setup = Math.Min(initial, following[job]);
                var slot = machine.Earliest(job, setup, duration, 0, arrivals[job]);
                heads[job] = Math.Min(heads[job], slot.Begin);
                Ends[job] = Math.Min(Ends[job], slot.End);
                bareBlocks[job] = Math.Min(bareBlocks[job], setup + duration);
                blocks[job] = Math.Min(blocks[job], following[job] + duration);
                var startIfFirst = Math.Max(0, machine.BeginAllowedBy(arrivals[job], initial)) + initial;
                lead = Math.Min(lead, startIfFirst - following[job]);
            }
        }

        return lead;
    }
}
