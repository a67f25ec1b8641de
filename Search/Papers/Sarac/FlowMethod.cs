using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>What Saraç and Bilgiçer's populations share: the operators of their section 3.2, and the tuning by size.</summary>
internal abstract class FlowMethod : PaperMethod
{
    private static readonly OrderedDictionary<string, Selection> SelectionsByName = new()
    {
        [FlowTuning.Roulette] = Selections.Roulette,
        [FlowTuning.Binary] = Selections.Tournament(2),
        [FlowTuning.Ternary] = Selections.Tournament(3),
    };

    private static readonly OrderedDictionary<string, Crossover> CrossoversByName = new()
    {
        [FlowTuning.OnePoint] = Crossovers.OnePointOrder,
        [FlowTuning.TwoPoint] = Crossovers.TwoPointOrder,
        [FlowTuning.Pmx] = Crossovers.PartiallyMapped,
    };

    private static readonly OrderedDictionary<string, Mutation> MutationsByName = new()
    {
        ["swap"] = Mutations.Swap,
        ["insert"] = Mutations.Insert,
        ["shift"] = Mutations.Shift,
    };

    private static readonly Parameter Population = GeneticSettings.Population(Setting.Paper);
    private static readonly Parameter Generations = GeneticSettings.Generations(Setting.Paper);
    private static readonly Parameter CrossoverRate = GeneticSettings.CrossoverRate(Setting.Paper);
    private static readonly Parameter MutationRate = GeneticSettings.MutationRate(Setting.Paper);
    private readonly Parameter selection;
    private readonly Parameter crossover;
    private readonly Parameter mutation;

    protected FlowMethod(string selection = Setting.Paper, string crossover = Setting.Paper, string mutation = "insert")
    {
        Requirements = [Preconditions.OneOrder];
        this.selection = Setting.Word("selection", selection, "How parents are drawn.", SelectionsByName.Keys);
        this.crossover = Setting.Word("crossover", crossover, "How they are crossed.", CrossoversByName.Keys);
        this.mutation = Setting.Word("mutation", mutation, "How a child is mutated.", MutationsByName.Keys);
    }

    public override IReadOnlyList<Parameter> Parameters =>
        [Population, Generations, CrossoverRate, MutationRate, GeneticSettings.MutationPer, selection, crossover, mutation];

    protected Breeding NewBreeding(RunSettings run, SearchContext context, FlowTuning tuning, Func<LineShop, Rng, int[]>[] seeds)
    {
        var cross = CrossoversByName[run.Text(crossover, tuning.Crossover)];
        var mutate = MutationsByName[run.Text(mutation)];
        return new Breeding(
            new OrderVariation(context, cross, mutate) { Seeds = seeds },
            (int)run.Count(Population, tuning.Population),
            run.Number(CrossoverRate, tuning.CrossoverRate),
            run.Number(MutationRate, tuning.MutationRate))
        {
            MutatesPerGene = run.Text(GeneticSettings.MutationPer) == "gene",
            Selection = SelectionsByName[run.Text(selection, tuning.Selection)],
            Generations = run.Count(Generations, tuning.Generations),
        };
    }
}
