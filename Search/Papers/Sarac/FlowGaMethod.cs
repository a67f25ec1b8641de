using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Saraç and Bilgiçer, section 3.2.</summary>
internal class FlowGaMethod : FlowMethod
{
    private static readonly Parameter Elitism = GeneticSettings.Elitism("off");

    public FlowGaMethod()
    {
    }

    protected FlowGaMethod(string selection, string crossover, string mutation)
        : base(selection, crossover, mutation)
    {
    }

    public override string Name => "ga";

    public override string Summary => "A GA on a weighted sum, for flow shops with setups (Saraç, Bilgiçer).";

    public override IReadOnlyList<Parameter> Parameters => [.. base.Parameters, Elitism, GeneticSettings.Report];

    protected virtual Func<LineShop, Rng, int[]>[] Seeds(RunSettings run) => [];

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        var breeding = NewBreeding(run, context, FlowTuning.OfGa(context.LineShop), Seeds(run));
        var utility = new Utility(run.Problem, Weights(run.Problem.Instance), isNormalised: false);
        return GeneticSettings.NewGa(run, context, breeding, utility, Elitism);
    }

    /// <summary>The paper's (0.5, 0.25, 0.25) count the makespan twice.</summary>
    private static IReadOnlyList<decimal> Weights(Instance instance) => instance is { Weights: null, Mode: Mode.Pareto }
        ? [.. instance.Objectives.Select(objective => objective == Objective.Makespan ? 0.5m : 0.25m)]
        : GeneticSettings.Weights(instance);
}
