namespace OrleansSched.Search.Lines;

/// <summary>
/// The branching scheme: every semi-active schedule is one path of moves. A move appends a job to the line being filled, in a
/// <em>mode</em> (one speed for each stage), or goes on to the next line.
/// </summary>
internal sealed class ScheduleTree
{
    public const ShopFeatures Supported = LineShop.Supported;

    /// <summary>A set of jobs is a bit mask in a non-negative <see cref="long"/>.</summary>
    public const int MostJobs = 63;

    /// <summary>The move that goes on to the next line. Any other is <c>mode · 64 + job</c>.</summary>
    public const int NextLine = -1;

    private const int JobBits = 6, JobMask = (1 << JobBits) - 1;

    /// <summary>Keeps a move within an <see cref="int"/>. No search would finish with more ways to run one job.</summary>
    private const int MostModes = 1 << 16;

    /// <summary>A step's work, at one unit for each machine and a few more for each label; and its fewest labels.</summary>
    private const int WorkPerStep = 4096, WorkPerLabel = 3, LeastStepLength = 4;

    private readonly LineShop shop;
    private readonly ScaledMachine[] machines;
    private readonly (int Index, CompletionObjective Function)[] byJob;
    private readonly (int Index, OperationObjective Function)[] byOperation;
    private readonly int[] modes;
    private readonly int stages;

    public ScheduleTree(Problem problem)
    {
        Problem = problem;
        shop = problem.LineShop;
        machines = [.. problem.Shop.Machines];
        stages = problem.LineShop.StageCount;
        byJob = [.. Of<CompletionObjective>()];
        byOperation = [.. Of<OperationObjective>()];
        modes = [.. Enumerable.Range(0, shop.LineCount).Select(line => (int)ModesOf(shop, line))];
        AllJobs = long.MaxValue >> (MostJobs - shop.JobCount);
        Values = Label.Free + stages;
        Width = Values + problem.Functions.Count;

        IEnumerable<(int, T)> Of<T>()
            where T : ObjectiveFunction =>
                problem.Functions.Index().Where(each => each.Item is T).Select(each => (each.Index, (T)each.Item));
    }

    public Problem Problem { get; }

    public long AllJobs { get; }

    /// <summary>Where a label's objective values begin.</summary>
    public int Values { get; }

    /// <summary>The numbers in a label. The root is all zeros.</summary>
    public int Width { get; }

    /// <summary>The most moves on a path.</summary>
    public int Depth => shop.JobCount + shop.LineCount - 1;

    /// <summary>The labels to make in one step: about a millisecond's worth.</summary>
    public int StepLength => LeastStepLength + (WorkPerStep / (WorkPerLabel + machines.Length));

    /// <summary>Whether labels and moves can describe the problem's schedules, and a time for each line can be summed.</summary>
    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported)
        && problem.Shop.JobCount <= MostJobs
        && problem.Shop.Horizon <= ScaledShop.Limit / problem.LineShop.LineCount
        && problem.Functions.All(function => function is CompletionObjective or OperationObjective)
        && Enumerable.Range(0, problem.LineShop.LineCount).All(line => ModesOf(problem.LineShop, line) <= MostModes);

    /// <summary>The ways to choose a speed for each stage of a line. A mode numbers one of them, in mixed radix.</summary>
    public static double ModesOf(LineShop shop, int line) =>
        shop.Machines.Skip(line).Take(shop.StageCount).Aggregate(1.0, (product, machine) => product * machine.LevelCount);

    public static int Move(int job, int mode) => (mode << JobBits) | job;

    public static int JobOf(int move) => move & JobMask;

    public static int ModeOf(int move) => move >> JobBits;

    public int ModeCount(int line) => modes[line];

    /// <summary>The unplaced jobs that may run on the label's line, and <see cref="NextLine"/> if there is one.</summary>
    public int Branches(ReadOnlySpan<long> label, Span<int> branches)
    {
        var line = Label.Line(label);
        var count = 0;
        for (var open = AllJobs & ~label[Label.Placed]; open != 0; open &= open - 1)
        {
            branches[count] = (int)long.TrailingZeroCount(open);
            count += machines[line].CanRun(branches[count]) ? 1 : 0;
        }

        if (line + 1 < modes.Length)
        {
            branches[count++] = NextLine;
        }

        return count;
    }

    /// <summary>
    /// Makes a move, by the rules of <see cref="Timeline"/>. Returns false if an operation is too long, or misses its pin.
    /// </summary>
    public bool Extend(ReadOnlySpan<long> parent, int move, Span<long> child)
    {
        parent.CopyTo(child);
        var line = Label.Line(parent);
        var last = Label.Last(parent);
        if (move == NextLine)
        {
            child[Label.Cursor] = Label.CursorOf(line + 1, ScaledMachine.NoJob);
            child[Label.Free] = 0;
            return true;
        }

        var job = JobOf(move);
        var mode = ModeOf(move);
        var jobReady = shop.Release(job);
        for (var stage = 0; stage < stages; stage++)
        {
            var machine = machines[line + stage];
            var level = 0;
            if (mode > 0)
            {
                (mode, level) = Math.DivRem(mode, machine.LevelCount);
            }

            var machineFree = parent[Label.Free + stage];
            var slot = machine.EarliestAfter(last, job, level, machineFree, jobReady);
            if (slot.IsBroken)
            {
                return false;
            }

            jobReady = slot.End;
            child[Label.Free + stage] = slot.End;
            foreach (var (k, function) in byOperation)
            {
                child[Values + k] += function.Term(slot.ToOperation(job, line + stage, level, last, machineFree));
            }
        }

        foreach (var (k, function) in byJob)
        {
            child[Values + k] = function.Combine(child[Values + k], function.Term(job, jobReady));
        }

        child[Label.Placed] |= 1L << job;
        child[Label.Cursor] = Label.CursorOf(line, job);
        return true;
    }

    /// <summary>The schedule at the end of a path.</summary>
    public Schedule ToSchedule(IEnumerable<int> moves)
    {
        var sequences = Enumerable.Range(0, shop.LineCount).Select(_ => new List<int>()).ToArray();
        var levels = machines.Select(_ => new List<int>()).ToArray();
        var line = 0;
        foreach (var move in moves)
        {
            if (move == NextLine)
            {
                line++;
                continue;
            }

            sequences[line].Add(JobOf(move));
            var mode = ModeOf(move);
            for (var m = line; m < line + stages; m++)
            {
                levels[m].Add(mode % machines[m].LevelCount);
                mode /= machines[m].LevelCount;
            }
        }

        return new Schedule(
            [.. sequences.Select(jobs => jobs.ToArray())], shop.HasSpeedChoice ? [.. levels.Select(row => row.ToArray())] : null);
    }
}
