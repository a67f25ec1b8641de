using OrleansSched.Search.Islands;

namespace OrleansSched.Search.Papers;

internal static class PaperMethods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new HybridAnnealingMethod(),
        new SpeedNsga2Method(),
        new EgopMethod(),
        new ParallelGaMethod(),
        new AnnealingMethod(),
        new RuleMethod("moore", "Moore and Hodgson's rule for the fewest tardy jobs on one machine.", DispatchRules.FewestTardy)
        {
            Requirements = [Preconditions.OneMachine, Preconditions.DueDates, Preconditions.BackToBackJobs],
        },
        new RandomSearchMethod(),
        new RuleMethod("edd", "The jobs by earliest due date.", DispatchRules.EarliestDueDate)
        {
            Requirements = [Preconditions.OneOrder, Preconditions.DueDates],
        },
        new RuleMethod("sst", "Always the job with the shortest setups next (Saraç, Bilgiçer).", DispatchRules.ShortestSetup)
        {
            Requirements = [Preconditions.OneOrder, Preconditions.Setups],
        },
        new RuleMethod("atcs", "The jobs by apparent tardiness cost with setups (Saraç, Bilgiçer).", ApparentTardinessCost.Order)
        {
            Requirements = [Preconditions.OneOrder, Preconditions.DueDates],
        },
        new FlowGaMethod(),
        new FlowNsga2Method(),
        new SeededGaMethod(),
    ];
}
