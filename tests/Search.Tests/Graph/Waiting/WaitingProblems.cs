namespace OrleansSched.Tests;

/// <summary>Seeded problems in which waiting can help.</summary>
internal static class WaitingProblems
{
    private static readonly Objective[] Gaining =
        [Objective.EnergyCost, Objective.TotalEarliness, Objective.Energy, Objective.EnergyCost, Objective.MaxEarliness];

    /// <summary>Short whole times, so that every start can be tried. The seed picks the objectives and the mode.</summary>
    public static Problem Tiny(ShopKind shop, int jobs, int seed)
    {
        var random = new Random(seed);
        Objective[] losing = [Objective.TotalTardiness, Objective.Makespan, Objective.TardyJobs, Objective.TotalFlowTime];
        var machines = shop == ShopKind.Single ? 1 : 2;
        Machine NewMachine(int m) => new()
        {
            Id = $"M{m + 1}",
            Setup = SetupTable.Create(jobs, (_, _) => random.Next(2)),
            Power = new MachinePower { Processing = random.Next(2, 6), Setup = random.Next(3), Idle = random.Next(1, 3) },
            Shutdown = random.Next(2) == 0 ? new Shutdown(random.Next(4), random.Next(1, 5)) : null,
            Breaks = random.Next(3) == 0 ? new Breaks(7, 1) : null,
        };
        Job NewJob(int j) => new()
        {
            Id = $"J{j + 1}",
            Processing = new(each: [.. Enumerable.Range(0, machines).Select(_ => (decimal?)random.Next(1, 4))]),
            Release = random.Next(2 * jobs),
            Due = random.Next(4, 5 * jobs),
        };
        return new(new Instance
        {
            Shop = shop,
            Waiting = true,
            Objectives = [Gaining[seed % Gaining.Length], losing[seed % losing.Length]],
            Mode = seed % 6 < 4 ? Mode.Pareto : seed % 6 == 4 ? Mode.Lexicographic : Mode.Weighted,
            Weights = [1, 2],
            SetupTiming = (SetupTiming)random.Next(2),
            Tariff = new Tariff([new(0, 3), new(random.Next(2, 6), 1), new(random.Next(7, 10), 2)], seed % 2 == 0 ? 11 : null),
            Machines = [.. Enumerable.Range(0, machines).Select(NewMachine)],
            Jobs = [.. Enumerable.Range(0, jobs).Select(NewJob)],
        });
    }

    /// <summary>Any mix of features; for an odd seed with a clock, shifts, pauses and pins too.</summary>
    public static Problem Mixed(int seed, int mostJobs)
    {
        return seed % 2 == 0
            ? RandomInstances.Problem(seed, mostJobs, adjust: Waiting)
            : RandomRealTime.Problem(seed, mostJobs, adjust: Waiting);

        Instance Waiting(Instance drawn) => drawn with
        {
            Waiting = true,
            Objectives = [.. drawn.Objectives.Append(Gaining[seed % Gaining.Length]).Distinct()],
            Weights = null,
        };
    }
}
