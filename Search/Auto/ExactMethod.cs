using OrleansSched.Search.Core;
using OrleansSched.Search.Islands;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Auto;

/// <summary>
/// The proof, beside a heuristic island: its schedules prune the proof, and are the answer if the proof does not end.
/// </summary>
internal sealed class ExactMethod : Method
{
    public override string Name => "exact";

    public override string Summary => "Dynamic programming and branch and bound in bounded memory, beside a heuristic island.";

    internal override ShopFeatures Supported => ScheduleTree.Supported;

    internal override Plan Next(RunSettings run, RunHistory history)
    {
        if (history.Stages.Count > 0)
        {
            return EndOfRun.Unproved;
        }

        var problem = run.Problem;
        var islands = run.Islands ?? 2;
        SearchTask[] proof = ScheduleTree.Supports(problem) ? [ExactSearches.Task(problem)] : [];
        return new Stage([.. proof, .. Portfolio.Tasks(problem, islands - proof.Length)])
        {
            Migration = Portfolio.Migration(problem, islands),
        };
    }

    private protected override Strategy Create(RunSettings run, SearchTask task, SearchContext context) =>
        task.Kind == ExactSearches.Kind ? ExactSearches.Create(context) : Portfolio.Create(task, context);
}
