namespace OrleansSched.Benchmarks;

/// <summary>Seeded textbook shops with routes, for the makespan.</summary>
internal static class MadeUpRoutes
{
    /// <summary>Times are uniform from 1 to this, as in Taillard's instances.</summary>
    private const int LongestTime = 99;

    /// <summary>Each job visits so many different machines, in random order.</summary>
    public static Instance JobShop(int jobs, int machines, int steps)
    {
        var random = new Random(1);
        int[] order = [.. Enumerable.Range(0, machines)];
        RouteStep[] Route()
        {
            random.Shuffle(order);
            return [.. order.Take(steps).Select(machine => Step([machine], random))];
        }

        return Shop($"job-{jobs}x{machines}", jobs, machines, Route);
    }

    /// <summary>Each job passes every stage, on any of its identical machines.</summary>
    public static Instance HybridFlow(int jobs, int stages, int machinesInStage)
    {
        var random = new Random(1);
        var groups = Enumerable.Range(0, stages * machinesInStage).Chunk(machinesInStage).ToList();
        RouteStep[] Route() => [.. groups.Select(group => Step(group, random))];
        return Shop($"hybrid-{jobs}x{stages}", jobs, stages * machinesInStage, Route);
    }

    private static Instance Shop(string name, int jobs, int machines, Func<RouteStep[]> route) => new()
    {
        Name = name,
        Shop = ShopKind.Job,
        Objectives = [Objective.Makespan],
        Machines = [.. Enumerable.Range(0, machines).Select(machine => new Machine { Id = IdOf(machine) })],
        Jobs = [.. Enumerable.Range(1, jobs).Select(job => new Job { Id = $"J{job}", Steps = route() })],
    };

    private static RouteStep Step(int[] machines, Random random)
    {
        decimal time = random.Next(1, LongestTime + 1);
        return new RouteStep { Processing = machines.ToDictionary(IdOf, _ => time) };
    }

    private static string IdOf(int machine) => $"M{machine + 1}";
}
