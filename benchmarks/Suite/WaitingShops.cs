namespace OrleansSched.Benchmarks;

/// <summary>Seeded instances in which waiting can pay, each for another reason.</summary>
internal static class WaitingShops
{
    /// <summary>Due dates that leave the shop a third of its time to spare, with setups between families.</summary>
    public static Instance JustInTime(ShopKind shop, int jobs, int machines) =>
        Plain("on-time", shop, jobs, machines, load: 0.67, hasReleases: false) with
        {
            Objectives = [Objective.TotalTardiness, Objective.TotalEarliness],
        };

    /// <summary>Releases that leave gaps, in which a machine idles or switches off.</summary>
    public static Instance Gaps(ShopKind shop, int jobs, int machines, double load) =>
        Plain(load < 1 ? "gaps" : "busy", shop, jobs, machines, load, hasReleases: true) with
        {
            Objectives = [Objective.TotalTardiness, Objective.Energy],
        };

    /// <summary>Three prices a day, in a day that holds about ten jobs.</summary>
    public static Instance Tariff(ShopKind shop, int jobs, int machines) =>
        Plain("tariff", shop, jobs, machines, load: 0.6, hasReleases: false) with
        {
            Objectives = [Objective.TotalTardiness, Objective.EnergyCost],
            Tariff = new Tariff([new(0, 0.1m), new(70, 0.25m), new(170, 0.4m), new(210, 0.1m)], 240),
        };

    private static Instance Plain(string name, ShopKind shop, int jobs, int machines, double load, bool hasReleases)
    {
        var random = new Random(jobs + machines);
        string[] families = [.. Enumerable.Range(1, 6).Select(family => $"F{family}")];
        var span = (int)(jobs * 24 / load / (shop == ShopKind.Parallel ? machines : 1));
        Machine NewMachine(int m) => new()
        {
            Id = $"M{m + 1}",
            Setup = SetupTable.Create(families.Length, (from, to) => from == to ? 0 : random.Next(2, 11)),
            Power = new MachinePower { Processing = 10m, Setup = 6, Idle = 4 },
            Shutdown = new Shutdown(10, 80),
        };
        Job NewJob(int j)
        {
            var release = random.Next(span);
            return new Job
            {
                Id = $"J{j + 1}",
                Family = random.GetItems(families, 1)[0],
                Processing = new(each: [.. Enumerable.Range(0, machines).Select(_ => (decimal?)random.Next(8, 33))]),
                Release = hasReleases ? release : 0,
                Due = release + (shop == ShopKind.Flow ? 25 * machines : 25) + random.Next(100),
                Power = new(value: new OneOrEach<decimal>(value: random.Next(6, 21))),
            };
        }

        return new Instance
        {
            Name = $"{name}-{Names.Of(shop)}-{jobs}x{machines}",
            Shop = shop,
            Objectives = [],
            Families = families,
            Machines = [.. Enumerable.Range(0, machines).Select(NewMachine)],
            Jobs = [.. Enumerable.Range(0, jobs).Select(NewJob)],
        };
    }
}
