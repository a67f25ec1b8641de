namespace OrleansSched.Model;

/// <summary>Fits an earlier schedule to today's problem, where routes, precedence or resources link the machines.</summary>
internal sealed class GraphAdaptation
{
    private const int None = -1;

    private readonly ScaledShop shop;
    private readonly OperationTable table;

    /// <summary>By operation: where it was, if it may still run there; its speed; and the next kept one on its machine.</summary>
    private readonly Placement?[] kept;
    private readonly decimal?[] speeds;
    private readonly int[] next;

    private GraphAdaptation(ScaledShop shop, FrontEntry entry)
    {
        this.shop = shop;
        table = shop.Operations;
        kept = new Placement?[table.Count];
        speeds = new decimal?[table.Count];
        next = [.. Enumerable.Repeat(None, table.Count)];
        var jobs = shop.Instance.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        for (var m = 0; m < shop.MachineCount; m++)
        {
            var previous = None;
            foreach (var (k, id) in (entry.Sequences.ElementAtOrDefault(shop.IsPermutation ? 0 : m) ?? []).Index())
            {
                var operation = jobs.TryGetValue(id, out var job) ? Match(job, EntryCells.At(entry.Steps, m, k), m) : None;
                if (operation == None)
                {
                    continue;
                }

                kept[operation] = new(operation, m, KeepsOrder: true, EntryCells.Tick(shop, EntryCells.At(entry.Starts, m, k)));
                speeds[operation] = EntryCells.At(entry.Speeds, m, k);
                if (previous != None)
                {
                    next[previous] = operation;
                }

                previous = operation;
            }
        }
    }

    /// <summary>
    /// The schedule itself if it is still valid; else the first valid one of some that depart ever further from it.
    /// </summary>
    public static Solution? Of(Problem problem, FrontEntry entry) => Valid(problem, () => Unchanged(problem, entry))
        ?? new GraphAdaptation(problem.Shop, entry).Attempts().Select(schedule => Valid(problem, () => schedule))
            .FirstOrDefault(solution => solution is not null);

    private static Solution? Valid(Problem problem, Func<Schedule?> build)
    {
        try
        {
            return build() is { } schedule ? problem.Evaluate(schedule) : null;
        }
        catch (Exception fault) when (fault is ScheduleException or OverflowException)
        {
            return null;
        }
    }

    private static Schedule? Unchanged(Problem problem, FrontEntry entry)
    {
        var shop = problem.Shop;
        var needsStarts = shop.Instance.Waiting || shop.Has(ShopFeatures.Resources);
        var relevant =
            entry with { Speeds = shop.HasSpeedChoice ? entry.Speeds : null, Starts = needsStarts ? entry.Starts : null };
        return shop.HasSpeedChoice && entry.Speeds is null ? null : new ResultTranslation(problem).ToSchedule(relevant);
    }

    /// <summary>
    /// The operation of a job that an entry means. Without a step, it is the first one left that may run there.
    /// </summary>
    private int Match(int job, int? step, int m)
    {
        var route = table.OfJob(job);
        var meant = shop.IsPermutation ? [table.First(job) + m]
            : step is { } index && shop.Has(ShopFeatures.Routes) ? route.Skip(index).Take(index < 0 ? 0 : 1)
            : route;
        return meant.FirstOrDefault(operation => kept[operation] is null && table.CandidateOn(operation, m) >= 0, None);
    }

    private IEnumerable<Schedule?> Attempts()
    {
        var order = EarlierOrder();
        Placement[] old = [.. order.Select(operation => kept[operation]).OfType<Placement>()];
        Placement[] added =
            [.. order.Where(operation => kept[operation] is null).OrderBy(Urgency).Select(each => new Placement(each))];
        Placement[] unheld = [.. old.Select(placement => placement with { Start = 0 })];
        var urgent = Enumerable.Range(0, shop.JobCount).Where(job => shop.Deadline(job) is not null).OrderBy(shop.Deadline);
        Placement[] limited = [.. InsertionScheduler.PinsFirst(shop), .. urgent.Select(job => new Placement(table.Last(job)))];

        // New work fills the gaps or goes last. Failing that it goes first, and then so does all that must be in time.
        yield return Build([.. old, .. added], EarlierLevel);
        if (added.Length > 0)
        {
            yield return Build([.. added, .. unheld], EarlierLevel);
        }

        yield return Build([.. unheld, .. added], FullSpeed);
        yield return Build([.. limited, .. unheld, .. added], FullSpeed);
        yield return Build([.. limited, .. order.Select(operation => new Placement(operation))], FullSpeed);

        int EarlierLevel(int operation, ScaledMachine machine) => EntryCells.Level(machine, speeds[operation]);
        static int FullSpeed(int operation, ScaledMachine machine) => machine.FastestLevel;
    }

    private Schedule? Build(Placement[] list, Func<int, ScaledMachine, int> level)
    {
        var (schedule, isBroken) = InsertionScheduler.Build(shop, list, level, mayReorder: true);
        return isBroken ? null : schedule;
    }

    private (long Limit, int Operation) Urgency(int operation) =>
        (shop.Deadline(table.JobOf(operation)) ?? shop.Due(table.JobOf(operation)) ?? long.MaxValue, operation);

    /// <summary>
    /// A topological order of the earlier disjunctive graph (Kahn's algorithm). Where a new link closes a cycle, the machine's
    /// order gives way.
    /// </summary>
    private List<int> EarlierOrder()
    {
        int[] byRoutes = [.. table.JobsInOrder.SelectMany(table.OfJob)];
        int[] open = [.. Enumerable.Range(0, table.Count).Select(operation => table.Predecessors(operation).Length)];
        foreach (var operation in next.Where(each => each != None))
        {
            open[operation]++;
        }

        var order = byRoutes.Where(operation => open[operation] == 0).ToList();
        var firstLeft = 0;
        for (var done = 0; done < table.Count; done++)
        {
            for (; done == order.Count; firstLeft++)
            {
                if (open[byRoutes[firstLeft]] > 0)
                {
                    open[byRoutes[firstLeft]] = 0;
                    order.Add(byRoutes[firstLeft]);
                }
            }

            foreach (var successor in table.Successors(order[done]))
            {
                Release(successor);
            }

            if (next[order[done]] != None)
            {
                Release(next[order[done]]);
            }
        }

        return order;

        void Release(int operation)
        {
            open[operation]--;
            if (open[operation] == 0)
            {
                order.Add(operation);
            }
        }
    }
}
