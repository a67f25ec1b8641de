using static System.FormattableString;
using static OrleansSched.Model.ResultTranslation;

namespace OrleansSched.Model;

/// <summary>Recomputes the claims of a result with the plain evaluator. It cannot tell whether <c>optimal</c> is true.</summary>
public static class ResultCheck
{
    /// <summary>Every fault of the result, each with its place; none if it is valid.</summary>
    /// <exception cref="InputException">The instance is faulty, or lacks the data for the result's objectives.</exception>
    public static IReadOnlyList<string> Faults(Instance instance, Result result)
    {
        ArgumentNullException.ThrowIfNull(result);

        // Whatever the mode, no entry may dominate another.
        var problem = Replanning.ProblemOf(instance, result with { Mode = Mode.Pareto, Weights = null });
        var translation = new ResultTranslation(problem);
        var faults = new List<string>();
        var solutions = new List<(int Index, Solution Solution)>();
        foreach (var (i, entry) in result.Front.Index())
        {
            try
            {
                var solution = problem.Evaluate(translation.ToSchedule(entry));
                solutions.Add((i, solution));
                faults.AddRange(translation.WrongValues(entry, solution).Select(fault => $"front[{i}]: {fault}"));
                if (i == result.Recommended)
                {
                    faults.AddRange(WrongTiming(result.Schedule, translation.ToOperations(solution.Schedule)).Take(1));
                }
            }
            catch (ScheduleException fault)
            {
                faults.Add($"front[{i}]: {fault.Message}");
            }
            catch (OverflowException)
            {
                faults.Add($"front[{i}]: its starts are too late for exact arithmetic");
            }
        }

        if (result.Recommended < 0 || result.Recommended >= result.Front.Count)
        {
            faults.Add($"recommended: {result.Recommended} names no entry of a front of {result.Front.Count}");
        }

        if (result.Mode is Mode.Lexicographic or Mode.Weighted && result.Front.Count > 1)
        {
            faults.Add($"front: the {Names.Of(result.Mode.Value)} mode gives one entry, not {result.Front.Count}");
        }

        faults.AddRange(WrongBounds(problem, result, [.. solutions.Select(entry => entry.Solution)]));
        var front = new Front(problem.Goal);
        front.AddRange(solutions.Select(entry => entry.Solution));
        faults.AddRange(
            solutions.Where(entry => !front.Holds(entry.Solution))
                .Select(entry => $"front[{entry.Index}]: another entry is as good or better in every objective"));
        return faults;
    }

    private static IEnumerable<string> WrongBounds(Problem problem, Result result, List<Solution> solutions)
    {
        foreach (var (k, objective) in problem.Instance.Objectives.Index())
        {
            if (solutions.Count == 0 || result.Bounds is null || !result.Bounds.TryGetValue(objective, out var bound))
            {
                continue;
            }

            var least = problem.ToValue(k, solutions.Min(solution => solution.Values[k]));
            if (bound > least && !Close(least, bound))
            {
                yield return Invariant($"bounds: {Names.Of(objective)} is not at least {bound}: a schedule has {least:0.######}");
            }
        }
    }

    private static IEnumerable<string> WrongTiming(IReadOnlyList<Operation> claimed, IReadOnlyList<Operation> actual)
    {
        var listed = claimed.ToLookup(operation => (operation.Job, operation.Step, operation.Machine));
        foreach (var operation in actual)
        {
            var (job, machine, setupStart, start, end) = operation;
            var name = $"{OperationSpec.NameOf(job, operation.Step)} on \"{machine}\"";
            var timely = listed[(job, operation.Step, machine)]
                .FirstOrDefault(o => Close(o.SetupStart, setupStart) && Close(o.Start, start) && Close(o.End, end));
            if (timely is null)
            {
                yield return $"schedule: {name} should have "
                    + Invariant($"setupStart {setupStart:0.######}, start {start:0.######} and end {end:0.######}");
            }
            else if (!HasDatesOf(timely, operation))
            {
                yield return $"schedule: the dates of {name} are not those of its times by the clock";
            }
            else if (timely.Pauses.Count > 0 && !HasPausesOf(timely, operation))
            {
                yield return $"schedule: the pauses of {name} are not when the machine is closed";
            }
        }

        if (claimed.Count != actual.Count)
        {
            yield return $"schedule: it lists {claimed.Count} operations, and the recommended entry has {actual.Count}";
        }
    }

    /// <summary>A file may leave dates out.</summary>
    private static bool HasDatesOf(Operation claimed, Operation actual) =>
        new[] { claimed.SetupStartDate, claimed.StartDate, claimed.EndDate }
            .Zip([actual.SetupStartDate, actual.StartDate, actual.EndDate])
            .All(dates => dates.First is null || (dates.First - dates.Second)?.Duration() < TimeSpan.FromSeconds(1));

    private static bool HasPausesOf(Operation claimed, Operation actual) => claimed.Pauses.Count == actual.Pauses.Count
        && claimed.Pauses.Zip(actual.Pauses, (a, b) => Close(a.From, b.From) && Close(a.To, b.To)).All(agrees => agrees);
}
