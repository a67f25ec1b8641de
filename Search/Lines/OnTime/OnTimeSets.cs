using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Tardy jobs against energy on one machine, one ε-subproblem at a time: each leg fixes the number of tardy jobs and seeks the
/// least energy. Heat is a temperature in units of a short setup.
/// </summary>
internal sealed class OnTimeSets : AnnealingState
{
    public const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Speeds;

    private const int MovesPerSweep = 2048;
    private const int MostCountsInSweep = 50;
    private const double PriceStep = 0.02;

    private readonly SearchContext context;
    private readonly IslandPlace island;
    private readonly OnTimeLine line;
    private readonly SpeedKnapsack knapsack;
    private readonly Action offer;
    private readonly int tardyObjective;

    /// <summary>The jobs that were due before the plan. No leg aims at fewer tardy ones.</summary>
    private readonly int overdue;
    private readonly double meanDuration;
    private readonly double unit;
    private readonly double neutralPrice;

    private double price;
    private long record;
    private int cursor;
    private int stride = 1;
    private bool isExtending;

    public OnTimeSets(SearchContext context, IslandPlace island)
    {
        this.context = context;
        this.island = island;
        line = new OnTimeLine(context.Problem);
        offer = Offer;
        var machine = context.Shop.Machines[0];
        knapsack = new SpeedKnapsack(line, machine.LevelCount);
        tardyObjective = context.Problem.Instance.Objectives.ToList().IndexOf(Objective.TardyJobs);
        overdue = line.Jobs.Count(job => line.Due(job) < 0);
        meanDuration = Math.Max(1, line.Jobs.Average(job => (double)machine.Duration(job, machine.FastestLevel)));
        unit = (0.1 * machine.SetupSpread(line.Jobs.Length)) + (0.01 * meanDuration);
        price = neutralPrice = meanDuration / (1 + line.Jobs.Average(job => (double)line.SurchargeOf(job, machine.FastestLevel)));
    }

    /// <summary>Whether late jobs can simply go last: the machine never idles, and their order costs nothing.</summary>
    public static bool Supports(Problem problem) =>
        problem.Shop.HasOnly(Supported) && problem.Shop is { JobCount: > 1 } shop
        && problem.Instance.Jobs.Any(job => job.Due is not < 0)
        && problem.Instance.Objectives.Except([Objective.Energy]).SequenceEqual([Objective.TardyJobs])
        && (problem.Goal.ObjectiveCount == 1
            || shop.Energy.Machines[0].Setup == 0 || !shop.Machines[0].HasSetups);

    public override CoolingCycle Begin(int cycle, EpochBudget budget)
    {
        if (cycle > 0 && context.Shop.HasSpeedChoice)
        {
            Polish(budget);
        }

        var front = context.Front.Solutions;
        var rng = context.Rng;
        var jobs = line.Jobs.Length;
        var (tardy, counts) = NextTardyCount(cycle);

        // A neighbouring count's schedule passes its short setups on.
        var near = tardy + (rng.Chance(0.3) ? 0 : rng.Chance(0.5) ? 1 : -1);
        Load(front.MinBy(solution => Math.Abs(Tardy(solution) - near))!.Schedule, jobs - tardy);
        record = long.MaxValue;
        return new CoolingCycle(0.5 / (Math.Min(counts, MostCountsInSweep) + 10), 1000.0 * jobs * jobs, Hot: 0.45, Cold: 0.1);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var walk = new OnTimeWalk(line, context.Rng, context.Shop.Machines[0].LevelCount, price, meanDuration, offer);
        Annealer<Metropolis>.Run(ref walk, heat * unit, context.Rng, MovesPerSweep);
        budget.Spend(MovesPerSweep);

        // While jobs are late, energy is too dear.
        price = Math.Clamp(
            line.Worst > 0 ? price * (1 - PriceStep) : price * (1 + PriceStep), neutralPrice / 100, neutralPrice * 100);
    }

