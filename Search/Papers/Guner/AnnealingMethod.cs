using OrleansSched.Search.Core;
using OrleansSched.Search.Evolution;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Papers;

/// <summary>Güner and Altıparmak, sections 3 and 4.</summary>
internal sealed class AnnealingMethod : PaperMethod
{
    private static readonly Parameter Moves = Setting.Word(
        "neighbourhood", Neighbourhood.Swap.Name, "How a neighbour is made.", Neighbourhood.All.Select(known => known.Name));

    private static readonly Parameter First =
        Setting.Temperature("t0", Setting.Paper, "The first temperature: a job's mean work.");
    private static readonly Parameter Last = Setting.Temperature("t-final", "0.001", "The last temperature.");

    public AnnealingMethod() => Requirements = [Preconditions.OneOrder, Preconditions.RankedObjectives];

    public static Parameter Iterations { get; } = Setting.Whole(
        "iterations", Setting.Paper, "K, the schedules priced without a budget: 100·n², or 50·n² above 100 jobs.");

    public override string Name => "sa";

    public override string Summary =>
        "Annealing for a first and a second objective, with Lundy–Mees cooling (Güner, Altıparmak).";

    public override IReadOnlyList<Parameter> Parameters => [Moves, Iterations, First, Last];

    /// <summary>A move changes the order in place, with no chromosome to copy.</summary>
    protected override int Overhead => 20;

    public static long Length(RunSettings run)
    {
        long jobs = run.Problem.Shop.JobCount;
        return run.Count(Iterations, (jobs <= 100 ? 100 : 50) * jobs * jobs);
    }

    private protected override string? Refusal(RunSettings run) => run.Number(First) < run.Number(Last)
        ? $"{First.Name} is below {Last.Name}, so the chain would heat up. Raise {First.Name}."
        : base.Refusal(run);

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context)
    {
        var shop = context.LineShop;
        var last = run.Number(Last);
        var meanWork = Enumerable.Range(0, shop.JobCount).Average(job => (double)DispatchRules.Work(shop, job)) / shop.TimeScale;
        return new OrderChain(context, new OrderChain.Design(
            () => new Chromosome(context.Rng.Permutation(shop.JobCount), []),
            Neighbourhood.All.Single(known => known.Name == run.Text(Moves)),
            (from, to) => RelativeRise.Of(run.Problem, from, to),
            new LundyMeesCooling(run.Number(First, Math.Max(meanWork, last)), last),
            Length(run)));
    }
}
