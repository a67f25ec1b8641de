using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>The parameters that the papers' populations have in common, each with one paper's default.</summary>
internal static class GeneticSettings
{
    public static Parameter Report { get; } = Setting.Word(
        "report", "all", "Which schedules may enter the front: all that are priced, or each new fittest.", "all", "fittest");

    public static Parameter MutationPer { get; } =
        Setting.Word("mutation-per", "gene", "What the mutation rate is the chance of.", "gene", "chromosome");

    public static Parameter Population(string standard) =>
        Setting.Whole("population", standard, "The individuals of an island.", 2, 10_000);

    public static Parameter Generations(string standard) =>
        Setting.Whole("generations", standard, "The generations of a run without a budget.");

    public static Parameter CrossoverRate(string standard) =>
        Setting.Real("crossover-rate", standard, "The chance that a pair is crossed.");

    public static Parameter MutationRate(string standard) => Setting.Real("mutation-rate", standard, "The chance of a mutation.");

    public static Parameter Elitism(string standard) =>
        Setting.Word("elitism", standard, "Whether the fittest so far replaces the worst child.", "on", "off");

    /// <summary>The instance's weights, or equal ones.</summary>
    public static IReadOnlyList<decimal> Weights(Instance instance) =>
        instance.Weights ?? [.. instance.Objectives.Select(_ => 1m)];

    public static GeneticAlgorithm NewGa(
        RunSettings run, SearchContext context, Breeding breeding, Utility utility, Parameter elitism,
        long patience = long.MaxValue) =>
        new(context, breeding, utility)
        {
            IsElitist = run.Text(elitism) == "on",
            OffersOnlyElites = run.Text(Report) == "fittest",
            Patience = patience,
        };
}
