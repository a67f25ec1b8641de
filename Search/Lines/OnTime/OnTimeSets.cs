using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Tardy jobs against energy on one machine, one ε-subproblem at a time: each cycle fixes the number of tardy jobs and seeks
/// the least energy. Heat is a temperature in units of a short setup.
/// </summary>
internal sealed class OnTimeSets : AnnealingState
{
    public const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Speeds;

    /// <summary>The moves between two updates of the price of energy.</summary>
    private const int MovesPerSweep = 2048;

    /// <summary>A round over the tardy counts visits about this many at most, so that each cycle stays long enough.</summary>
    private const int MostCountsInRound = 50;

    /// <summary>A round gets this share of the budget, as if it had some spare cycles. So each count has a second try.</summary>
    private const double RoundShare = 0.5, SpareCycles = 10;

    /// <summary>A cycle lasts at most this · n² evaluations, as the neighbourhood grows with n².</summary>
    private const double CycleLength = 1000;

    /// <summary>A cycle starts from a good order, so it is never hot enough to lose all of its short setups.</summary>
    private const double Hot = 0.45, Cold = 0.1;

    /// <summary>The unit of heat: a share of the setups' spread, and one of the mean duration for shops without setups.</summary>
    private const double SetupShare = 0.1, DurationShare = 0.01;

    /// <summary>The relative change of the price in a sweep: small, so that the worst lateness hovers around 0.</summary>
    private const double PriceStep = 0.02;

    /// <summary>The price stays within this factor of the neutral one, so that it recovers from an infeasible count.</summary>
    private const double PriceRange = 100;

    /// <summary>The share of cycles that start from their own count's schedule. The others take a neighbour's.</summary>
    private const double OwnStartShare = 0.3;

    /// <summary>The chance of trying again for fewer tardy jobs than the front has, which mostly fails.</summary>
    private const double RetryShare = 0.1;

    /// <summary>The step towards fewer tardy jobs doubles with each success, up to one more for every so many jobs.</summary>
    private const int JobsPerStride = 64;

    private readonly SearchContext context;
    private readonly IslandPlace island;
    private readonly OnTimeLine line;
    private readonly SpeedKnapsack knapsack;
    private readonly Action offer;
    private readonly int tardyObjective;

    /// <summary>The jobs that were due before the plan. No cycle tries for fewer tardy ones.</summary>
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
        unit = (SetupShare * machine.SetupSpread(line.Jobs.Length)) + (DurationShare * meanDuration);
        neutralPrice = meanDuration / (1 + line.Jobs.Average(job => (double)line.SurchargeOf(job, machine.FastestLevel)));
        price = neutralPrice;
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
        var near = tardy + (rng.Chance(OwnStartShare) ? 0 : rng.Chance(0.5) ? 1 : -1);
        Load(front.MinBy(solution => Math.Abs(Tardy(solution) - near))!.Schedule, jobs - tardy);
        record = long.MaxValue;
        var share = RoundShare / (Math.Min(counts, MostCountsInRound) + SpareCycles);
        return new CoolingCycle(share, CycleLength * jobs * jobs, Hot, Cold);
    }

    public override void Sweep(double heat, EpochBudget budget)
    {
        var walk = new OnTimeWalk(line, context.Rng, context.Shop.Machines[0].LevelCount, price, meanDuration, offer);
        Annealer<Metropolis>.Run(ref walk, heat * unit, context.Rng, MovesPerSweep);
        budget.Spend(MovesPerSweep);

        // While jobs are late, energy is too dear.
        price *= line.Worst > 0 ? 1 - PriceStep : 1 + PriceStep;
        price = Math.Clamp(price, neutralPrice / PriceRange, neutralPrice * PriceRange);
    }

    /// <summary>Immigrants count as the starts of later cycles.</summary>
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
    /// While one tardy job fewer keeps working, goes on. Otherwise goes round the counts, with the islands apart.
    /// </summary>
    private (int Tardy, int Counts) NextTardyCount(int cycle)
    {
        var front = context.Front.Solutions;
        var jobs = line.Jobs.Length;
        var fewest = (int)front.Min(Tardy);
        var most = (int)front.Max(Tardy);
        var counts = Math.Min(jobs - 1, most + 1) - Math.Max(overdue, fewest - 1) + 1;
        var hasSucceeded = isExtending && record < long.MaxValue;
        isExtending = fewest > overdue && (cycle == 0 || hasSucceeded || context.Rng.Chance(RetryShare));
        stride = hasSucceeded ? Math.Min(2 * stride, 1 + (jobs / JobsPerStride)) : 1;
        cursor += isExtending ? 0 : 1 + (counts / MostCountsInRound);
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
        var operations = Timeline.Of(context.LineShop, schedule).Operations.ToArray();
        var punctual = operations.Where(operation => operation.End <= line.Due(operation.Job)).ToList();
        var longestFirst = punctual.OrderByDescending(operation => operation.End - operation.Begin);
        var dropped = longestFirst.Take(punctual.Count - wanted).ToHashSet();
        var sequence = punctual.Where(operation => !dropped.Contains(operation)).Select(operation => operation.Job).ToList();
        var late = operations.Except(punctual)
            .OrderBy(operation => (line.Due(operation.Job) < 0, line.Duration(operation.Job, 0)));
        foreach (var operation in late.Take(wanted - sequence.Count))
        {
            var position = sequence.FindLastIndex(job => line.Due(job) <= line.Due(operation.Job));
            sequence.Insert(position + 1, operation.Job);
        }

        foreach (var operation in operations)
        {
            line.Levels[operation.Job] = operation.Level;
        }

        sequence.Union(operations.Select(operation => operation.Job)).ToList().CopyTo(line.Jobs);
        line.Count = wanted;
        line.Update();
    }

    /// <summary>
    /// Chooses the speeds anew for the order that the last cycle ended in, and for the front's order with as many tardy jobs.
    /// </summary>
    private void Polish(EpochBudget budget)
    {
        var priced = 0L;
        var count = line.Count;
        var twin = context.Front.Solutions.FirstOrDefault(solution => Tardy(solution) == line.Jobs.Length - count);
        if (knapsack.Solve(ref priced))
        {
            Offer();
        }

        if (twin is not null)
        {
            Load(twin.Schedule, count);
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
