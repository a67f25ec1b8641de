using OrleansSched.Search.Runs;

namespace OrleansSched.Grains;

internal static class PlannedTasks
{
    /// <summary>The task as its method gave it.</summary>
    public static SearchTask ToSearchTask(this PlannedTask task) =>
        new(task.Kind, task.EpochEvaluations) { Share = task.Share, Arguments = task.Arguments };
}
