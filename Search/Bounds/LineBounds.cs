namespace OrleansSched.Search.Bounds;

/// <summary>The lower bounds of a shop whose lines are independent.</summary>
internal static class LineBounds
{
    public const ShopFeatures Supported = LineShop.Supported;

    public static long[] Of(Problem problem)
    {
        var shop = problem.LineShop;
        SetupLowerBound[] floors = [.. shop.Machines.Select((_, m) => new SetupLowerBound(shop, m))];
        var lateness = new Lazy<LatenessBounds>(() => new LatenessBounds(shop, floors));
        return [.. problem.Functions.Select((function, k) => function switch
        {
            CompletionObjective { Deviation: Deviation.Early } early => EarlinessBound.Of(shop, early),
            CompletionObjective late when problem.Instance.Objectives[k] == Objective.Makespan =>
                Math.Max(lateness.Value.Of(late), lateness.Value.Makespan()),
            CompletionObjective late => lateness.Value.Of(late),
            OperationObjective block => LeastCost(shop, floors, new OperationRates(shop, block)),
            _ => 0,
        })];
    }

    /// <summary>Every operation at its cheapest speed, on its cheapest machine, with the least setups and no gaps.</summary>
    private static long LeastCost(LineShop shop, SetupLowerBound[] floors, OperationRates rates)
    {
        var jobs = Enumerable.Range(0, shop.JobCount);
        var machines = Enumerable.Range(0, shop.MachineCount);
        if (shop.LineCount == 1)
        {
            return machines.Sum(m => (rates.Setup(m) * floors[m].Total) + jobs.Sum(job => rates.Processing(m, job)));
        }

        // Either every job may be a machine's first, or each follows another and each machine makes up for one that does not.
        return Math.Max(
            Cheapest((m, job) => shop.Machines[m].LeastSetup(job)),
            machines.Aggregate(
                Cheapest((m, job) => floors[m].Following[job]),
                (rest, m) => Math.Max(0, rest + (rates.Setup(m) * Math.Min(0, floors[m].FirstExtra)))));

        long Cheapest(Func<int, int, long> setup) => jobs.Sum(job => machines.Where(m => shop.Machines[m].CanRun(job))
            .Min(m => (rates.Setup(m) * setup(m, job)) + rates.Processing(m, job)));
    }
}
