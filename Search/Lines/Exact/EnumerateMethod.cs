using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Lines;

internal sealed class EnumerateMethod : Method
{
    public override string Name => "enumerate";

    public override string Summary => "Prices every order, assignment and choice of speeds, with no pruning.";

    internal override ShopFeatures Supported => ScheduleTree.Supported;

    private protected override string? Refusal(RunSettings run) => ScheduleTree.Supports(run.Problem)
        ? null
        : "the instance has far too many schedules to list. Use --algorithm auto.";

    internal override Plan Next(RunSettings run, RunHistory history) =>
        history.Stages.Count > 0 ? EndOfRun.Unproved : new Stage([ExactSearches.Task(run.Problem) with { Kind = Name }]);

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        new ProofSearch(
            context, incumbents => new DepthFirst(new ScheduleTree(run.Problem), incumbents, completionBound: null).Steps());
}
