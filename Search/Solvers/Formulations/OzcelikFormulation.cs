namespace OrleansSched.Search.Solvers;

/// <summary>Özçelik and Saraç's MILP for parallel machines with breaks: makespan. Numbers in brackets are the paper's.</summary>
internal sealed class OzcelikFormulation : Formulation
{
    public const ShopFeatures Supported =
        ShopFeatures.ParallelMachines | ShopFeatures.Setups | ShopFeatures.Calendars | ShopFeatures.OverlongBlocks;

    /// <summary>By machine, job and position.</summary>
    private readonly Linear[][][] isAt;
    private readonly Linear[] begins;
    private readonly Linear[] completions;

    public OzcelikFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        isAt =
        [
            .. Shop.Machines.Select((machine, m) => Jobs.Select(job => machine.CanRun(job)
                ? Jobs.Select(k => model.Flag($"x_{job + 1}_{k + 1}_{m + 1}")).ToArray()
                : []).ToArray()),
        ];
        begins = [.. Jobs.Select(job => model.Number($"B_{job + 1}", Horizon))];
        completions = [.. Jobs.Select(job => model.Number($"C_{job + 1}", Horizon))];
        foreach (var job in Jobs)
        {
            // (3)
            model.Require(Linear.Sum(isAt.SelectMany(machine => machine[job])).Is(1));
        }

        for (var m = 0; m < Shop.MachineCount; m++)
        {
            int[] eligible = [.. Jobs.Where(Shop.Machines[m].CanRun)];
            FillPositions(m, eligible);
            foreach (var job in eligible)
            {
                Time(m, job, eligible);
                AvoidBreaks(m, job);
            }
        }

        // (1), (11)
        SetObjectives(completions);
    }

    public override string Title => "Özçelik and Saraç's model";

    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported) && !problem.LineShop.IsFlow
        && problem.Shop.Machines.All(machine => machine.Calendar.Unavailable.Count == 0)
        && problem.Instance.Objectives is [Objective.Makespan];

    public override Schedule Read(long[] values) => new([.. isAt.Select(machine => InPositionOrder(machine, values))]);

    /// <summary>(2), (4): a position holds at most one job, and only if the one before it does.</summary>
    private void FillPositions(int m, int[] eligible)
    {
        Linear before = 1;
        foreach (var k in Jobs)
        {
            var isFilled = Linear.Sum(eligible.Select(job => isAt[m][job][k]));
            Model.Require(isFilled <= before);
            before = isFilled;
        }
    }

    /// <summary>(5) to (10).</summary>
    private void Time(int m, int job, int[] eligible)
    {
        var machine = Shop.Machines[m];
        var x = isAt[m];
        Model.Require(completions[job] >= machine.Setup(ScaledMachine.NoJob, job) + machine.Duration(job, 0), x[job][0]);
        Model.Require(begins[job].Is(0), x[job][0]);
        foreach (var previous in eligible.Where(previous => previous != job))
        {
            var block = machine.Setup(previous, job) + machine.Duration(job, 0);
            foreach (var k in Jobs.Skip(1))
            {
                Model.Require(completions[job] >= completions[previous] + block, x[previous][k - 1], x[job][k]);
                Model.Require(begins[job].Is(completions[job] - block), x[previous][k - 1], x[job][k]);
            }
        }
    }

    /// <summary>(15), (16), with the times of the breaks (12) to (14) as constants.</summary>
    private void AvoidBreaks(int m, int job)
    {
        var calendar = Shop.Machines[m].Calendar;
        if (calendar.Cycle == 0)
        {
            return;
        }

        var isHere = Model.Define($"on_{job + 1}_{m + 1}", Linear.Sum(isAt[m][job]), 1);
        for (var f = 0; (f * calendar.Cycle) + calendar.Window < Horizon; f++)
        {
            var isBefore = Model.Flag($"w_{job + 1}_{f + 1}_{m + 1}");
            Model.Require(begins[job] >= (f + 1) * calendar.Cycle, isHere, !isBefore);
            Model.Require(completions[job] <= (f * calendar.Cycle) + calendar.Window, isHere, isBefore);
        }
    }
}
