namespace OrleansSched.Tests;

/// <summary>Seeded instances in which every feature is on or off at random. Setups ignore the triangle inequality.</summary>
internal static class RandomInstances
{
    /// <summary>
    /// A valid problem. <paramref name="magnify"/> multiplies every time, and <paramref name="adjust"/> has the last word.
    /// </summary>
    public static Problem Problem(
        int seed, int mostJobs, int mostMachines = 4, long magnify = 1, Func<Instance, Instance>? adjust = null)
    {
        var random = new Random(seed);
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var instance = Instance(random, random.Next((mostJobs + 1) / 2, mostJobs + 1), mostMachines, magnify);
                return new Problem(adjust?.Invoke(instance) ?? instance);
            }
            catch (InputException) when (attempt < 200)
            {
                // A job fits between no two breaks, or an objective lacks its data: draw again.
            }
        }
    }

    /// <summary>A random choice of order, machines and speeds. With breaks, a block of it may be too long.</summary>
    public static Schedule Schedule(LineShop shop, Random random)
    {
        int[] order = [.. Enumerable.Range(0, shop.JobCount)];
        random.Shuffle(order);
        var lines = order.ToLookup(
            job =>
                random.GetItems([.. Enumerable.Range(0, shop.LineCount).Where(line => shop.Machines[line].CanRun(job))], 1)[0]);
        int[][] sequences = [.. Enumerable.Range(0, shop.LineCount).Select(line => lines[line].ToArray())];
        int[] Levels(ScaledMachine machine, int m) =>
            Array.ConvertAll(sequences[shop.IsFlow ? 0 : m], _ => random.Next(machine.LevelCount));
        return new Schedule(sequences, shop.HasSpeedChoice ? [.. shop.Machines.Select(Levels)] : null);
    }

    private static Instance Instance(Random random, int jobs, int mostMachines, long magnify)
    {
        bool Sometimes(double chance = 0.5) => random.NextDouble() < chance;
        var shop = mostMachines == 1 ? ShopKind.Single : (ShopKind)random.Next(3);
        var machines = shop == ShopKind.Single ? 1 : random.Next(2, mostMachines + 1);
        var unit = (Sometimes(0.3) ? 0.5m : 1) * magnify;
        decimal Time(int least, int most) => random.Next(least, most + 1) * unit;
        var families = Sometimes(0.3) ? new[] { "a", "b", "c" } : null;
        var rows = families?.Length ?? jobs;
        var hasSetups = Sometimes(0.7);
        var hasSpeeds = Sometimes(0.35);
        var hasCalendars = Sometimes(0.4);
        var hasReleases = Sometimes();
        var span = jobs * (shop == ShopKind.Parallel ? 4 : 9);

        Period From(decimal from) => new(from, from + Time(0, 8));

        Machine NewMachine(int m)
        {
            decimal[]? speeds = hasSpeeds && Sometimes(0.8) ? (Sometimes() ? [1, 1.5m] : [1.25m, 0.75m]) : null;
            return new Machine
            {
                Id = $"M{m + 1}",
                Setup = hasSetups && Sometimes(0.9)
                    ? SetupTable.Create(rows, (_, _) => Sometimes(0.15) ? Time(8, 14) : Time(0, 4))
                    : null,
                InitialSetup = hasSetups && Sometimes() ? [.. Enumerable.Range(0, rows).Select(_ => Time(0, 6))] : null,
                Speeds = speeds,
                Power = new MachinePower { Processing = Power(speeds), Setup = random.Next(4), Idle = random.Next(6) / 2m },
                Shutdown = Sometimes() ? new Shutdown(Time(0, 5), Time(0, 12)) : null,
                Breaks = hasCalendars && Sometimes(0.7) ? new Breaks(Time(14, 40), Time(0, 6)) : null,
                Unavailable = hasCalendars ? [.. Enumerable.Range(0, random.Next(4)).Select(_ => From(Time(0, span)))] : [],
            };
        }

        OneOrEach<decimal> Power(IReadOnlyList<decimal>? speeds) =>
            speeds is null || Sometimes(0.2)
                ? new(value: random.Next(10))
                : new(each: [.. speeds.Select(speed => Math.Round(speed * speed * random.Next(4, 9), 1))]);

        Machine[] all = [.. Enumerable.Range(0, machines).Select(NewMachine)];
        Job NewJob(int j) => new()
        {
            Id = $"J{j + 1}",
            Family = families?[random.Next(families.Length)],
            Processing = new(
                each:
                [
                    .. all.Select(
                        _ => shop == ShopKind.Parallel && Sometimes(0.12) ? null : (decimal?)(Sometimes(0.05) ? 0 : Time(1, 10))),
                ]),
            Release = hasReleases ? Time(0, span * 2 / 3) : 0,
            Due = Sometimes(0.9) ? Time(0, span + 10) : null,
            Weight = random.Next(9) / 2m,
            Power = Sometimes(0.25) ? new(each: [.. all.Select(machine => Power(machine.Speeds))]) : null,
        };

        var objectives = Enum.GetValues<Objective>();
        random.Shuffle(objectives);
        objectives = objectives[..random.Next(1, 4)];
        var mode = Sometimes(0.6) ? Mode.Pareto : (Mode)random.Next(1, 3);
        return new Instance
        {
            Shop = shop,
            Objectives = objectives,
            Mode = mode,
            Weights = Sometimes() ? [.. objectives.Select(_ => random.Next(6) / 2m)] : null,
            SetupTiming = (SetupTiming)random.Next(2),
            Families = families,
            Tariff = new Tariff(
                [new(0, random.Next(5) / 10m), new(Time(1, 8), 0.25m), new(Time(9, 20), random.Next(5) / 10m)],
                Sometimes(0.7) ? Time(21, 30) : null),
            Machines = all,
            Jobs = [.. Enumerable.Range(0, jobs).Select(NewJob)],
        };
    }
}
