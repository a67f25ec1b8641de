using OrleansSched.Search.Core;
using OrleansSched.Search.Runs;

namespace OrleansSched.Search.Lines;

/// <summary>The exact search as an island that any method can run beside its own.</summary>
internal static class ExactSearches
{
    public const string Kind = "exact";

    /// <summary>About what one core extends and bounds in a second, on one stage.</summary>
    private const double LabelsPerSecond = 4e6;

    /// <summary>What a run without a budget is taken to afford: a few minutes at that rate.</summary>
    private const double LabelsWithoutBudget = 1e9;

    /// <summary>An epoch's work, at 1 + stages for a label. Shorter epochs get incumbents sooner, for more messages.</summary>
    private const int WorkPerEpoch = 400_000;

    /// <summary>
    /// Whether the proof has a fair chance within the run's budget. Pruning varies widely, so this errs towards yes.
    /// </summary>
    public static bool IsLikelyToFinish(RunSettings run)
    {
        var problem = run.Problem;
        var labels = run.Evaluations ?? (run.Time?.TotalSeconds * LabelsPerSecond) ?? LabelsWithoutBudget;
        return !problem.WaitingCanHelp && ScheduleTree.Supports(problem) && ProofSize.Estimate(problem) <= labels;
    }

    public static SearchTask Task(Problem problem) => new(Kind, WorkPerEpoch / (1 + problem.LineShop.StageCount));

    public static Strategy Create(SearchContext context) =>
        new ProofSearch(context, incumbents => Proof.Steps(context.Problem, incumbents));
}
