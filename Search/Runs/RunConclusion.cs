using OrleansSched.Search.Bounds;
using OrleansSched.Search.Islands;

namespace OrleansSched.Search.Runs;

/// <summary>What a run's searches have brought.</summary>
/// <param name="Found">The archive's front.</param>
/// <param name="Conclusion">What the method makes of its stages.</param>
internal sealed record RunOutcome(Solution[] Found, EndOfRun Conclusion)
{
    /// <summary>The whole true front, if one search claims to have proved it.</summary>
    public Solution[]? Proved { get; init; }

    /// <summary>Whether the plain evaluator has contradicted any search.</summary>
    public bool IsMispriced { get; init; }

    public bool IsCancelled { get; init; }

    /// <summary>The errors that ended searches.</summary>
    public IEnumerable<string> Failures { get; init; } = [];

    /// <summary>What there is to say of the run's course.</summary>
    public IEnumerable<string> Notes { get; init; } = [];
}

/// <summary>Decides what a run may claim, and makes its result.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Front">The schedules to report.</param>
/// <param name="Status">What is claimed for them.</param>
/// <param name="Notes">What the user should know.</param>
internal sealed record RunConclusion(
    Problem Problem, IReadOnlyList<Solution> Front, ResultStatus Status, IReadOnlyList<string> Notes)
{
    private const string Unexpected = "This is a fault in OrleansSched; every schedule given has been recomputed and is valid.";

    /// <summary>A proof stands only if the plain evaluator confirms its schedules and no other search has beaten them.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="method">What has searched.</param>
    /// <param name="outcome">What it has brought.</param>
    /// <param name="thin">Chooses what to report of a front that is not proved.</param>
    public static RunConclusion Of(
        Problem problem, Method method, RunOutcome outcome, Func<Solution[], IReadOnlyList<Solution>> thin)
    {
        var (found, conclusion) = outcome;
        List<string> notes =
        [
            .. conclusion.Notes,
            .. outcome.Failures.Distinct().Select(failure => $"A search failed ({failure}). {Unexpected}"),
            .. outcome.Notes,
        ];
        var proved = outcome.Proved ?? (conclusion.IsProved || LowerBounds.Of(problem).AreReachedBy(found) ? found : null);
        if (outcome.IsMispriced || (proved is not null && !Holds(problem, proved, found)))
        {
            notes.Add($"A search made a claim that did not hold. {Unexpected}");
        }
        else if (proved is not null)
        {
            return new(problem, proved, ResultStatus.Optimal, notes);
        }

        if (problem.WaitingCanHelp && !method.SearchesWaits)
        {
            notes.Add("The instance allows waiting. Only schedules without waits were searched, so better ones may exist.");
        }

        return new(problem, thin(found), outcome.IsCancelled ? ResultStatus.Cancelled : ResultStatus.Feasible, notes);
    }

    /// <summary>Why there is no schedule.</summary>
    public string Failure()
    {
        (ShopFeatures Feature, string Obstacle, string Cure)[] rules =
        [
            (ShopFeatures.Deadlines, "misses its deadline", "Move a deadline, or make it a due date."),
            (ShopFeatures.ForbiddenChangeovers, "needs a forbidden changeover", "Allow more changeovers."),
            (ShopFeatures.PinnedStarts, "misses its pinned start", "Move or remove a pin."),
            (ShopFeatures.OverlongBlocks | ShopFeatures.ResourceCalendars,
                "with its setup fits between no two breaks",
                "Shorten the setups, lengthen the shifts, or set canPause."),
        ];
        var broken = Array.FindAll(rules, rule => Problem.Shop.Has(rule.Feature));
        var obstacle = $"some job {string.Join(", or ", broken.Select(rule => rule.Obstacle))}";
        var cure = string.Join(' ', broken.Select(rule => rule.Cure));
        return Status switch
        {
            ResultStatus.Optimal =>
                string.Join(' ', [$"no schedule exists, which is proved: in every one, {obstacle}. {cure}", .. Notes]),
            ResultStatus.Cancelled => "the run was cancelled before it had a schedule.",
            _ => string.Join(' ', [
                Problem.Shop.CanBreak
                    ? $"no schedule was found: in each that was tried, {obstacle}. More time may help. {cure}"
                    : "no schedule was found. Allow more time.",
                .. Notes]),
        };
    }

    /// <summary>The result, without the facts of the run; null if there is no schedule.</summary>
    public Result? ToResult(Method method) => Front.Count == 0
        ? null
        : new ResultTranslation(Problem).ToResult(method.Name, Front) with
        {
            Status = Status,
            Notes = Notes,
            Bounds = Problem.Instance.Objectives.Index()
                .ToDictionary(each => each.Item, each => Problem.ToValue(each.Index, Bound(each.Index))),
        };

    /// <summary>A proof makes an objective's best a bound only if no other objective came before it.</summary>
    private long Bound(int objective)
    {
        var goal = Problem.Goal;
        var isMinimised = goal.Mode == Mode.Pareto
            || (objective == 0 && (goal.Mode == Mode.Lexicographic || goal.ObjectiveCount == 1));
        return Status == ResultStatus.Optimal && isMinimised
            ? Front.Min(solution => solution.Values[objective])
            : LowerBounds.Of(Problem).Values[objective];
    }

    private static bool Holds(Problem problem, Solution[] proved, Solution[] found)
    {
        var front = new Front(problem.Goal);
        front.AddRange(proved);
        return proved.All(solution => Recomputation.Confirms(problem, solution))
            && found.All(solution => front.Covers(solution.Values));
    }
}
