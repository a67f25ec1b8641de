namespace OrleansSched.Search.Bounds;

/// <summary>The lower bounds of a shop whose lines are independent.</summary>
internal static class LineBounds
{
    public const ShopFeatures Supported = LineShop.Supported;

    public static long[] Of(Problem problem)
    {
        var shop = problem.LineShop;
        SetupLowerBound[] setups = [.. shop.Machines.Select((_, m) => new SetupLowerBound(shop, m))];
        var stages = new Lazy<List<LineStage>>(() => LineStage.All(shop, setups));
        return [.. problem.Functions.Select((function, k) => function switch
        {
            CompletionObjective { Deviation: Deviation.Early } early => EarlinessBound.Of(shop, early),
            CompletionObjective late when problem.Instance.Objectives[k] == Objective.Makespan =>
                Math.Max(Lateness(shop, stages.Value).Of(late), Makespan(shop, setups, stages.Value)),
            CompletionObjective late => Lateness(shop, stages.Value).Of(late),
            OperationObjective sum => LeastCost(shop, setups, new OperationRates(shop, sum)),
            _ => 0,
        })];
    }

    /// <summary>The first, the last and the busiest stage tell the most.</summary>
    private static LatenessBounds Lateness(LineShop shop, List<LineStage> stages)
    {
        LineStage[] telling = [stages[0], stages[^1], stages.MaxBy(stage => stage.Work.Blocks.Sum())!];
        return new(shop, stages[^1].Ends, telling.Distinct().Select(stage => stage.Work));
    }

    private static long Makespan(LineShop shop, SetupLowerBound[] setups, List<LineStage> stages) =>
        shop.LineCount == 1 ? stages.Max(stage => stage.Makespan()) : SharedLoad.Makespan(shop, setups);

    /// <summary>Every operation at its cheapest speed, on its cheapest machine, with the least setups and no gaps.</summary>
    private static long LeastCost(LineShop shop, SetupLowerBound[] setups, OperationRates rates)
    {
        var jobs = Enumerable.Range(0, shop.JobCount);
        var machines = Enumerable.Range(0, shop.MachineCount);
        if (shop.LineCount == 1)
        {
            return machines.Sum(m => (rates.Setup(m) * setups[m].Total) + jobs.Sum(job => rates.Processing(m, job)));
        }

        // Either every job may be a machine's first, or each follows another and each machine makes up for one that does not.
        return Math.Max(
            Cheapest((m, job) => shop.Machines[m].LeastSetup(job)),
            machines.Aggregate(
                Cheapest((m, job) => setups[m].Following[job]),
                (rest, m) => Math.Max(0, rest + (rates.Setup(m) * Math.Min(0, setups[m].FirstExtra)))));

        long Cheapest(Func<int, int, long> setup) => jobs.Sum(job => machines.Where(m => shop.Machines[m].CanRun(job))
            .Min(m => (rates.Setup(m) * setup(m, job)) + rates.Processing(m, job)));
    }
}
