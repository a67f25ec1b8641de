using System.Globalization;

namespace OrleansSched.Model;

/// <summary>
/// What an instance says of one operation, whatever the shop: a step of a route, a job on one machine of a flow shop, or the
/// whole job in a single or parallel shop.
/// </summary>
/// <param name="Instance">The instance.</param>
/// <param name="JobIndex">The job.</param>
/// <param name="StepIndex">Its place in the job's route, from 0.</param>
internal readonly record struct OperationSpec(Instance Instance, int JobIndex, int StepIndex)
{
    public Job Job => Instance.Jobs[JobIndex];

    /// <summary>Null outside the shop <c>job</c>.</summary>
    public RouteStep? Step => Job.Steps?[StepIndex];

    /// <summary>Null outside the shop <c>job</c>.</summary>
    public string? StepId => Step is { } step ? step.Id ?? (StepIndex + 1).ToString(CultureInfo.InvariantCulture) : null;

    public string? Family => Step?.Family ?? Job.Family;

    /// <summary>The setup that it has besides the table's.</summary>
    public decimal OwnSetup => Step?.Setup ?? Job.Setup;

    public decimal Lag => Step?.Lag ?? 0;

    public bool CanPause => Step?.CanPause ?? Job.CanPause;

    public OneOrEach<OneOrEach<decimal>?>? Power => Step?.Power ?? Job.Power;

    /// <summary>The pin that speaks of it. On a route, the job's own is that of its first step.</summary>
    public Pin? Pin => Step is { } step ? step.Pin ?? (StepIndex == 0 ? Job.Pin : null) : Job.Pin;

    public decimal? PinnedStart => Pin?.StartAt(Stage);

    public decimal? PinnedSpeed => Pin?.SpeedAt(Stage);

    public decimal? PinnedSetup => Pin?.SetupAt(Stage);

    /// <summary>Its place in the JSON format.</summary>
    public string Place => Step is null ? $"jobs[{JobIndex}]" : $"jobs[{JobIndex}].steps[{StepIndex}]";

    /// <summary>The place of its pin.</summary>
    public string PinPlace => Step?.Pin is null ? $"jobs[{JobIndex}].pin" : $"{Place}.pin";

    /// <summary>Its name in a sentence.</summary>
    public string Name => NameOf(Job.Id, StepId);

    /// <summary>The entry of a pin's lists that speaks of it.</summary>
    private int Stage => Instance.Shop == ShopKind.Flow ? StepIndex : 0;

    /// <summary>Every operation, job by job and step by step.</summary>
    public static IEnumerable<OperationSpec> All(Instance instance)
    {
        for (var job = 0; job < instance.Jobs.Count; job++)
        {
            for (var step = 0; step < StepCount(instance, job); step++)
            {
                yield return new(instance, job, step);
            }
        }
    }

    public static string NameOf(string job, string? step) => step is null ? $"job \"{job}\"" : $"job \"{job}\", step \"{step}\"";

    public static int StepCount(Instance instance, int job) =>
        instance.Jobs[job].Steps?.Count ?? (instance.Shop == ShopKind.Flow ? instance.Machines.Count : 1);

    /// <summary>Its time on a machine; null if it cannot run there, whatever its pin says.</summary>
    public decimal? Processing(int machine) =>
        Step is { } step ? (step.Processing.TryGetValue(Instance.Machines[machine].Id, out var time) ? time : null)
        : Instance.Shop == ShopKind.Flow && machine != StepIndex ? null
        : Job.Processing[machine];

    /// <summary>Whether it can run on a machine, and is not pinned to another.</summary>
    public bool MayRunOn(int machine) =>
        Processing(machine) is not null && (Pin?.Machine is not { } pinned || pinned == Instance.Machines[machine].Id);

    /// <summary>All that it needs on a machine: the job's, the step's and the machine's needs.</summary>
    public IEnumerable<ResourceNeed> Needs(int machine) =>
        Job.Needs.Concat(Step?.Needs ?? []).Concat(Instance.Machines[machine].Needs);
}
