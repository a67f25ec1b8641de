using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Papers;

/// <summary>A rule that builds one job order and ends, whatever the budget and the islands.</summary>
internal sealed class RuleMethod(string name, string summary, Func<LineShop, Rng, int[]> rule) : PaperMethod
{
    public override string Name => name;

    public override string Summary => summary;

    protected override int Islands(RunSettings run) => 1;

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        new Dispatch(context, rule);

    private sealed class Dispatch(SearchContext context, Func<LineShop, Rng, int[]> rule) : Strategy
    {
        public override void Step(EpochBudget budget)
        {
            var decoder = new Decoder(context.Problem);
            decoder.Load(new Chromosome(rule(context.LineShop, context.Rng), []));
            decoder.Working.OfferTo(context);
            budget.Spend(1);
            Outcome = Outcome.Stopped;
        }

        public override void Persist(StateSerializer serializer)
        {
        }
    }
}
