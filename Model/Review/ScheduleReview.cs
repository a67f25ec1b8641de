namespace OrleansSched.Model;

/// <summary>One schedule, scored against the front of a result, with where the time of each late job went.</summary>
public sealed class ScheduleReview
{
    private ScheduleReview(Problem problem, Schedule schedule, Result? result)
    {
        var translation = new ResultTranslation(problem);
        var own = problem.Evaluate(schedule);
        Plan = translation.ToResult("order", [own]);
        var account = new TimeAccount(problem.Shop, Timeline.Of(problem.Shop, schedule));
        LateJobs = account.LateJobs;
        Bottleneck = account.Bottleneck;
        Front = [.. (result?.Front ?? []).Select((_, i) => Rival(Recomputed(problem, translation, result!, i).Values))];

        FrontRival Rival(long[] other) => new(
            problem.Instance.Objectives.Select((objective, k) => (objective, problem.ToValue(k, own.Values[k] - other[k])))
                .ToDictionary(),
            other.SequenceEqual(own.Values) ? Standing.Same
            : problem.Goal.Covers(other, own.Values) ? Standing.Better
            : problem.Goal.Covers(own.Values, other) ? Standing.Worse
            : Standing.TradeOff);
    }

    /// <summary>The schedule as a result of its own: one entry with its values, and its timing.</summary>
    public Result Plan { get; }

    /// <summary>How each schedule of the result compares with it, in the order of the result's front.</summary>
    public IReadOnlyList<FrontRival> Front { get; }

    /// <summary>Its late jobs, the latest first.</summary>
    public IReadOnlyList<LateJob> LateJobs { get; }

    /// <summary>
    /// The machine or resource at which the late jobs, and the jobs that they waited for, lost most time in all. Null if they
    /// lost none at any.
    /// </summary>
    public Delay? Bottleneck { get; }

    /// <summary>Whether some late job waited for a step, another job or a resource: more than its queue tells.</summary>
    internal bool NamesDelays =>
        LateJobs.SelectMany(job => job.Delays).Any(delay => delay.Kind != DelayKind.Machine || delay.Step is not null);

    /// <summary>
    /// Reviews a planner's order. Each job starts as early as it can, at speed 1 if its machine has that speed and else at
    /// the highest.
    /// </summary>
    /// <param name="instance">The instance.</param>
    /// <param name="order">Every job once.</param>
    /// <param name="result">A result for the instance. If there is one, its goal and its pins count.</param>
    /// <exception cref="InputException">The instance is faulty, or the order or the result does not fit it.</exception>
    public static ScheduleReview OfOrder(Instance instance, IReadOnlyList<PlannedJob> order, Result? result = null)
    {
        ArgumentNullException.ThrowIfNull(order);
        var problem = result is null ? new(instance) : Replanning.ProblemOf(instance, result);
        try
        {
            return new(problem, OrderLayout.Of(problem.Shop, order), result);
        }
        catch (ScheduleException fault)
        {
            throw InputException.At("order", $"{fault.Message}. Put it elsewhere in the list.");
        }
    }

    /// <summary>Reviews the schedule at an index of a result's front.</summary>
    /// <exception cref="InputException">The instance is faulty, or the result does not fit it.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The front has no such index.</exception>
    public static ScheduleReview OfEntry(Instance instance, Result result, int index)
    {
        var problem = Replanning.ProblemOf(instance, result);
        return new(problem, Recomputed(problem, new ResultTranslation(problem), result, index).Schedule, result);
    }

    private static Solution Recomputed(Problem problem, ResultTranslation translation, Result result, int index)
    {
        try
        {
            return problem.Evaluate(translation.ToSchedule(result.Front[index]));
        }
        catch (Exception fault) when (fault is ScheduleException or OverflowException)
        {
            throw new InputException($"front[{index}]: {fault.Message}. Give a result of this instance.", fault);
        }
    }
}

/// <summary>A schedule of a front, seen from the reviewed one.</summary>
/// <param name="Savings">By how much it is lower in each objective; negative where it is higher.</param>
/// <param name="Standing">Whether it is better.</param>
public sealed record FrontRival(IReadOnlyDictionary<Objective, decimal> Savings, Standing Standing);

/// <summary>How one schedule compares with another, by the goal's mode.</summary>
public enum Standing
{
    /// <summary>It is better. On a front that means: in some objective, and worse in none.</summary>
    Better,

    /// <summary>It has the same values.</summary>
    Same,

    /// <summary>It is better in one objective, and worse in another.</summary>
    TradeOff,

    /// <summary>The other is better.</summary>
    Worse,
}
