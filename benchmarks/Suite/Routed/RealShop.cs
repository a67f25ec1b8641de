namespace OrleansSched.Benchmarks;

/// <summary>Adds to a textbook shop what a factory has: nights, family setups and work that has begun.</summary>
internal static class RealShop
{
    private const int FamilyCount = 6;

    /// <summary>The range of a changeover between two families, in mean durations.</summary>
    private const decimal LeastSetup = 0.1m, MostSetup = 0.5m;

    /// <summary>The working day in mean durations. It is longer where an operation and its setup would not fit.</summary>
    private const decimal Day = 16;

    /// <summary>The night as a share of the working day: two shifts of three are worked.</summary>
    private const decimal Night = 0.5m;

    private const double FrozenShare = 0.2;

    /// <summary>The shop with all three. What is frozen is the first fifth of the operations of a dispatched plan.</summary>
    public static Instance Of(Instance textbook)
    {
        var shop = WithNightsAndSetups(textbook, new Random(1));
        var plan = Dispatching.ByUsualRule(shop);
        var begins = plan.Schedule.Select(operation => operation.SetupStart).Order().ToList();
        return Replanning.Freeze(shop, plan, begins[(int)(FrozenShare * begins.Count)]);
    }

    private static Instance WithNightsAndSetups(Instance shop, Random random)
    {
        var times = shop.Jobs.SelectMany(job => job.Steps!).Select(step => step.Processing.Values).ToList();
        var mean = times.Average(each => each.Average());
        var leastSetup = (int)Math.Ceiling(LeastSetup * mean);
        var mostSetup = (int)Math.Ceiling(MostSetup * mean);
        var day = Math.Ceiling(Math.Max(Day * mean, times.Max(each => each.Max()) + mostSetup));
        var breaks = new Breaks(day, Math.Ceiling(Night * day));
        string[] families = [.. Enumerable.Range(1, FamilyCount).Select(family => $"F{family}")];
        SetupTable Setups() =>
            SetupTable.Create(FamilyCount, (from, to) => from == to ? 0 : random.Next(leastSetup, mostSetup + 1));

        // Due dates stretch with the calendar, so that they stay about as tight as they were.
        Job InFamily(Job job) => job with
        {
            Family = families[random.Next(FamilyCount)],
            Due = job.Due is { } due ? Math.Round(due * (1 + Night)) : null,
        };
        return shop with
        {
            Name = $"{shop.Name}-real",
            Families = families,
            Machines = [.. shop.Machines.Select(machine => machine with { Breaks = breaks, Setup = Setups() })],
            Jobs = [.. shop.Jobs.Select(InFamily)],
        };
    }
}
