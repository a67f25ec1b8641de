using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>The baseline of Güner and Altıparmak's table 6, with as many schedules as their annealing prices.</summary>
internal sealed class RandomSearchMethod : PaperMethod
{
    public override string Name => "random";

    public override string Summary => "Random schedules of any shop, as a baseline (Güner, Altıparmak).";

    public override IReadOnlyList<Parameter> Parameters => [AnnealingMethod.Iterations];

    protected override bool ChoosesSpeeds => true;

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        new Sampling(context, AnnealingMethod.Length(run));

    private sealed class Sampling(SearchContext context, long samples) : Strategy
    {
        private readonly Decoder decoder = new(context.Problem);
        private readonly int levelCount = context.Shop.Machines.Max(machine => machine.LevelCount);

        public override void Step(EpochBudget budget)
        {
            int[] levels = levelCount > 1 ? Array.ConvertAll(decoder.Working.Levels, _ => context.Rng.Next(levelCount)) : [];
            decoder.Load(new Chromosome(context.Rng.Permutation(Chromosome.GeneCount(context.LineShop)), levels));
            decoder.Working.OfferTo(context);
            budget.Spend(1);
            Outcome = !budget.IsBounded && budget.Evaluations >= samples ? Outcome.Stopped : null;
        }

        public override void Persist(StateSerializer serializer)
        {
        }
    }
}
