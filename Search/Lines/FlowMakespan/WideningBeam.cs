using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>Ever wider beams, the last as wide as the budget allows. On long flow lines they beat any local search.</summary>
/// <param name="context">The workbench, which must have a schedule.</param>
/// <param name="island">Islands weigh idle time differently, so that their beams differ.</param>
/// <param name="until">The share of the budget by which the last pass should end.</param>
internal sealed class WideningBeam(SearchContext context, int island, double until) : Strategy
{
    public const ShopFeatures Supported = ShopFeatures.FlowLine | ShopFeatures.Speeds;

    private const int Growth = 5;
    private const int NodesPerStep = 32;

    /// <summary>Keeps a pass below about 150 MB.</summary>
    private const long MostCells = 16_000_000;

    private BeamPass? pass;
    private int width = 4;
    private long ceiling;

    // The nodes that this pass has expanded, and those of them that the pass in memory has.
    private long steps;
    private long stepsHere;
    private double began;

    public static bool Supports(Problem problem) =>
        problem.Shop is { JobCount: >= 60 and <= short.MaxValue, Horizon: < 1 << 24 }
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
        for (var i = 0; i < NodesPerStep && !pass.IsOver; i++, stepsHere++)
        {
            var priced = pass.Step();
            budget.Spend(isReplaying ? 0 : priced);
        }

        steps = Math.Max(steps, stepsHere);
        if (pass.IsOver)
        {
            if (pass.Sequence() is { } sequence)
            {
                context.Offer(context.Problem.Evaluate(ListScheduling.AtFullSpeed(context.LineShop, [sequence])));
            }

            // A pass takes time in proportion to its width. Go straight to the widest when one more step would leave too little
            // for it.
            var affordable = 0.8 * (until - budget.Progress) / Math.Max(1e-9, budget.Progress - began);
            var factor = affordable > Growth * Growth ? Growth : affordable;
            var wider = Math.Min(width * factor, MostCells / (context.Shop.JobCount + (5.0 * context.Shop.MachineCount)));
            pass = null;
            steps = 0;
            stepsHere = 0;
            (width, Outcome) = ((int)Math.Max(1, wider), wider < 1.3 * width ? Outcome.Stopped : null);
        }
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
    /// On the longest lines idle time is best as a tie-break of the bound; on shorter ones it should count for more.
    /// </summary>
    private BeamPass NewPass() => new(context.LineShop, width, ceiling, island % 2 == 0 ? 1e-5f : 0.025f);
}
