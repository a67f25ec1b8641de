using OrleansSched.Search.Bounds;
using OrleansSched.Search.Islands;

namespace OrleansSched.Grains;

/// <summary>Decides what a run may claim, and writes its result.</summary>
/// <param name="Front">The schedules to report.</param>
/// <param name="Status">What is claimed for them.</param>
/// <param name="Notes">What the user should know.</param>
internal sealed record Verdict(IReadOnlyList<Solution> Front, ResultStatus Status, IReadOnlyList<string> Notes)
{
    private const string Unexpected = "This is a fault in OrleansSched; every schedule given has been recomputed and is valid.";

    /// <summary>A proof stands only if the plain evaluator confirms its schedules and no other search has beaten them.</summary>
    public static Verdict Of(LoadedRun run, RunRecord record, ArchiveContent archive, Conclusion conclusion)
    {
        var found = Elite.ToSolutions(archive.Front);
        var failures = record.Reports.Select(report => report.Failure).OfType<string>().Distinct();
        List<string> notes = [.. conclusion.Notes, .. failures.Select(failure => $"A search failed ({failure}). {Unexpected}")];
        notes.AddRange(record.Notes);
        var proved = record.Planned.LastOrDefault()?.Proof is { } proof ? Elite.ToSolutions(proof.ProvedFront!)
            : conclusion.IsProved || LowerBounds.Of(run.Problem).AreReachedBy(found) ? found
            : null;
        if (archive.Mispriced > 0 || (proved is not null && !Holds(run.Problem, proved, found)))
        {
            notes.Add($"A search made a claim that did not hold. {Unexpected}");
        }
        else if (proved is not null)
        {
            return new(proved, ResultStatus.Optimal, notes);
        }

        if (run.Problem.WaitingCanHelp && !run.Method.SearchesWaits)
        {
            notes.Add("The instance allows waiting. Only schedules without waits were searched, so better ones may exist.");
        }

        return new(
            EarlierPlan.Thin(run, found, record.StartValues),
            record.IsCancelled ? ResultStatus.Cancelled : ResultStatus.Feasible,
            notes);
    }

    /// <summary>Why there is no schedule.</summary>
    public string Failure(LoadedRun run)
    {
        var (obstacle, cure) = run.Problem.Instance.Jobs.Any(job => job.Pin is { Start: not null } or { Starts: not null })
            ? ("some job misses its pinned start, or fits between no two breaks", "Move or remove a pin, or set canPause.")
            : ("some job with its setup fits between no two breaks", "Shorten the setups, lengthen the shifts, or set canPause.");
        return Status switch
        {
            ResultStatus.Optimal => $"no schedule exists: in every one, {obstacle}. {cure}",
            ResultStatus.Cancelled => "the run was cancelled before it had a schedule.",
            _ => string.Join(' ', [
                run.Problem.Shop.HasOverlongBlocks
                    ? $"no schedule was found: in each that was tried, {obstacle}. More time may help. {cure}"
                    : "no schedule was found. Allow more time.",
                .. Notes]),
        };
    }

    /// <summary>The result as JSON, or null if there is no schedule.</summary>
    public byte[]? ToJson(LoadedRun run, long evaluations, TimeSpan elapsed)
    {
        if (Front.Count == 0)
        {
            return null;
        }

        var result = new ResultTranslation(run.Problem).ToResult(run.Method.Name, Front) with
        {
            Seed = run.Options.Seed,
            Status = Status,
            Seconds = elapsed.TotalSeconds,
            Evaluations = evaluations,
            Notes = Notes,
            Bounds = run.Problem.Instance.Objectives.Index()
                .ToDictionary(each => each.Item, each => run.Problem.ToValue(each.Index, Bound(run.Problem, each.Index))),
        };
        using var json = new MemoryStream();
        ResultJson.Write(result, json);
        return json.ToArray();
    }

    /// <summary>A proof makes an objective's best a bound only if no other objective came before it.</summary>
    private long Bound(Problem problem, int objective)
    {
        var goal = problem.Goal;
        var isMinimised = goal.Mode == Mode.Pareto
            || (objective == 0 && (goal.Mode == Mode.Lexicographic || goal.ObjectiveCount == 1));
        return Status == ResultStatus.Optimal && isMinimised
            ? Front.Min(solution => solution.Values[objective])
            : LowerBounds.Of(problem).Values[objective];
    }

    private static bool Holds(Problem problem, Solution[] proved, Solution[] found)
    {
        var front = new Front(problem.Goal);
        front.AddRange(proved);
        return proved.All(solution => Recomputation.Confirms(problem, solution))
            && found.All(solution => front.Covers(solution.Values));
    }
}
