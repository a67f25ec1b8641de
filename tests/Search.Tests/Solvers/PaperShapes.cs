namespace OrleansSched.Tests;

/// <summary>Tiny random instances, stripped of the features that one paper's MILP lacks.</summary>
internal static class PaperShapes
{
    public static Problem Problem(string paper, int seed, int mostJobs = 4) => paper switch
    {
        "Bektur" => RandomInstances.Problem(seed, mostJobs, 1, adjust: drawn => drawn with
        {
            Objectives = [Objective.TardyJobs, Objective.Energy],
            Weights = [1.5m, 2.5m],
            Machines = [.. drawn.Machines.Select(m => Open(m) with { Power = m.Power! with { Setup = 0, Idle = 0 } })],
            Jobs = [.. drawn.Jobs.Select(job => job with { Release = 0 })],
        }),
        "Tarakçı" => RandomInstances.Problem(seed, mostJobs, 1, adjust: drawn =>
            Seeking(OneSpeed(drawn), Objective.TotalTardiness, Objective.Energy) with
            {
                SetupTiming = SetupTiming.Anticipatory,
                Machines = [.. OneSpeed(drawn).Machines.Select(Open)],
            }),
        "Özçelik" => RandomInstances.Problem(seed, mostJobs, 3, adjust: drawn => Seeking(drawn, Objective.Makespan) with
        {
            Shop = drawn.Machines.Count > 1 ? ShopKind.Parallel : ShopKind.Single,
            Machines =
                [.. OneSpeed(drawn).Machines.Select((machine, m) => Open(machine) with { Breaks = new(11 + (2 * m), seed % 4) })],
            Jobs = [.. drawn.Jobs.Select(job => job with { Release = 0, Power = null })],
        }),
        "Saraç" => RandomInstances.Problem(seed, mostJobs, 3, adjust: drawn =>
            Seeking(drawn, Objective.Makespan, Objective.TotalTardiness, Objective.TotalEarliness) with
            {
                Shop = ShopKind.Flow,
                SetupTiming = SetupTiming.OnArrival,
                Machines = [.. OneSpeed(drawn).Machines.Select(Open)],
                Jobs = [.. drawn.Jobs.Select(job => job with { Release = 0, Power = null })],
            }),
        _ => throw new ArgumentOutOfRangeException(nameof(paper)),
    };

    private static Instance Seeking(Instance instance, params Objective[] objectives) =>
        instance with { Objectives = objectives, Weights = [.. objectives.Select((_, i) => 1.5m + i)] };

    private static Machine Open(Machine machine) => machine with { Breaks = null, Unavailable = [] };

    private static Instance OneSpeed(Instance instance) => instance with
    {
        Machines =
        [
            .. instance.Machines.Select(machine =>
                machine with { Speeds = null, Power = machine.Power! with { Processing = new(value: 2) } }),
        ],
        Jobs = [.. instance.Jobs.Select(job => job with { Power = null })],
    };
}
