namespace OrleansSched.Search.Graph;

/// <summary>A lower bound for <see cref="TimeIndexedDp"/>: each unscheduled job alone, at its fastest and its cheapest.</summary>
internal sealed class RemainingJobsBound
{
    private readonly LineShop shop;
    private readonly ObjectiveFunction[] functions;
    private readonly long lowestPrice;

    /// <summary>Each job's shortest processing and its least energy for it, on any machine at any speed.</summary>
    private readonly (long Duration, long Energy)[] least;

    public RemainingJobsBound(Problem problem)
    {
        shop = problem.LineShop;
        functions = [.. problem.Functions];
        lowestPrice = functions.Any(function => function is EnergyCostObjective) ? shop.Energy.Prices.Lowest : 0;
        least = [.. Enumerable.Range(0, shop.JobCount).Select(LeastOf)];
    }

    /// <summary>The least that the jobs outside a set add to each objective, if none can start before a time.</summary>
    public long[] Of(int scheduled, long notBefore)
    {
        var bounds = new long[functions.Length];
        for (var job = 0; job < shop.JobCount; job++)
        {
            if ((scheduled & (1 << job)) != 0)
            {
                continue;
            }

            var (duration, energy) = least[job];
            var completion = Math.Max(notBefore, shop.Release(job)) + duration;
            for (var k = 0; k < bounds.Length; k++)
            {
                bounds[k] = functions[k].Combine(bounds[k], functions[k] switch
                {
                    CompletionObjective { IsRegular: true } late => late.Term(job, completion),
                    EnergyObjective => energy,
                    EnergyCostObjective => energy * lowestPrice,
                    _ => 0,
                });
            }
        }

        return bounds;
    }

    private (long Duration, long Energy) LeastOf(int job)
    {
        var countsEnergy = functions.Any(function => function.CountsEnergy);
        var modes = (
            from m in Enumerable.Range(0, shop.MachineCount)
            where shop.Machines[m].CanRun(job)
            from level in Enumerable.Range(0, shop.Machines[m].LevelCount)
            let duration = shop.Machines[m].Duration(job, level)
            select (duration, energy: countsEnergy ? duration * shop.Energy.Machines[m].Processing(job, level) : 0)).ToList();
        return (modes.Min(mode => mode.duration), modes.Min(mode => mode.energy));
    }
}
