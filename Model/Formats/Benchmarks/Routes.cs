namespace OrleansSched.Model;

/// <summary>The pieces that the layouts of routed shops share.</summary>
internal static class Routes
{
    public static (int Jobs, Machine[] Machines) Sizes(Words text)
    {
        var jobs = text.Size("the number of jobs");
        var machines = text.Size("the number of machines");
        text.ExpectRoomFor(jobs);
        Limits.CheckRoutes(jobs, jobs, machines);
        return (jobs, BenchmarkParts.Machines(machines));
    }

    /// <summary>Reads a machine's number, in a layout that counts them from <paramref name="first"/>.</summary>
    public static Machine Machine(Words text, Machine[] machines, int first) =>
        machines[text.Whole("a machine's number", first, first + machines.Length - 1) - first];

    /// <summary>A step that takes the same time on each of some machines.</summary>
    public static RouteStep Step(decimal time, params Machine[] machines) =>
        new() { Processing = machines.ToDictionary(machine => machine.Id, _ => time) };

    /// <summary>
    /// Jobs J1…Jn with the routes that <paramref name="route"/> gives for each in turn, for the least makespan.
    /// </summary>
    public static Instance Shop(int jobs, Machine[] machines, Func<int, IEnumerable<RouteStep>> route)
    {
        var all = new Job[jobs];
        var steps = 0L;
        var pairs = 0L;
        for (var j = 0; j < jobs; j++)
        {
            var own = new List<RouteStep>();
            foreach (var step in route(j))
            {
                steps++;
                pairs += step.Processing.Count;
                Limits.CheckRoutes(steps, pairs, machines.Length);
                own.Add(step);
            }

            all[j] = new Job { Id = $"J{j + 1}", Steps = own };
        }

        return new Instance { Shop = ShopKind.Job, Objectives = [Objective.Makespan], Machines = machines, Jobs = all };
    }
}
