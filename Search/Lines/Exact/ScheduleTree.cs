namespace OrleansSched.Search.Lines;

/// <summary>
/// Every schedule without waits, each as one path of moves. A move appends a job to the line being filled, at one speed for
/// each stage, or goes on to the next line.
/// </summary>
internal sealed class ScheduleTree
{
    public const ShopFeatures Supported = LineShop.Supported;

    public const int MostJobs = 63;

    /// <summary>The move that goes on to the next line. Any other is <c>pace · 64 + job</c>.</summary>
    public const int NextLine = -1;

    private const int MostPaces = 1 << 16;

    private readonly LineShop shop;
    private readonly ScaledMachine[] machines;
    private readonly (int Index, CompletionObjective Measure)[] byJob;
    private readonly (int Index, OperationObjective Measure)[] byBlock;
    private readonly int[] paces;
    private readonly int stages;

    public ScheduleTree(Problem problem)
    {
        Problem = problem;
        shop = problem.LineShop;
        machines = [.. problem.Shop.Machines];
        stages = problem.LineShop.StageCount;
        byJob = [.. Of<CompletionObjective>()];
        byBlock = [.. Of<OperationObjective>()];
        paces = [.. Enumerable.Range(0, shop.LineCount).Select(line => (int)PacesOf(shop, line))];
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
    public int StepLength => 4 + (4096 / (3 + machines.Length));

    /// <summary>Whether labels and moves can describe the problem's schedules, and a time for each line can be summed.</summary>
    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported)
        && problem.Shop.JobCount <= MostJobs
        && problem.Shop.Horizon <= ScaledShop.Limit / problem.LineShop.LineCount
        && problem.Functions.All(function => function is CompletionObjective or OperationObjective)
        && Enumerable.Range(0, problem.LineShop.LineCount).All(line => PacesOf(problem.LineShop, line) <= MostPaces);

    /// <summary>The ways to choose a speed for each stage of a line. A pace numbers one of them, in mixed radix.</summary>
    public static double PacesOf(LineShop shop, int line) =>
        shop.Machines.Skip(line).Take(shop.StageCount).Aggregate(1.0, (product, machine) => product * machine.LevelCount);

    public static int Move(int job, int pace) => (pace << 6) | job;

    public static int JobOf(int move) => move & 63;

    public static int PaceOf(int move) => move >> 6;

    public int Paces(int line) => paces[line];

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

        if (line + 1 < paces.Length)
        {
            branches[count++] = NextLine;
        }

        return count;
    }

    /// <summary>
    /// Makes a move, by the rules of <see cref="Timeline"/>. Returns false if a block is too long, or misses its pin.
    /// </summary>
    public bool Extend(ReadOnlySpan<long> parent, int move, Span<long> child)
    {
        parent.CopyTo(child);
        var line = Label.Line(parent);
        var last = Label.Last(parent);
        if (move == NextLine)
        {
            child[Label.Spot] = Label.SpotOf(line + 1, ScaledMachine.NoJob);
            child[Label.Free] = 0;
            return true;
        }

        var job = JobOf(move);
        var pace = PaceOf(move);
        var jobReady = shop.Release(job);
        for (var stage = 0; stage < stages; stage++)
        {
            var machine = machines[line + stage];
            var level = 0;
            if (pace > 0)
            {
                (pace, level) = Math.DivRem(pace, machine.LevelCount);
            }

            var machineFree = parent[Label.Free + stage];
            var slot = machine.EarliestAfter(last, job, level, machineFree, jobReady);
            if (slot.IsBroken)
            {
                return false;
            }

            jobReady = child[Label.Free + stage] = slot.End;
            foreach (var (k, function) in byBlock)
            {
                child[Values + k] += function.Term(slot.ToOperation(job, line + stage, level, last, machineFree));
            }
        }

        foreach (var (k, function) in byJob)
        {
            child[Values + k] = function.Combine(child[Values + k], function.Term(job, jobReady));
        }

        child[Label.Placed] |= 1L << job;
        child[Label.Spot] = Label.SpotOf(line, job);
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
            for (int m = line, pace = PaceOf(move); m < line + stages; pace /= machines[m++].LevelCount)
            {
                levels[m].Add(pace % machines[m].LevelCount);
            }
        }

        return new Schedule(
            [.. sequences.Select(jobs => jobs.ToArray())], shop.HasSpeedChoice ? [.. levels.Select(row => row.ToArray())] : null);
    }
}
