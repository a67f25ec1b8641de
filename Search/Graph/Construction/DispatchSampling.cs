using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Dispatches by the usual rule, so that there is a schedule at once, and then tunes that rule for this shop by hill climbing.
/// </summary>
internal sealed class DispatchSampling(SearchContext context, NearestSchedule nearest) : Strategy
{
    /// <summary>A rule has few parameters, so more tries than these bring little.</summary>
    private const int MostTries = 120;

    /// <summary>The factor by which one try may change a parameter.</summary>
    private const double Spread = 3;

    private readonly Dispatcher dispatcher = new(context.Problem);
    private readonly ScheduleGraph graph = new(new Criteria(context.Problem));
    private readonly double[] best = new double[4];
    private int tries;

    public override void Step(EpochBudget budget)
    {
        var rule = tries == 0
            ? DispatchingRule.Usual
            : new DispatchingRule(best[0], best[1], best[2], best[3], Noise: 0).Near(context.Rng, Spread);
        var before = nearest.Findings;
        graph.Load(dispatcher.Build(rule, context.Rng));
        nearest.Note(graph);
        if (tries == 0 || graph.IsNewTo(context) || nearest.Findings != before)
        {
            double[] parameters = [rule.LookAhead, rule.FlowAllowance, rule.SetupWeight, rule.IdleWeight];
            parameters.CopyTo(best, 0);
        }

        graph.OfferTo(context);
        graph.Charge(budget);
        budget.Spend(dispatcher.Work + (ScheduleGraph.WorkOfAPass * graph.Tables.Count));
        dispatcher.Work = 0;
        tries++;
        Outcome = tries < MostTries ? null : Outcome.Stopped;
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Fixed(best);
        serializer.Sync(ref tries);
    }
}
