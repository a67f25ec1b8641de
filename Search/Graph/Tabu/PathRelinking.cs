using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Tabu search with path relinking for the makespan (Peng, Lü and Cheng). A child lies between two members of a population, and is
/// improved until the search stagnates. Members must keep a distance that shrinks to 0 with the budget (Constantino and Segura), so
/// the population converges just as time runs out. A shop too large for any run to stagnate simply gets one long run.
/// </summary>
internal sealed class PathRelinking : Strategy
{
    public const ShopFeatures Supported =
        ShopFeatures.Routes | ShopFeatures.Releases | ShopFeatures.Speeds | ShopFeatures.FrozenTime | ShopFeatures.PinnedStarts;

    private static readonly double FoundingShare = Tune.Of("found", 0.1), Patience = Tune.Of("patience", 10), InitialDistance = Tune.Of("dist", 0.4);
    private static readonly int LargestPopulation = (int)Tune.Of("pop", 20);

    /// <summary>For a sum, an iteration takes time in proportion to the operations times the jobs.</summary>
    private const int MostJobsForSums = 64;

    /// <summary>A step's work, and the work in an evaluation, in operations passed.</summary>
    private const int WorkPerStep = 200_000, WorkPerEvaluation = 40;

    private readonly SearchContext context;
    private readonly GraphTables tables;
    private readonly HeadsAndTails graph;
    private readonly TabuSearch search;
    private readonly List<TabuElite> population = [];
    private readonly int[] order, assignments;
    private readonly long[] keys;

    /// <summary>The best of the present run; it has no makespan between two runs.</summary>
    private TabuElite child;
    private long stagnation;

    /// <summary>The mean distance among the founders; 0 while there may be more of those.</summary>
    private double spread;

    public PathRelinking(SearchContext context)
    {
        this.context = context;
        tables = GraphTables.Of(context.Problem);
        search = context.Problem.Functions[0] is CompletionObjective { IsMaximum: false } sum
            ? new TardinessTabuSearch(tables, sum, context.Rng)
            : new MakespanTabuSearch(tables, context.Rng);
        graph = search.Graph;
        order = new int[tables.Count];
        assignments = new int[tables.Count];
        keys = new long[tables.Count];
        child = new(tables.Count);
    }

    /// <summary>Heads and tails are exact here: nothing is pinned but frozen work, and sums of two paths fit 32 bits.</summary>
    public static bool Supports(Problem problem)
    {
        var isSuitable = problem.Instance.Objectives is [Objective.Makespan]
            || (problem.Functions is [CompletionObjective { Deviation: Deviation.Late, IsMaximum: false, Ceiling: < int.MaxValue / 2 }]
                && problem.Shop.JobCount <= MostJobsForSums);
        if (!isSuitable || !problem.Shop.HasOnly(Supported) || !problem.Shop.Has(ShopFeatures.Routes) || problem.Shop.Horizon >= int.MaxValue / 2)
        {
            return false;
        }

        var tables = GraphTables.Of(problem);
        return tables.Assignments.All(each => tables.Machines[each.Machine].PinnedStart(each.Candidate) == ScaledMachine.Unpinned
            || tables.IsFrozen[tables.Machines[each.Machine].OperationOf(each.Candidate)]);
    }

    public override void Step(EpochBudget budget)
    {
        if (child.Cost == int.MaxValue)
        {
            BeginRun(budget);
        }

        var patience = (search is TardinessTabuSearch ? Tune.Of("tpatience", 2) : Patience) * tables.Count;
        while (search.Work < WorkPerStep && stagnation < patience)
        {
            // Where one path has no move, another may.
            stagnation += search.Iterate(child.Cost) ? 1 : 3;
            if (search.Cost < child.Cost)
            {
                child.CopyFrom(search);
                stagnation = 0;
            }
        }

        OfferChild();
        if (stagnation >= patience)
        {
            Admit(budget.Progress);
        }

        budget.Spend(1 + (search.Work / WorkPerEvaluation));
        search.Work = 0;
    }

