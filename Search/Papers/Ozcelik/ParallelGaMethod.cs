using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>Özçelik and Saraç, section 3.</summary>
internal sealed class ParallelGaMethod : PaperMethod
{
    /// <summary>Decimal shares that add up to 1 may exceed it slightly as doubles.</summary>
    private const double Tolerance = 1e-9;

    private static readonly Parameter Population = GeneticSettings.Population("50");
    private static readonly Parameter CrossoverRate = GeneticSettings.CrossoverRate("0.75");
    private static readonly Parameter MutationRate = GeneticSettings.MutationRate("0.01");
    private static readonly Parameter Elitism = GeneticSettings.Elitism("off");

    private static readonly Parameter Patience = Setting.Whole(
        "idle-generations", "10000", "After so many generations without progress it stops; with a budget, it starts anew.");

    private static readonly Parameter MoveShare = Setting.Real("move-share", "0.2", "The share of mutations that move a gene.");

    private static readonly Parameter SwapShare = Setting.Real(
        "swap-share", "0.4", "The share that swap any two genes. The rest swap two jobs of one machine.");

    public ParallelGaMethod() => Requirements = [Preconditions.OneMachineForEachJob];

    public override string Name => "ga-parallel";

    public override string Summary => "A GA with separator genes, for parallel machines with breaks (Özçelik, Saraç).";

    public override IReadOnlyList<Parameter> Parameters =>
    [
        Population, Patience, CrossoverRate, MutationRate, GeneticSettings.MutationPer, MoveShare, SwapShare, Elitism,
        GeneticSettings.Report,
    ];

    private protected override string? Refusal(RunSettings run) => run.Number(MoveShare) + run.Number(SwapShare) > 1 + Tolerance
        ? $"{MoveShare.Name} and {SwapShare.Name} add up to more than 1. Lower one of them."
        : base.Refusal(run);

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        var moves = run.Number(MoveShare);
        var swaps = run.Number(SwapShare);
        var variation = new OrderVariation(context, Crossovers.TwoPointOrder, Mutate);
        var breeding = new Breeding(variation, (int)run.Count(Population), run.Number(CrossoverRate), run.Number(MutationRate))
        {
            MutatesPerGene = run.Text(GeneticSettings.MutationPer) == "gene",
        };
        var utility = new Utility(run.Problem, GeneticSettings.Weights(run.Problem.Instance), isNormalised: false);
        return GeneticSettings.NewGa(run, context, breeding, utility, Elitism, run.Count(Patience));

        void Mutate(Span<int> genes, Rng rng)
        {
            var draw = rng.NextDouble();
            if (draw < moves)
            {
                Mutations.Insert(genes, rng);
            }
            else if (draw < moves + swaps)
            {
                Mutations.Swap(genes, rng);
            }
            else
            {
                Mutations.SwapWithinLine(genes, context.Shop.JobCount, rng);
            }
        }
    }
}