    /// <summary>Immigrants count as the starts of later legs.</summary>
    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Fixed(line.Jobs.AsSpan());
        serializer.Fixed(line.Levels.AsSpan());
        line.Count = (int)serializer.Pass(line.Count);
        line.Update();
        serializer.Sync(ref price);
        serializer.Sync(ref record);
        serializer.Sync(ref cursor);
        serializer.Sync(ref stride);
        serializer.Sync(ref isExtending);
    }

    private long Tardy(Solution solution) => solution.Values[tardyObjective];

    /// <summary>
    /// While one tardy job fewer keeps working, goes on. Otherwise sweeps over the counts, with the islands apart.
    /// </summary>
    private (int Tardy, int Counts) NextTardyCount(int cycle)
    {
        var front = context.Front.Solutions;
        var jobs = line.Jobs.Length;
        var fewest = (int)front.Min(Tardy);
        var most = (int)front.Max(Tardy);
        var counts = Math.Min(jobs - 1, most + 1) - Math.Max(overdue, fewest - 1) + 1;
        var hasSucceeded = isExtending && record < long.MaxValue;
        isExtending = fewest > overdue && (cycle == 0 || hasSucceeded || context.Rng.Chance(0.1));
        stride = hasSucceeded ? Math.Min(2 * stride, 1 + (jobs / 64)) : 1;
        cursor += isExtending ? 0 : 1 + (counts / MostCountsInSweep);
        var tardy = cycle == 1 + (island.Index % 2) && context.Problem.Goal.ObjectiveCount > 1 ? Relaxed()
            : isExtending ? fewest - stride
            : Math.Max(overdue, fewest - 1) + ((cursor + (island.Index * counts / island.Count)) % counts);
        return (Math.Clamp(tardy, overdue, jobs - 1), counts);
    }

    /// <summary>
    /// Offers Moore's order at the cheapest speeds, which is the front's other end, and returns its tardy jobs.
    /// </summary>
    private int Relaxed()
    {
        var order = Dispatching.FewestLate(context.LineShop, Dispatching.Order(context.Problem), job => line.CheapestLevels[job]);
        var relaxed = context.Problem.Evaluate(
            new Schedule([order], context.Shop.HasSpeedChoice ? [[.. order.Select(job => line.CheapestLevels[job])]] : null));
        context.Offer(relaxed);
        return (int)Tardy(relaxed);
    }

    /// <summary>
    /// Takes a schedule's on-time jobs, then drops the longest or adds the shortest until there are as many as wanted.
    /// </summary>
    private void Load(Schedule schedule, int wanted)
    {
        var blocks = Timeline.Of(context.LineShop, schedule).Operations.ToArray();
        var punctual = blocks.Where(operation => operation.End <= line.Due(operation.Job)).ToList();
        var dropped = punctual.OrderByDescending(operation => operation.End - operation.Begin).Take(punctual.Count - wanted).ToHashSet();
        var sequence = punctual.Where(operation => !dropped.Contains(operation)).Select(operation => operation.Job).ToList();
        var late = blocks.Except(punctual).OrderBy(operation => (line.Due(operation.Job) < 0, line.Duration(operation.Job, 0)));
        foreach (var operation in late.Take(wanted - sequence.Count))
        {
            var position = sequence.FindLastIndex(job => line.Due(job) <= line.Due(operation.Job));
            sequence.Insert(position + 1, operation.Job);
        }

        Array.ForEach(blocks, operation => line.Levels[operation.Job] = operation.Level);
        sequence.Union(blocks.Select(operation => operation.Job)).ToList().CopyTo(line.Jobs);
        line.Count = wanted;
        line.Update();
    }

    /// <summary>
    /// Chooses the speeds anew for the order that the last leg ended in, and for the front's order with as many tardy jobs.
    /// </summary>
    private void Polish(EpochBudget budget)
    {
        var priced = 0L;
        var count = line.Count;
        var twin = context.Front.Solutions.FirstOrDefault(solution => Tardy(solution) == line.Jobs.Length - count);
        for (var pass = 0; pass < (twin is null ? 1 : 2); pass++)
        {
            if (pass == 1)
            {
                Load(twin!.Schedule, count);
            }

            if (knapsack.Solve(ref priced))
            {
                Offer();
            }
        }

        budget.Spend(priced);
    }

    private void Offer()
    {
        if (line.Surcharge < record)
        {
            record = line.Surcharge;
            context.Offer(context.Problem.Evaluate(line.ToSchedule()));
        }
    }
}
