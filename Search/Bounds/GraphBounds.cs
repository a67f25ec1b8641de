namespace OrleansSched.Search.Bounds;

/// <summary>
/// The lower bounds of a shop whose operations are linked: from its routes, and from the loads of its machines and resources.
/// They leave out deadlines and forbidden changeovers, which only take schedules away.
/// </summary>
internal sealed class GraphBounds
{
    public const ShopFeatures Supported = LineShop.Supported | ShopFeatures.Routes | ShopFeatures.Precedence
        | ShopFeatures.Deadlines | ShopFeatures.OwnSetups | ShopFeatures.ForbiddenChangeovers | ShopFeatures.Resources
        | ShopFeatures.ResourceCalendars;

    /// <summary>A sum over the jobs sorts them several times for each pool, and the busiest pools decide.</summary>
    private const int MostPoolsForSums = 3;

    private readonly ScaledShop shop;
    private readonly HeadsAndTails paths;
    private readonly long[] changeovers;
    private readonly List<CapacityPool> pools;

    private GraphBounds(ScaledShop shop)
    {
        this.shop = shop;
        paths = new HeadsAndTails(shop);
        changeovers = [.. shop.Machines.Select(Changeovers)];
        pools = CapacityPools.Of(shop, changeovers);
    }

    /// <summary>Earliness has no bound: a block may wait for a later opening of its resource.</summary>
    public static long[] Of(Problem problem)
    {
        var bounds = new GraphBounds(problem.Shop);
        return [.. problem.Functions.Select(function => function switch
        {
            CompletionObjective { Deviation: Deviation.Late, IsMaximum: true } greatest => bounds.GreatestLateness(greatest),
            CompletionObjective { Deviation: Deviation.Late or Deviation.IsLate } sum => bounds.SumOverJobs(sum),
            OperationObjective sum => bounds.LeastCost(new OperationRates(problem.Shop, sum)),
            _ => 0,
        })];
    }

    private long GreatestLateness(CompletionObjective function)
    {
        var tails = paths.Tails(function);
        var byRoutes = paths.Completions.Select((completion, job) => function.Term(job, completion));
        return byRoutes.Concat(pools.Select(pool => pool.LatestDelivery(shop, paths.Heads, tails))).Max();
    }

    private long SumOverJobs(CompletionObjective function)
    {
        var tails = paths.TailsInJobs();
        var busiest = pools.OrderByDescending(pool => pool.WorkPerUnit).Take(MostPoolsForSums);
        var workloads = busiest.Select(pool => pool.ByJob(shop, paths.Heads, tails));
        return new LatenessBounds(shop, paths.Completions, workloads).Of(function);
    }

    /// <summary>Every operation at its cheapest speed, on its cheapest machine, with the least setups and no gaps.</summary>
    private long LeastCost(OperationRates rates)
    {
        var operations = Enumerable.Range(0, shop.Operations.Count).Sum(each => shop.Operations.Options(each).Min(Cost));
        return operations + changeovers.Select((time, m) => time * rates.Setup(m)).Sum();

        long Cost(MachineOption option) =>
            (rates.Setup(option.Machine) * shop.Machines[option.Machine].LeastSetup(option.Candidate))
            + rates.Processing(option.Machine, option.Candidate);
    }

    /// <summary>
    /// What a machine's setups take beyond each operation's least. A setup row with an operation that runs nowhere else is
    /// entered at least once, from another row or, for one of them, by the initial setup.
    /// </summary>
    private long Changeovers(ScaledMachine machine)
    {
        var candidates = Enumerable.Range(0, machine.HasSetups ? machine.CandidateCount : 0).Where(machine.CanRun);
        var rows = candidates.GroupBy(machine.SetupRow).ToList();
        int[] samples = [.. rows.Select(row => row.First())];
        var total = 0L;
        var saved = 0L;

        // A row with a pinned setup may be entered by that one.
        foreach (var row in rows.Where(row => row.Any(IsBound) && row.All(c => machine.GreatestSetup(c) > machine.LeastSetup(c))))
        {
            var to = row.First();
            var initial = machine.Setup(ScaledMachine.NoJob, to);
            var entry = samples.Where(from => from != to).Select(from => machine.Setup(from, to)).DefaultIfEmpty(initial).Min();
            total += entry - machine.LeastSetup(to);
            saved = Math.Max(saved, entry - initial);
        }

        return total - saved;

        bool IsBound(int candidate) =>
            machine.ShortestBlock(candidate) > 0 && shop.Operations.Options(machine.OperationOf(candidate)).Count == 1;
    }
}
