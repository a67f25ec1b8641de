using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Iterative beam search: ever wider passes, the last as wide as the budget allows. For long flow lines.</summary>
/// <param name="context">The context, which must have a schedule.</param>
/// <param name="island">Islands weigh idle time differently, so that their beams differ.</param>
/// <param name="until">The share of the budget by which the last pass should end.</param>
internal sealed class WideningBeam(SearchContext context, int island, double until) : Strategy
{
    public const ShopFeatures Supported = ShopFeatures.FlowLine | ShopFeatures.Speeds;

    /// <summary>On fewer jobs iterated greedy converges within the budget, and the beam would only take time from it.</summary>
    private const int LeastJobs = 60;

    /// <summary>A float holds every whole number below this.</summary>
    private const int ExactFloats = 1 << 24;

    /// <summary>The first pass is narrow, to give a schedule and a measure of speed at once.</summary>
    private const int FirstWidth = 4;

    /// <summary>Each pass is so many times wider, which keeps the earlier passes to a small part of the work.</summary>
    private const int Growth = 5;

    /// <summary>A pass that is not this much wider than the last would mostly repeat it.</summary>
    private const double LeastGrowth = 1.3;

    /// <summary>The share of the remaining budget that a pass is planned to use, as a wider one misses the cache more.</summary>
    private const double PlannedShare = 0.8;

    /// <summary>Stands in for the length of a pass that was too short to measure.</summary>
    private const double LeastProgress = 1e-9;

    /// <summary>On the longest lines idle time should only break ties; on shorter ones it should count for more.</summary>
    private const float LightIdleWeight = 1e-5f, HeavyIdleWeight = 0.025f;

    /// <summary>Enough to spread the cost of a step, and few enough to end an epoch on time.</summary>
    private const int NodesPerStep = 32;

    /// <summary>Keeps a pass below about 150 MB.</summary>
    private const long MostCells = 16_000_000;

    private BeamPass? pass;
    private int width = FirstWidth;
    private long ceiling;

    // The nodes that this pass has expanded, and those of them that the pass in memory has.
    private long steps;
    private long stepsHere;
    private double began;

    public static bool Supports(Problem problem) =>
        problem.Shop is { JobCount: >= LeastJobs and <= short.MaxValue, Horizon: < ExactFloats }
        && TaillardKernel.Supports(problem) && problem.Shop.HasOnly(Supported);

    public override void Step(EpochBudget budget)
    {
        if (steps == 0)
        {
            ceiling = context.Front.Solutions[0].Values[0];
            began = budget.Progress;
        }

        pass ??= NewPass();
        var isReplaying = stepsHere < steps;
        for (var i = 0; i < NodesPerStep && !pass.IsOver; i++)
        {
            var priced = pass.Step();
            budget.Spend(isReplaying ? 0 : priced);
            stepsHere++;
        }

        steps = Math.Max(steps, stepsHere);
        if (!pass.IsOver)
        {
            return;
        }

        if (pass.Sequence() is { } sequence)
        {
            context.Offer(context.Problem.Evaluate(ListScheduling.AtFullSpeed(context.LineShop, [sequence])));
        }

        var wider = NextWidth(budget);
        Outcome = wider < LeastGrowth * width ? Outcome.Stopped : null;
        width = (int)Math.Max(1, wider);
        pass = null;
        steps = 0;
        stepsHere = 0;
    }

    /// <summary>A pass is too large to store, so a restored one is run again up to where it was.</summary>
    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref width);
        serializer.Sync(ref ceiling);
        serializer.Sync(ref steps);
        serializer.Sync(ref began);
    }

    /// <summary>
    /// A pass takes time in proportion to its width. The widest comes next if one more step would leave too little for it.
    /// </summary>
    private double NextWidth(EpochBudget budget)
    {
        var affordable = PlannedShare * (until - budget.Progress) / Math.Max(LeastProgress, budget.Progress - began);
        var factor = affordable > Growth * Growth ? Growth : affordable;
        double cellsPerNode = context.Shop.JobCount + (BeamPass.RowCount * context.Shop.MachineCount);
        return Math.Min(width * factor, MostCells / cellsPerNode);
    }

    private BeamPass NewPass() => new(context.LineShop, width, ceiling, island % 2 == 0 ? LightIdleWeight : HeavyIdleWeight);
}
