namespace OrleansSched.Grains;

/// <summary>
/// Keeps the promise of <see cref="SolveOptions.StartFrom"/>: a result is no worse than the plan that it began from.
/// </summary>
internal static class EarlierPlan
{
    /// <summary>Fits the plan to the run's instance, and stores it in the archive, from which the first stage begins.</summary>
    public static async Task Seed(SearchHost host, RunRecord record, RunRequest request)
    {
        var problem = (await host.Runs.Get(record.Work)).Problem;
        var front = new Front(problem.Goal);
        await Task.Run(() =>
            front.AddRange(request.StartFrom().Select(entry => Replanning.Adapt(problem, entry)).OfType<Solution>()));
        if (front.Solutions.Count == 0)
        {
            record.Note("No schedule of the earlier plan could be fitted to this instance, so the search began afresh.");
        }

        var feed = new ArchiveFeed(host.Grains.GetGrain<IArchiveGrain>(record.Work), problem.Goal, finder: -1);
        feed.Add(front.Solutions);
        await feed.Secure();
        record.StartValues = [.. front.Solutions.Select(solution => solution.Values)];
    }

    /// <summary>
    /// Thins a front to the run's size, and keeps a match or a better for each schedule of the plan if they fit.
    /// </summary>
    public static IReadOnlyList<Solution> Thin(LoadedRun run, Solution[] front, long[][] plan)
    {
        var goal = run.Problem.Goal;
        var size = run.Options.FrontSize;
        if (plan.Length == 0 || front.Length <= size)
        {
            return Thinning.Evenly(front, size);
        }

        List<Solution> kept = [.. Thinning.Evenly(front, goal.ObjectiveCount)];
        foreach (var values in plan)
        {
            if (kept.Count < size && !kept.Exists(solution => goal.Covers(solution.Values, values)))
            {
                kept.AddRange(front.Where(solution => goal.Covers(solution.Values, values)).Take(1));
            }
        }

        var room = size - kept.Count + goal.ObjectiveCount;
        var chosen = kept.Union<Solution>(Thinning.Evenly(front, room), ReferenceEqualityComparer.Instance).Take(size);
        return [.. front.Intersect<Solution>(chosen, ReferenceEqualityComparer.Instance)];
    }
}
