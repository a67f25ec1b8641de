namespace OrleansSched.Model;

/// <summary>Carries an earlier result over to today's instance.</summary>
public static class Replanning
{
    /// <summary>Far beyond any plan, and small enough to be turned into another unit without overflow.</summary>
    private const decimal Farthest = 1e20m;


    /// <summary>
    /// An earlier schedule, fitted to a problem whose jobs, machines, speeds or pins may have changed. Jobs are matched by id,
    /// and machines and steps by position. On an unchanged instance it is the same schedule.
    /// </summary>
    /// <returns>The schedule with its values; null if no valid one came of it.</returns>
    internal static Solution? Adapt(Problem problem, FrontEntry entry)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(entry);
        return problem.Shop is LineShop ? new LineAdaptation(problem, entry).Finish() : GraphAdaptation.Of(problem, entry);
    }

    /// <summary>
    /// The instance with every operation pinned that, in the result's recommended schedule, begins its setup before a time.
    /// Nothing else can then begin before that time, or come before frozen work. What the result had frozen stays frozen.
    /// On routes, and with <see cref="Job.After"/>, so is all that a frozen operation waits for.
    /// </summary>
    /// <param name="instance">
    /// Today's instance. A begun job that it no longer has still holds its machine. A finished one is taken out of
    /// <see cref="Job.After"/>.
    /// </param>
    /// <param name="result">The plan that is being worked to.</param>
    /// <param name="before">The time, by today's clock.</param>
    /// <exception cref="InputException">
    /// The instance is faulty, contradicts the work that has begun, or lacks a job that decides a machine's next setup.
    /// </exception>
    public static Instance Freeze(Instance instance, Result result, decimal before)
    {
        InstanceShape.Check(instance);
        ArgumentNullException.ThrowIfNull(result);
        return Freezing.Apply(new Problem(FinishedJobs.Unlink(instance, result, before)).Shop, result, before);
    }

    /// <summary>The result with another schedule of its front as the recommended one, and that schedule's timing.</summary>
    /// <exception cref="InputException">The instance is faulty, the result is not of it, or has no such entry.</exception>
    public static Result Choose(Instance instance, Result result, int index)
    {
        var problem = ProblemOf(instance, result);
        var entry = Entry(instance, result, index);
        try
        {
            var translation = new ResultTranslation(problem);
            var solution = problem.Evaluate(translation.ToSchedule(entry));
            return translation.WrongValues(entry, solution).FirstOrDefault() is { } wrong
                ? throw OtherInstance(wrong)
                : result with { Recommended = index, Schedule = translation.ToOperations(solution.Schedule) };
        }
        catch (Exception fault) when (fault is ScheduleException or OverflowException)
        {
            throw OtherInstance(fault.Message);
        }
    }

    /// <summary>
    /// A result's front with its rows in the order of today's machines, its steps numbered as in today's routes, and its starts
    /// by today's clock: what a new run should start from.
    /// </summary>
    public static IReadOnlyList<FrontEntry> Align(Instance instance, Result result)
    {
        InstanceShape.Check(instance);
        ArgumentNullException.ThrowIfNull(result);
        var names = new ResultRows(result);
        var ids = names.MachineIds;
        var today = Today(instance, result);
        var machines = instance.Machines.Select(machine => machine.Id).ToList();

        var steps = Pinning.Holders(instance).ToLookup(each => (each.Job.Id, each.StepId), each => each.StepIndex);
        int[] sources = [.. machines.Select(SourceOf)];
        return
        [
            .. result.Front.Select(entry => entry with
            {
                Sequences = instance.Shop == ShopKind.Flow ? entry.Sequences : Rows(entry.Sequences, id => id),
                Steps = entry.Steps is null ? null : Rows([.. entry.Sequences.Zip(entry.Steps, Renumbered)], step => step),
                Speeds = entry.Speeds is null ? null : Rows(entry.Speeds, speed => speed),
                Starts = entry.Starts is null ? null : Rows(entry.Starts, today),
            }),
        ];

        // A row that the recommended schedule leaves empty has no name, and stays where it is.
        int SourceOf(string id, int m) => ids.Contains(id) ? ids.IndexOf(id)
            : m < ids.Count && (ids[m] is null || !machines.Contains(ids[m]!)) ? m
            : -1;

        // A step that is gone gets -1.
        IReadOnlyList<int> Renumbered(IReadOnlyList<string> jobs, IReadOnlyList<int> row) =>
            [.. jobs.Zip(row, (job, step) => names.StepId(job, step) is { } id ? steps[(job, id)].FirstOrDefault(-1) : step)];

        T[][] Rows<T>(IReadOnlyList<IReadOnlyList<T>> rows, Func<T, T> convert) =>
            [.. sources.Select(source => (rows.ElementAtOrDefault(source) ?? []).Select(convert).ToArray())];
    }

    /// <summary>The problem that a run solved. It may have had another goal than the instance, and more pins.</summary>
    internal static Problem ProblemOf(Instance instance, Result result)
    {
        InstanceShape.Check(instance);
        ArgumentNullException.ThrowIfNull(result);
        return new(Restore(FinishedJobs.Unlink(instance, result, now: null), result) with
        {
            Objectives = result.Objectives,
            Mode = result.Mode ?? Mode.Pareto,
            Weights = result.Weights,
        });
    }

    /// <summary>An entry of a result whose times are by the instance's clock.</summary>
    internal static FrontEntry Entry(Instance instance, Result result, int index) =>
        result.Clock is not null && result.Clock != instance.Clock
            ? throw OtherInstance("its plan has another start, unit or time zone")
            : result.Front.ElementAtOrDefault(index) ?? throw InputException.At(
                "entry", $"there is no entry {index}: the front has {result.Front.Count}, counted from 0.");

    internal static InputException OtherInstance(string reason) => new($"the result is not of this instance: {reason}.");

    /// <summary>The instance with the pins and frozen times that a run added to it. Its own stay in force.</summary>
    private static Instance Restore(Instance instance, Result result)
    {
        var jobs = instance.Jobs.ToArray();
        foreach (var operation in Pinning.Holders(instance))
        {
            if (Pinning.PinIn(result, operation) is { } pin && (operation.Pin is null || pin.Includes(operation.Pin)))
            {
                jobs[operation.JobIndex] = Pinning.WithPin(jobs[operation.JobIndex], operation.StepIndex, pin);
            }
        }

        var machines = instance.Machines.Select(machine => result.FrozenUntil.TryGetValue(machine.Id, out var until)
            ? machine with { FrozenUntil = Math.Max(machine.FrozenUntil, until) }
            : machine);
        return instance with { Jobs = jobs, Machines = [.. machines] };
    }

    /// <summary>Turns a result's times into today's, for a plan whose start or unit has changed since.</summary>
    internal static Func<decimal, decimal> Today(Instance instance, Result result)
    {
        if (instance.Clock is not { } now || result.Clock is not { } then || now == then)
        {
            return time => time;
        }

        var seconds = (decimal)(then.Origin - now.Origin).TotalSeconds;
        return time => ((Clamped(time) * then.UnitSeconds) + seconds) / now.UnitSeconds;
    }

    internal static decimal Clamped(decimal time) => Math.Clamp(time, -Farthest, Farthest);
}
