namespace OrleansSched.Benchmarks;

/// <summary>Fronts of routed plants: the hypervolume of a run as a share of that of one long run.</summary>
internal static class RoutedFrontTable
{
    private const decimal DayPrice = 0.3m, NightPrice = 0.1m;
    private const int DayFrom = 8, NightFrom = 20;

    /// <summary>A shop with no clock is taken to count minutes from this hour, when its first shift begins.</summary>
    private const int FirstHour = 6;

    /// <summary>Neighbouring machines differ, so that the choice of machine matters as well as the hour.</summary>
    private static readonly MachinePower[] Powers =
    [
        new() { Processing = 10m, Setup = 4, Idle = 1 },
        new() { Processing = 15m, Setup = 4, Idle = 1 },
        new() { Processing = 20m, Setup = 4, Idle = 1 },
    ];

    public static async Task Print(Bench bench)
    {
        var seconds = bench.Seconds ?? RoutedSets.Seconds;
        var longSeconds = RoutedSets.LongFactor * seconds;
        Instance[] generated = [Generators.Plant(jobs: 70, machines: 12), Generators.Plant(jobs: 300, machines: 24)];
        var instances = generated.SelectMany(Variants).Where(instance => bench.Takes(RoutedSets.Generated, instance.Name))
            .Concat(bench.Files.SelectMany(path => Variants(InstanceFile.Load(path).Instance))
                .Where(instance => bench.Takes(RoutedSets.Given, instance.Name)));
        Bench.Header(
            "instance", "operations", $"points in {seconds} s", $"in {longSeconds} s", "hypervolume, each seed", "mean");
        foreach (var instance in instances)
        {
            var results = await bench.SolveSeeds(instance, Bench.For(seconds));
            var longRun = await bench.Solve(instance, Bench.For(longSeconds, bench.SpareSeed));
            var shares = results.Select(Fronts.ShareOf(longRun)).ToList();
            results.ForEach(result => bench.Keep(result, $"{instance.Name}.{result.Seed}"));
            bench.Keep(longRun, $"{instance.Name}.long");
            Bench.Row(
                instance.Name,
                longRun.Schedule.Count,
                $"{results.Average(result => result.Front.Count):0}",
                longRun.Front.Count,
                string.Join(" ", shares.Select(share => $"{share:0.000}")),
                $"{shares.Average():0.000}");
        }
    }

    /// <summary>Lateness against changeovers, and against energy cost. There, work may wait for the night price.</summary>
    private static Instance[] Variants(Instance plant)
    {
        var front = plant with { Mode = Mode.Pareto, Weights = null };
        return
        [
            front with { Name = $"{plant.Name}-setups", Objectives = [Objective.WeightedTardiness, Objective.TotalSetupTime] },
            front with
            {
                Name = $"{plant.Name}-energy",
                Objectives = [Objective.WeightedTardiness, Objective.EnergyCost],
                Waiting = true,
                Tariff = plant.Tariff ?? DayAndNight(plant),
                Machines = [.. plant.Machines.Select(WithPower)],
            },
        ];
    }

    private static Machine WithPower(Machine machine, int index) =>
        machine with { Power = machine.Power ?? Powers[index % Powers.Length] };

    private static Tariff DayAndNight(Instance plant)
    {
        static decimal MinuteOf(int hour) => (hour - FirstHour) * TimeSpan.MinutesPerHour;
        PriceStep[] steps = [new(0, NightPrice), new(MinuteOf(DayFrom), DayPrice), new(MinuteOf(NightFrom), NightPrice)];
        return plant.Clock is null
            ? new Tariff(steps, TimeSpan.MinutesPerDay)
            : Tariff.ByClock(new ClockPrice(new(DayFrom, 0), DayPrice), new ClockPrice(new(NightFrom, 0), NightPrice));
    }
}
