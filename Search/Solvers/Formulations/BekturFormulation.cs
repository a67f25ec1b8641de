namespace OrleansSched.Search.Solvers;

/// <summary>Bektur's MILP for one machine with speeds: tardy jobs and energy. Numbers in brackets are the paper's.</summary>
internal sealed class BekturFormulation : Formulation
{
    public const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Speeds;

    private readonly Linear[][] isAt;
    private readonly Linear[][] levels;

    public BekturFormulation(Problem problem, IntegerModel model)
        : base(problem, model)
    {
        var machine = Shop.Machines[0];

        // (3), (4), (10)
        isAt = Permutation();
        levels = [.. Jobs.Select(job => model.Choice($"y_{job + 1}", machine.LevelCount, 1))];
        Linear[] completions = [.. Jobs.Select(job => model.Number($"C_{job + 1}", Horizon))];
        foreach (var job in Jobs)
        {
            // (5), with the initial setup that the paper lacks, and (6). One row serves all speeds, as just one is chosen.
            var duration = Linear.Sum(levels[job].Select((flag, level) => machine.Duration(job, level) * flag));
            model.Require(completions[job] >= duration + (machine.Setup(ScaledMachine.NoJob, job) * isAt[job][0]));
            foreach (var previous in Jobs.Where(previous => previous != job))
            {
                var follows = completions[job] >= completions[previous] + machine.Setup(previous, job) + duration;
                foreach (var k in Jobs.Skip(1))
                {
                    model.Require(follows, isAt[previous][k - 1], isAt[job][k]);
                }
            }
        }

        // (7) to (9)
        SetObjectives(completions, _ => Linear.Sum(Jobs.SelectMany(job => levels[job].Select((flag, level) =>
            checked(machine.Duration(job, level) * Shop.Energy.Machines[0].Processing(job, level)) * flag))));
    }

    public override string Title => "Bektur's model";

    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported)
        && problem.Instance.Objectives.All(objective => objective == Objective.TardyJobs
            || (objective == Objective.Energy && problem.Shop.Energy.Machines[0] is { Setup: 0, Idle: 0 }));

    public override Schedule Read(long[] values)
    {
        var sequence = InPositionOrder(isAt, values);
        int[] chosen = [.. sequence.Select(job => Array.FindIndex(levels[job], flag => flag.ValueIn(values) == 1))];
        return new Schedule([sequence], Shop.HasSpeedChoice ? [chosen] : null);
    }
}
