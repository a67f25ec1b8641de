using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Tarakçı, Zaim and Öztaş, section 3, with the settings of their tables 6, 15 and 16.</summary>
internal sealed class EgopMethod : PaperMethod
{
    private static readonly Parameter Population = GeneticSettings.Population(Setting.Paper);
    private static readonly Parameter Generations = GeneticSettings.Generations(Setting.Paper);
    private static readonly Parameter CrossoverRate = GeneticSettings.CrossoverRate("1");
    private static readonly Parameter MutationRate = GeneticSettings.MutationRate("0.5");
    private static readonly Parameter Elitism = GeneticSettings.Elitism("on");

    public EgopMethod() => Requirements = [Preconditions.OneOrder];

    public override string Name => "egop";

    public override string Summary => "An elitist GA on a normalised utility, for tardiness and energy (Tarakçı, Zaim, Öztaş).";

    public override IReadOnlyList<Parameter> Parameters =>
        [Population, Generations, CrossoverRate, MutationRate, Elitism, GeneticSettings.Report];

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        var (size, generations) = context.Shop.JobCount switch
        {
            <= 5 => (10, 5),
            6 => (15, 20),
            _ => (40, 70),
        };
        var variation = new OrderVariation(context, Crossovers.OrderBased, Mutations.Swap);
        var breeding = new Breeding(
            variation, (int)run.Count(Population, size), run.Number(CrossoverRate), run.Number(MutationRate))
        {
            Selection = Selections.Universal,
            Generations = run.Count(Generations, generations),
        };
        var utility = new Utility(run.Problem, GeneticSettings.Weights(run.Problem.Instance), isNormalised: true);
        return GeneticSettings.NewGa(run, context, breeding, utility, Elitism);
    }
}
