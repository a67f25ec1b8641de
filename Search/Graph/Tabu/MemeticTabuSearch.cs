using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Tabu search with path relinking (Peng, Lü and Cheng): each child of a population is improved until the search stagnates. A
/// shop too large for any run to stagnate simply gets one long run.
/// </summary>
internal sealed class MemeticTabuSearch : Strategy
{
    public const ShopFeatures Supported =
        ShopFeatures.Routes | ShopFeatures.Releases | ShopFeatures.Speeds | ShopFeatures.FrozenTime | ShopFeatures.PinnedStarts;

    /// <summary>For a sum, an iteration takes time in proportion to the operations times the jobs.</summary>
    private const int MostJobsForSums = 64;

    /// <summary>
    /// A run ends after so many iterations for each operation without a new best. A sum depends more on which jobs go first,
    /// which only breeding changes, so its runs are shorter.
    /// </summary>
    private const int MakespanPatience = 10, SumPatience = 2;

    /// <summary>A step's work, the work in an evaluation, and that of breeding and loading for each operation.</summary>
    private const int WorkPerStep = 200_000, WorkPerEvaluation = 25, WorkOfLoading = 80;

    private readonly SearchContext context;
    private readonly GraphTables tables;
    private readonly TabuSearch search;
    private readonly ElitePopulation population;
    private readonly int[] order;
    private readonly (long, int)[] keys;
    private readonly bool isSum;
    private long stagnation;

    public MemeticTabuSearch(SearchContext context)
    {
        this.context = context;
        tables = GraphTables.Of(context.Problem);
        var function = (CompletionObjective)context.Problem.Functions[0];
        isSum = !function.IsMaximum;
        search = isSum ? new TardinessTabuSearch(tables, function, context.Rng) : new MakespanTabuSearch(tables, context.Rng);
        population = new(tables, context.Rng);
        order = new int[tables.Count];
        keys = new (long, int)[tables.Count];
    }

    /// <summary>Heads and tails are exact here: nothing is pinned but frozen work, and sums of two paths fit 32 bits.</summary>
    public static bool Supports(Problem problem)
    {
        var isSuitable = problem.Instance.Objectives is [Objective.Makespan]
            || (problem.Functions is
                [CompletionObjective { Deviation: Deviation.Late, IsMaximum: false, Ceiling: < int.MaxValue / 2 }]
                && problem.Shop.JobCount <= MostJobsForSums);
        if (!isSuitable || !problem.Shop.HasOnly(Supported) || !problem.Shop.Has(ShopFeatures.Routes)
            || problem.Shop.Horizon >= int.MaxValue / 2)
        {
            return false;
        }

        var tables = GraphTables.Of(problem);
        return tables.Assignments.All(each => tables.Machines[each.Machine].PinnedStart(each.Candidate) == ScaledMachine.Unpinned
            || tables.IsFrozen[tables.Machines[each.Machine].OperationOf(each.Candidate)]);
    }

    public override void Step(EpochBudget budget)
    {
        if (population.Child.IsEmpty)
        {
            BeginRun(budget);
        }

        var child = population.Child;
        var patience = (isSum ? SumPatience : MakespanPatience) * tables.Count;
        while (search.Work < WorkPerStep && stagnation < patience)
        {
            search.Iterate((int)child.Cost);
            stagnation++;
            if (search.Cost < child.Cost)
            {
                RecordChild();
            }
        }

        OfferChild();
        if (stagnation >= patience)
        {
            population.Admit(budget.Progress);
        }

        budget.Spend(1 + (search.Work / WorkPerEvaluation));
        search.Work = 0;
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref stagnation);
        population.Persist(serializer);
        search.Tabu.Persist(serializer);
        var (current, assignments) = search.Graph.Snapshot();
        serializer.Fixed(current.AsSpan());
        serializer.Fixed(assignments.AsSpan());
        if (serializer.IsRestoring && !population.Child.IsEmpty)
        {
            search.Load(current, assignments);
            search.Work = 0;
        }
    }

    private void BeginRun(EpochBudget budget)
    {
        var known = context.Front.Solutions[0];
        if (population.IsBreeding && known.Values[0] < population.BestCost)
        {
            // Another island's best joins the population, for relinking between islands.
            population.Child.Load(tables, known.Schedule);
            population.Child.Cost = known.Values[0];
            population.Admit(budget.Progress);
        }

        if (population.IsBreeding)
        {
            population.Breed(isByJobs: isSum || context.Rng.Chance(0.5));
        }
        else
        {
            var dispatcher = new Dispatcher(context.Problem);
            population.Child.Load(
                tables,
                population.Count == 0 ? known.Schedule : dispatcher.Build(DispatchingRule.Random(context.Rng), context.Rng));
            budget.Spend(dispatcher.Work);
        }

        LoadChild();
        search.Tabu.Clear();
        RecordChild();
    }

    private void LoadChild()
    {
        population.Child.ListByTime(order, keys);
        search.Load(order, population.Child.Assignments);
        search.Work += (long)WorkOfLoading * tables.Count;
    }

    private void RecordChild()
    {
        var child = population.Child;
        child.Cost = search.Cost;
        for (var operation = 0; operation < tables.Count; operation++)
        {
            ref readonly var vertex = ref search.Graph.Vertices[operation];
            child.Set(operation, vertex.Assignment, vertex.Start, vertex.End);
        }

        stagnation = 0;
    }

    /// <summary>The graph is put back as it was, so that the run goes on.</summary>
    private void OfferChild()
    {
        if (context.Front.Covers([(long)population.Child.Cost]))
        {
            return;
        }

        if (search.Cost == population.Child.Cost)
        {
            context.Offer(new Solution([search.Cost], search.Graph.ToSchedule()));
            return;
        }

        var (current, assignments) = search.Graph.Snapshot();
        LoadChild();
        context.Offer(new Solution([search.Cost], search.Graph.ToSchedule()));
        search.Load(current, assignments);
    }
}