    public override void ReceiveMigrants(IReadOnlyList<Solution> immigrants)
    {
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref stagnation);
        serializer.Sync(ref spread);
        serializer.Sync(population, (ref elite) =>
        {
            elite ??= new(tables.Count);
            elite.Persist(serializer);
        });
        child.Persist(serializer);
        search.Tabu.Persist(serializer);
        KeepCurrent();
        serializer.Fixed(order.AsSpan());
        serializer.Fixed(assignments.AsSpan());
        if (serializer.IsRestoring && child.Cost != int.MaxValue)
        {
            search.Load(order, assignments);
        }
    }

    private void KeepCurrent()
    {
        graph.Order.CopyTo(order);
        for (var operation = 0; operation < order.Length; operation++)
        {
            assignments[operation] = graph.Vertices[operation].Assignment;
        }
    }

    private void BeginRun(EpochBudget budget)
    {
        var rng = context.Rng;
        if (spread == 0 && population.Count > 1 && (budget.Progress >= FoundingShare || population.Count >= LargestPopulation))
        {
            spread = 1e-9 + population.SelectMany((a, i) => population.Take(i).Select(b => Distance(a, b))).Average();
        }

        if (spread > 0)
        {
            AdoptBestKnown(budget.Progress);
            var one = rng.Next(population.Count);
            var other = (one + rng.Between(1, population.Count - 1)) % population.Count;
            Blend(population[one], population[other], share: Tune.Of("blendlo", 0.3) + ((0.5 - Tune.Of("blendlo", 0.3)) * rng.NextDouble()));
        }
        else if (population.Count == 0)
        {
            Load(context.Front.Solutions[0].Schedule);
        }
        else
        {
            var dispatcher = new Dispatcher(context.Problem);
            Load(dispatcher.Build(DispatchingRule.Random(rng), rng));
            budget.Spend(dispatcher.Work);
        }

        search.Tabu.Clear();
        child.CopyFrom(search);
        stagnation = 0;
    }

    /// <summary>Another island's best joins the population, for relinking between islands.</summary>
    private void AdoptBestKnown(double progress)
    {
        var known = context.Front.Solutions[0];
        if (known.Values[0] < population.Min(elite => elite.Cost) && progress >= Tune.Of("adopt", 0))
        {
            Load(known.Schedule);
            child.CopyFrom(search);
            Admit(progress);
        }
    }

    /// <summary>
    /// Orders the operations by a weighted mean of their times in two schedules. That is a point on a path between them: every pair
    /// that both have in one order keeps it, and the routes hold.
    /// </summary>
    private void Blend(TabuElite from, TabuElite to, double share)
    {
        const int Resolution = 1024;
        var weight = (long)(share * Resolution);
        var isByJobs = search is TardinessTabuSearch || context.Rng.Chance(Tune.Of("perjob", 0.5));
        for (var operation = 0; operation < order.Length; operation++)
        {
            if (isByJobs && tables.Arcs[operation].Predecessor == tables.Count)
            {
                weight = context.Rng.Chance(share) ? Resolution : 0;
            }

            var middle = ((Resolution - weight) * from.Middles[operation]) + (weight * to.Middles[operation]);
            keys[operation] = (middle * order.Length) + operation;
            assignments[operation] = (isByJobs ? weight > 0 : tables.HasMachineChoice && context.Rng.Chance(share))
                ? to.Assignments[operation]
                : from.Assignments[operation];
        }

        LoadByKeys();
    }

    private void Load(Schedule schedule)
    {
        var shop = context.Shop;
        foreach (ref readonly var scheduled in Timeline.Of(shop, schedule).Operations)
        {
            var operation = shop.OperationOf(scheduled);
            keys[operation] = ((scheduled.Start + scheduled.End) * order.Length) + operation;
            assignments[operation] = tables.AssignmentOn(operation, scheduled.Machine);
        }

        LoadByKeys();
    }

    private void LoadByKeys()
    {
        Array.Sort(keys);
        for (var position = 0; position < order.Length; position++)
        {
            order[position] = (int)(keys[position] % order.Length);
        }

        search.Load(order, assignments);
        search.Work += 30L * order.Length;
    }

    /// <summary>The graph is put back as it was, so that the run goes on.</summary>
    private void OfferChild()
    {
        if (context.Front.Covers([child.Cost]))
        {
            return;
        }

        KeepCurrent();
        int[] currentOrder = [.. order], currentAssignments = [.. assignments];
        for (var operation = 0; operation < order.Length; operation++)
        {
            keys[operation] = ((long)child.Middles[operation] * order.Length) + operation;
        }

        child.Assignments.CopyTo(assignments, 0);
        LoadByKeys();
        context.Offer(new Solution([search.Cost], graph.ToSchedule()));
        search.Load(currentOrder, currentAssignments);
    }

    /// <summary>Adds the child. Of two members that are too close the worse then leaves, or else the worst of all.</summary>
    private void Admit(double progress)
    {
        population.Insert(0, child);
        if (spread == 0)
        {
            child = new(tables.Count);
            return;
        }

        var (leaver, least) = (population.Index().Reverse().MaxBy(each => each.Item.Cost).Index, InitialDistance * spread * (1 - progress));
        for (var a = 0; a < population.Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var distance = Distance(population[a], population[b]);
                if (distance <= least)
                {
                    least = distance;
                    leaver = population[a].Cost >= population[b].Cost ? a : b;
                }
            }
        }

        search.Work += (long)population.Count * population.Count * order.Length / 4;
        child = population[leaver];
        child.Forget();
        population.RemoveAt(leaver);
    }

    private double Distance(TabuElite a, TabuElite b) => a.DistanceTo(b, machineChange: tables.MeanDuration);
}
