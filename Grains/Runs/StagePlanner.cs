using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

/// <summary>Asks a run's method what comes next, and shares the budget among the tasks of a stage.</summary>
internal static class StagePlanner
{
    /// <summary>The share of a run's time that the reserve may take. Beyond it, a late result is the lesser harm.</summary>
    private const double LargestReserve = 0.2;

    /// <summary>The microseconds reserved to recompute and write a front, for each job and for each operation.</summary>
    private const long ReservePerJob = 400, ReservePerOperation = 360;

    /// <summary>Epochs are shortened until every task can have so many, even if all share one thread.</summary>
    private const int LeastTurns = 4;

    /// <summary>Under a budget in time, a stage aims for so many epochs of its largest task, within the limits below.</summary>
    private const int Epochs = 250;

    private static readonly TimeSpan ShortestEpoch = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan UsualEpoch = TimeSpan.FromMilliseconds(40);
    private static readonly TimeSpan LongestEpoch = TimeSpan.FromMilliseconds(200);

    /// <summary>The next stage, or the conclusion.</summary>
    public static Plan Next(LoadedRun run, RunRecord record, IReadOnlyList<Solution> front, TimeSpan elapsed)
    {
        var options = run.Options;
        var isSpent = record.Planned.Any()
            && (record.IsCancelled || elapsed >= SearchTime(run) || record.Evaluations >= options.Evaluations);
        var stages = record.Planned.Select(stage => stage.Tasks.Zip(stage.Reports, Report).ToList());
        var plan = run.Method.Next(run.Settings, new RunHistory([.. stages], front, isSpent));
        return plan is Stage next && (isSpent || next.Tasks.Count == 0) ? EndOfRun.Unproved : plan;

        static TaskReport Report(PlannedTask task, SearchReport report) =>
            new(task.ToSearchTask(), report.Findings) { HasFailed = report.Failure is not null };
    }

    public static StageRecord LayOut(Stage stage, LoadedRun run, long evaluations, TimeSpan elapsed)
    {
        var options = run.Options;
        var sum = stage.Tasks.Sum(task => task.Share);
        var largest = stage.Tasks.Max(task => task.Share);
        var time = (SearchTime(run) - elapsed) * stage.BudgetShare;

        // A long run needs messages less often. With many tasks and little time, shorter epochs give each its turn.
        var ticks = time?.Ticks ?? 0;
        var wanted = Math.Clamp(ticks / Epochs, UsualEpoch.Ticks, LongestEpoch.Ticks);
        var epoch = TimeSpan.FromTicks(Math.Clamp(ticks / (LeastTurns * stage.Tasks.Count), ShortestEpoch.Ticks, wanted));
        var tasks = stage.Tasks.Select(task => new PlannedTask(
            task.Kind,
            task.Arguments,
            task.Share,
            task.EpochEvaluations,
            epoch * (task.Share / largest),
            options.Evaluations is { } limit
                ? (long)Math.Ceiling(Math.Max(0, limit - evaluations) * stage.BudgetShare * task.Share / sum)
                : null,
            time));
        var migration = new PlannedMigration(
            stage.IsSubproblems ? nameof(Topology.None) : options.Topology ?? stage.Migration.Topology.ToString(),
            options.MigrationInterval ?? stage.Migration.Interval,
            options.Migrants ?? stage.Migration.Migrants,
            stage.Migration.Selection.ToString());
        return new StageRecord(
            [.. tasks], migration, stage.IsSubproblems, elapsed, [.. stage.Tasks.Select(_ => new SearchReport())]);
    }

    /// <summary>
    /// The run's time, less a reserve for recomputing and writing a large front, so that the result comes on time.
    /// </summary>
    private static TimeSpan? SearchTime(LoadedRun run)
    {
        var shop = run.Problem.Shop;
        var microseconds = ((double)ReservePerJob * shop.JobCount) + ((double)ReservePerOperation * shop.Operations.Count);
        var reserve = TimeSpan.FromMicroseconds(run.Problem.Goal.SeeksFront ? microseconds : 0);
        return run.Options.Time is { } time ? time - (reserve < time * LargestReserve ? reserve : time * LargestReserve) : null;
    }
}
