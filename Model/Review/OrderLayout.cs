namespace OrleansSched.Model;

/// <summary>Turns a planner's list into a schedule. It may break a rule, which the evaluator then names.</summary>
internal static class OrderLayout
{
    private const int MostNamed = 5;

    /// <exception cref="InputException">The list names what the instance lacks, repeats a job or leaves one out.</exception>
    public static Schedule Of(ScaledShop shop, IReadOnlyList<PlannedJob> order)
    {
        var resolved = Resolve(shop, order);
        return shop is LineShop lines ? LineOrderLayout.Of(lines, resolved) : OfGraph(shop, resolved);
    }

    /// <summary>The levels from speed 1 upwards, or only the fastest on a machine without that speed.</summary>
    public static int[] UsualAndFaster(ScaledMachine machine) => machine.Speeds.Contains(1)
        ? [.. machine.Speeds.Index().Where(speed => speed.Item >= 1).OrderBy(speed => speed.Item).Select(speed => speed.Index)]
        : [machine.FastestLevel];

    /// <summary>
    /// The list gives priorities, which a job lends to those that it comes after. On routes a later job may use a gap that the
    /// earlier ones leave; elsewhere the list is each machine's order. Only a pin or a break makes work go first, or faster.
    /// </summary>
    private static Schedule OfGraph(ScaledShop shop, List<(int Job, int? Machine)> order)
    {
        var isRouted = shop.Has(ShopFeatures.Routes);
        var unlisted = Enumerable.Range(0, shop.JobCount).Except(order.Select(entry => entry.Job));
        Placement[] list =
        [
            .. from entry in unlisted.Select(job => (Job: job, Machine: (int?)null)).Concat(order)
               from operation in shop.Operations.OfJob(entry.Job)
               let machine = entry.Machine is { } m && shop.Operations.CandidateOn(operation, m) >= 0 ? m : (int?)null
               select new Placement(operation, machine, KeepsOrder: !isRouted),
        ];
        Placement[] pinsFirst = [.. InsertionScheduler.PinsFirst(shop), .. list];
        var usual = shop.Machines.ToDictionary(machine => machine, machine => UsualAndFaster(machine)[0]);
        var asListed = Build(list, hurries: false);
        (Placement[] Priorities, bool Hurries)[] repairs = [(pinsFirst, false), (list, true), (pinsFirst, true)];
        return repairs.Select(repair => Build(repair.Priorities, repair.Hurries)).Prepend(asListed)
            .FirstOrDefault(attempt => !attempt.IsBroken, asListed).Schedule;

        (Schedule Schedule, bool IsBroken) Build(Placement[] priorities, bool hurries) =>
            InsertionScheduler.Build(shop, priorities, (_, machine) => hurries ? machine.FastestLevel : usual[machine], isRouted);
    }

    private static List<(int Job, int? Machine)> Resolve(ScaledShop shop, IReadOnlyList<PlannedJob> order)
    {
        var jobs = shop.Instance.Jobs;
        var indices = jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        var resolved = new List<(int, int?)>();
        var seen = new Dictionary<int, int>();
        foreach (var (i, (id, machine)) in order.Index())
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

            resolved.Add((job, machine is null ? null : MachineFor(shop, job, machine, place)));
        }

        var pinned = InsertionScheduler.PinsFirst(shop).Select(each => shop.Operations.JobOf(each.Operation)).ToHashSet();
        var missing = jobs.Where((_, job) => !seen.ContainsKey(job) && !pinned.Contains(job)).Select(job => job.Id).ToList();
        var more = missing.Count > MostNamed ? $" and {missing.Count - MostNamed} more" : "";
        return missing.Count == 0 ? resolved
            : throw InputException.At("order", $"it lacks {string.Join(", ", missing.Take(MostNamed))}{more}. List every job.");
    }

    /// <summary>The index of a machine that may run some operation of a job.</summary>
    private static int MachineFor(ScaledShop shop, int job, string id, string place)
    {
        var ids = shop.Instance.Machines.Select(machine => machine.Id).ToList();
        var machine = ids.IndexOf(id);
        if (machine < 0)
        {
            throw InputException.At(place, $"there is no machine \"{id}\". {Names.Suggest(id, ids)}");
        }

        var eligible = shop.Operations.OfJob(job).SelectMany(operation => shop.Operations.Options(operation))
            .Select(option => ids[option.Machine]).Distinct().ToList();
        return eligible.Contains(id) ? machine : throw InputException.At(
            place, $"job \"{shop.Instance.Jobs[job].Id}\" may not run on \"{id}\". Use {string.Join(" or ", eligible)}.");
    }
}
