namespace OrleansSched.Model;

/// <summary>A finished order leaves the planner's export, and those that came after it may still name it.</summary>
internal static class FinishedJobs
{
    /// <summary>The instance without its links to jobs that it no longer has, and that a plan has completed.</summary>
    /// <param name="instance">Today's instance, which need not be checked yet.</param>
    /// <param name="result">The plan.</param>
    /// <param name="now">The time by today's clock; null to drop only the links that the plan's own run had dropped.</param>
    /// <exception cref="InputException">A link names a job that is gone, and was not complete.</exception>
    public static Instance Unlink(Instance instance, Result result, decimal? now)
    {
        var ids = instance.Jobs.Select(job => job.Id).ToHashSet();
        if (instance.Jobs.All(job => job.After.All(ids.Contains)))
        {
            return instance;
        }

        var planned = result.Schedule.ToLookup(operation => operation.Job);
        var today = Replanning.Today(instance, result);
        return instance with
        {
            Jobs = [.. instance.Jobs.Select((job, j) => job with { After = [.. job.After.Where(id => !IsFinished(id, j))] })],
        };

        bool IsFinished(string id, int successor)
        {
            if (ids.Contains(id))
            {
                return false;
            }

            // A job that had left before the plan is known only by this: the plan was frozen, and has the job that names it.
            if (!planned.Contains(id) || now is null)
            {
                return !planned.Contains(id) && result.FrozenUntil.Count > 0 && planned.Contains(instance.Jobs[successor].Id);
            }

            var end = today(planned[id].Max(operation => operation.End));
            return end <= now || ResultTranslation.Close(end, now.Value) ? true : throw InputException.At(
                $"jobs[{successor}].after",
                $"job \"{id}\" is gone, and is not complete until {Pinning.Text(instance, end)}. Put it back, or unlink it.");
        }
    }
}
