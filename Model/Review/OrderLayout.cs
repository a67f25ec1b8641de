namespace OrleansSched.Model;

/// <summary>
/// Turns a planner's list into a schedule. A job with a pinned start keeps it wherever it stands in the list, and the others
/// go before it for as long as they leave it room.
/// </summary>
internal sealed class OrderLayout
{
    private const int MostNamed = 5;

    private readonly ScaledShop shop;
    private readonly int[] levels;
    private readonly int[][] operationLevels;
    private readonly List<int>[] sequences;
    private readonly Tail[] tails;

    /// <summary>Each line's jobs with a pinned start, in time order.</summary>
    private readonly int[][] pinned;

    private OrderLayout(ScaledShop shop)
    {
        this.shop = shop;
        var (lines, jobs) = (Enumerable.Range(0, shop.LineCount), Enumerable.Range(0, shop.JobCount));
        levels = [.. shop.Machines.Select(each => each.Speeds.ToList().IndexOf(1) is >= 0 and var one ? one : each.FastestLevel)];
        operationLevels = [.. lines.Select(line => jobs.SelectMany(_ => levels.Skip(line).Take(shop.StageCount)).ToArray())];
        sequences = [.. lines.Select(_ => new List<int>())];
        tails = [.. lines.Select(line => new Tail(new LineClock(shop, line, operationLevels[line]), 0))];
        pinned = [.. lines.Select(line => Weave.Pinned(shop, jobs.Where(shop.Machines[line].CanRun)))];
    }

    /// <exception cref="InputException">The list names what the instance lacks, repeats a job or leaves one out.</exception>
    public static Schedule Of(ScaledShop shop, IReadOnlyList<PlannedJob> order)
    {
        var layout = new OrderLayout(shop);
        var fixedJobs = layout.pinned.SelectMany(jobs => jobs).ToHashSet();
        foreach (var (job, lines) in Resolve(shop, order, fixedJobs).Where(entry => !fixedJobs.Contains(entry.Job)))
        {
            layout.Place(job, lines);
        }

        int[][] sequences =
            [.. layout.sequences.Select(int[] (jobs, line) => [.. jobs, .. layout.pinned[line][layout.tails[line].Pins..]])];
        return new Schedule(sequences, shop.HasSpeedChoice
            ? [.. layout.levels.Select((level, m) => Array.ConvertAll(sequences[shop.IsFlow ? 0 : m], _ => level))]
            : null);
    }

    private static List<(int Job, int[] Lines)> Resolve(ScaledShop shop, IReadOnlyList<PlannedJob> order, HashSet<int> optional)
    {
        var (jobs, machines) = (shop.Instance.Jobs, shop.Instance.Machines.Select(machine => machine.Id).ToList());
        var indices = jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        var (resolved, seen) = (new List<(int, int[])>(), new Dictionary<int, int>());
        foreach (var (i, (id, machineId)) in order.Index())
        {
            var place = $"order, entry {i + 1}";
            if (!indices.TryGetValue(id, out var job))
            {
                throw InputException.At(place, $"there is no job \"{id}\". {Names.Suggest(id, indices.Keys)}");
            }

            if (!seen.TryAdd(job, i))
            {
                throw InputException.At(place, $"job \"{id}\" is entry {seen[job] + 1} too. List each job once.");
            }

            var machine = machineId is null ? -1 : machines.IndexOf(machineId);
            if (machineId is not null && machine < 0)
            {
                throw InputException.At(place, $"there is no machine \"{machineId}\". {Names.Suggest(machineId, machines)}");
            }

            int[] lines = [.. Enumerable.Range(0, shop.LineCount).Where(line => shop.Machines[line].CanRun(job))];
            if (machine >= 0 && !shop.Machines[machine].CanRun(job))
            {
                var eligible = string.Join(" or ", lines.Select(line => machines[line]));
                throw InputException.At(place, $"job \"{id}\" may not run on \"{machineId}\". Use {eligible}.");
            }

            resolved.Add((job, machine < 0 || shop.IsFlow ? lines : [machine]));
        }

        var missing = jobs.Where((_, job) => !seen.ContainsKey(job) && !optional.Contains(job)).Select(job => job.Id).ToList();
        var more = missing.Count > MostNamed ? $" and {missing.Count - MostNamed} more" : "";
        return missing.Count == 0 ? resolved
            : throw InputException.At("order", $"it lacks {string.Join(", ", missing.Take(MostNamed))}{more}. List every job.");
    }

    private void Place(int job, int[] lines)
    {
        var (line, tail) = lines.Select(line => (line, Tail: Appended(line, job)))
            .MinBy(each => each.Tail?.Clock.End ?? long.MaxValue);
        sequences[line].AddRange([.. pinned[line][tails[line].Pins..(tail ?? tails[line]).Pins], job]);

        // A job that fits nowhere is left for the evaluator to report.
        tails[line] = tail ?? tails[line];
    }

    /// <summary>The line with the job at its end, after as many pinned jobs as must go first.</summary>
    private Tail? Appended(int line, int job)
    {
        for (var before = tails[line]; before is not null; before = AfterPin(line, before))
        {
            var placed = After(line, before, job);
            var rest = placed;
            while (rest?.Pins < pinned[line].Length)
            {
                rest = AfterPin(line, rest);
            }

            if (rest is not null)
            {
                return placed;
            }
        }

        return null;
    }

    private Tail? AfterPin(int line, Tail tail) =>
        tail.Pins < pinned[line].Length ? After(line, tail with { Pins = tail.Pins + 1 }, pinned[line][tail.Pins]) : null;

    private Tail? After(int line, Tail tail, int job)
    {
        var clock = new LineClock(shop, line, operationLevels[line]);
        clock.CopyFrom(tail.Clock);
        return clock.Run(job) ? tail with { Clock = clock } : null;
    }

    /// <summary>A line so far, and how many of its pinned jobs it holds.</summary>
    private sealed record Tail(LineClock Clock, int Pins);
}
