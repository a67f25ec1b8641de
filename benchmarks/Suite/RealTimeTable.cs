namespace OrleansSched.Benchmarks;

/// <summary>
/// What real time costs. One made-up shop is solved in small whole numbers with plain breaks, and then in minutes over a quarter.
/// </summary>
internal static class RealTimeTable
{
    private const int Jobs = 400, Machines = 4, Hours = 13 * 7 * 24;
    private const long Evaluations = 10_000_000;

    public static async Task Print(Bench bench)
    {
        Bench.Header("400 jobs on 4 machines", "million evaluations a CPU second: tardiness", "and energyCost");
        var minutes = InMinutes(Shop(60));
        var pausing = minutes with { Jobs = [.. minutes.Jobs.Select(job => job with { CanPause = true })] };
        var plan = await bench.Solve(minutes, new() { Evaluations = Evaluations });
        var middle = plan.Schedule.Select(operation => operation.SetupStart).Order().ElementAt(Jobs / 2);
        (string, Instance)[] rows =
        [
            ("hours, a break every night", Shop(1)),
            ("minutes, shifts and prices by the clock", minutes),
            ("and every job may pause", pausing),
            ("or half are frozen", Replanning.Freeze(minutes, plan, middle)),
        ];
        foreach (var (name, instance) in rows)
        {
            var priced = instance with { Objectives = [Objective.WeightedTardiness, Objective.EnergyCost] };
            Bench.Row(name, await Rate(bench, instance), await Rate(bench, priced));
        }
    }

    /// <summary>The best of the seeds, so that compilation does not count.</summary>
    private static async Task<string> Rate(Bench bench, Instance instance)
    {
        var best = 0.0;
        foreach (var seed in bench.Seeds)
        {
            var before = Environment.CpuUsage.TotalTime;
            var result = await bench.Solve(instance, new() { Evaluations = Evaluations, Seed = seed, FrontSize = 20 });
            best = Math.Max(best, result.Evaluations / (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }

        return $"{best / 1e6:0.0}";
    }

    private static Instance InMinutes(Instance shop) => shop with
    {
        Clock = new(new(2027, 2, 1, 6, 0, 0), TimeUnit.Minutes, "Europe/Berlin"),
        Tariff = Tariff.ByClock(new ClockPrice(new(8, 0), 0.3m), new ClockPrice(new(20, 0), 0.1m)),
        Machines =
        [
            .. shop.Machines.Select(machine => machine with
            {
                Breaks = null,
                Shifts = [.. Enumerable.Range(1, 6).Select(day => new Shift((DayOfWeek)day, new(6, 0), new(22, 0)))],
                Holidays = [new(2027, 3, 26), new(2027, 3, 29)],
            }),
        ],
    };

    /// <summary>With more than one unit in an hour, times get a remainder, so that no common factor shrinks them.</summary>
    private static Instance Shop(int hour)
    {
        var random = new Random(1);
        decimal Time(int least, int most) => (random.Next(least, most) * hour) + (int)(random.NextDouble() * hour / 4);
        string[] families = [.. Enumerable.Range(1, 8).Select(family => $"F{family}")];
        Machine NewMachine(int m) => new()
        {
            Id = $"M{m}",
            Setup = SetupTable.Create(families.Length, (from, to) => from == to ? 0 : Time(1, 3)),
            Power = new MachinePower { Processing = 20m + m, Setup = 5, Idle = 3 },
            Breaks = new(16 * hour, 8 * hour),
        };
        Job NewJob(int j) => new()
        {
            Id = $"J{j}",
            Family = families[random.Next(families.Length)],
            Processing = new(each: [.. Enumerable.Range(0, Machines).Select(_ => (decimal?)Time(5, 14))]),
            Due = Time(0, Hours * 2 / 3),
            Weight = random.Next(1, 5),
        };
        return new Instance
        {
            Shop = ShopKind.Parallel,
            Objectives = [Objective.WeightedTardiness],
            Families = families,
            Tariff = new Tariff([new(0, 0.1m), new(2 * hour, 0.3m), new(14 * hour, 0.1m)], 24 * hour),
            Machines = [.. Enumerable.Range(1, Machines).Select(NewMachine)],
            Jobs = [.. Enumerable.Range(1, Jobs).Select(NewJob)],
        };
    }
}
