namespace OrleansSched.Tests;

/// <summary>Random plain shops of the shapes for which the graph engine has a search of its own.</summary>
internal static class RoutedShapes
{
    public static TheoryData<string> Kinds => ["makespan", "tardiness", "stages", "operators"];

    public static Problem Of(string kind, int seed, int jobs, int steps)
    {
        var random = new Random(seed);
        var groups = Enumerable.Range(0, steps).Select(_ => kind == "stages" ? random.Next(1, 4) : 1).ToList();
        string[][] machines =
            [.. groups.Select((size, stage) => Enumerable.Range(0, size).Select(m => $"M{stage}.{m}").ToArray())];
        var isFlexible = seed % 2 == 1;
        return new(new Instance
        {
            Shop = ShopKind.Job,
            Objectives = [kind == "tardiness" ? Objective.WeightedTardiness : Objective.Makespan],
            Resources = kind == "operators" ? [new() { Id = "Operator", Units = 2 }] : [],
            Machines = [.. machines.SelectMany(group => group).Select(id => new Machine { Id = id })],
            Jobs = [.. Enumerable.Range(0, jobs).Select(Job)],
        });

        Job Job(int j) => new()
        {
            Id = $"J{j}",
            Release = kind is "makespan" or "tardiness" ? random.Next(2) * random.Next(20) : 0,
            Due = random.Next(15 * steps),
            Weight = random.Next(1, 4),
            Needs = kind == "operators" ? [new("Operator")] : [],
            Steps = [.. Enumerable.Range(0, steps).Select(step => kind == "stages" ? Stage(step) : Step())],
        };

        // Some take no time, which is where orders by time go wrong.
        int Duration() => random.Next(8) == 0 ? 0 : random.Next(1, 20);

        RouteStep Stage(int stage)
        {
            decimal duration = Duration();
            return new() { Processing = machines[stage].ToDictionary(id => id, _ => duration) };
        }

        RouteStep Step() => new()
        {
            Lag = random.Next(4) == 0 ? random.Next(10) : 0,
            Processing = Enumerable.Range(0, isFlexible ? 2 : 1).Select(_ => machines[random.Next(steps)][0]).Distinct()
                .ToDictionary(id => id, _ => (decimal)Duration()),
        };
    }

    /// <summary>The shop with all frozen that begins in the first third of a schedule.</summary>
    public static Problem Frozen(Problem problem, Solution plan)
    {
        var result = new ResultTranslation(problem).ToResult("auto", [plan]);
        return new(Replanning.Freeze(problem.Instance, result, Math.Floor(result.Schedule.Max(operation => operation.End) / 3)));
    }
}
