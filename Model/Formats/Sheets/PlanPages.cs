namespace OrleansSched.Model.Sheets;

/// <summary>The sheets of a plan: the front, and one of its schedules as lists of operations.</summary>
internal sealed class PlanPages
{
    private readonly Instance instance;
    private readonly Result result;
    private readonly int listed;
    private readonly List<Line> lines;
    private readonly ILookup<string, Line> linesByMachine;

    public PlanPages(Instance instance, Result result, int? entry)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(result);
        this.instance = instance;
        this.result = result;
        listed = entry ?? result.Recommended;
        _ = Replanning.Entry(instance, result, listed);
        var jobs = instance.Jobs.DistinctBy(job => job.Id).ToDictionary(job => job.Id);
        var machines = instance.Machines.Index().DistinctBy(one => one.Item.Id)
            .ToDictionary(one => one.Item.Id, one => one.Index);
        var routed = OperationSpec.All(instance).Where(spec => spec.Step is not null)
            .DistinctBy(spec => (spec.Job.Id, spec.StepId)).ToDictionary(spec => (spec.Job.Id, spec.StepId));
        var operations = (listed == result.Recommended ? result : Replanning.Choose(instance, result, listed)).Schedule;
        foreach (var stray in operations.Where(one => !jobs.ContainsKey(one.Job) || !machines.ContainsKey(one.Machine)))
        {
            throw Replanning.OtherInstance($"it has no job \"{stray.Job}\" on \"{stray.Machine}\"");
        }

        foreach (var stray in operations.Where(one => routed.Count > 0 && !routed.ContainsKey((one.Job, one.Step))))
        {
            throw Replanning.OtherInstance($"its job \"{stray.Job}\" has no step \"{stray.Step}\"");
        }

        lines = [.. operations.GroupBy(operation => operation.Machine).SelectMany(sequence => sequence.Select(ToLine))];
        linesByMachine = lines.ToLookup(line => line.Operation.Machine);

        Line ToLine(Operation operation, int k)
        {
            var m = machines[operation.Machine];
            var job = jobs[operation.Job];
            var speed = result.Front[listed].Speeds?.ElementAtOrDefault(m)?.ElementAtOrDefault(k);
            return routed.TryGetValue((operation.Job, operation.Step), out var spec)
                ? new(operation, job, spec.Family, k + 1, speed, spec.StepIndex == job.Steps!.Count - 1)
                : new(operation, job, job.Family, k + 1, speed, instance.Shop != ShopKind.Flow || m == machines.Count - 1);
        }
    }

    private string InUnit => instance.Clock is { } clock ? $" ({Names.Of(clock.Unit)})" : "";

    private string Caption => $"{instance.Name}, schedule {listed + 1} of {result.Front.Count}."
        + (instance.Clock is { TimeZone: not "UTC" } clock ? $" Times are those of {clock.TimeZone}." : "");

    public Page Front()
    {
        var page = Page.Of(
            "Front",
            [.. result.Front.Index()],
            [
                ("schedule", one => one.Index + 1m),
                .. result.Objectives.Select(objective => (
                    Names.Of(objective) + UnitOf(objective),
                    (Func<(int Index, FrontEntry Item), object?>)(one =>
                        one.Item.Objectives.TryGetValue(objective, out var value) ? Round(value) : null))),
                ("remark", one => one.Index == result.Recommended ? "recommended" : one.Index == listed ? "chosen" : null),
            ]);
        var status = result.Status == ResultStatus.Optimal ? "These are proved to be the best." : "Better schedules may exist.";
        return page with { Titles = ["The trade-offs", $"{Caption} {status}"] };
    }

    public Page Operations() =>
        Titled(Page.Of("Plan", lines, [("machine", line => line.Operation.Machine), .. Columns()]), "All machines");

    public Page DispatchList(Machine machine) => Titled(
        Page.Of(machine.Id, [.. linesByMachine[machine.Id]], Columns(), "job", "start", "end"), $"Dispatch list: {machine.Id}");

    /// <summary>For each resource, where it is wanted when.</summary>
    public IEnumerable<Page> ResourceLists()
    {
        var holds = Holds().ToLookup(hold => hold.Resource);
        return instance.Resources.Select(resource => Titled(
            Page.Of(resource.Id, [.. holds[resource.Id]], HoldColumns(), "from", "to", "machine", "job"),
            $"Dispatch list: {resource.Id}"));
    }

    /// <summary>The same as one table.</summary>
    public Page AllResources() => Page.Of(
        "Resources",
        Holds(),
        [("resource", hold => hold.Resource), .. HoldColumns()],
        "resource", "from", "to", "machine", "job");

    /// <summary>The division by one drops trailing zeros.</summary>
    private static decimal Round(decimal value)
    {
        var near = decimal.Round(value, 6);
        return decimal.IsInteger(near) ? decimal.Truncate(near) : near / 1.0000000000000000000000000000m;
    }

    /// <summary>A result's file rounds its times, which must not make a job late.</summary>
    private static decimal? IfAny(decimal? span) => span > 0.000001m ? Round(span.Value) : null;

    private Page Titled(Page page, string title) => page with { Titles = [title, Caption] };

    private (string, Func<Line, object?>)[] Columns() =>
    [
        ("position", line => (decimal)line.Position),
        ("job", line => line.Job.Id),
        ("step", line => line.Operation.Step),
        ("family", line => line.Family),
        ("setup from", line => line.Operation.SetupStart < line.Operation.Start ? When(line.Operation.SetupStart) : null),
        ("start", line => When(line.Operation.Start)),
        ("end", line => When(line.Operation.End)),
        ($"paused{InUnit}", line => IfAny(line.Operation.Pauses.Sum(pause => pause.To - pause.From))),
        ("speed", line => line.Speed),
        ("due", line => Until(line.Job.Due)),
        ($"late by{InUnit}", line => line.IsLast ? IfAny(line.Operation.End - line.Job.Due) : null),
        ("hard deadline", line => Until(line.Job.Deadline)),
    ];

    private (string, Func<Hold, object?>)[] HoldColumns() =>
    [
        ("from", hold => When(hold.From)),
        ("to", hold => When(hold.To)),
        ("machine", hold => hold.Machine),
        ("job", hold => hold.Operation.Job.Id),
        ("step", hold => hold.Operation.StepId),
        ("units", hold => (decimal)hold.Units),
        ("needed for", hold => hold.IsSetupOnly ? "setup" : "whole operation"),
    ];

    /// <summary>Resource by resource, in time order. They are timed anew, because a result does not hold them.</summary>
    private List<Hold> Holds()
    {
        if (instance.Resources.Count == 0)
        {
            return [];
        }

        var problem = Replanning.ProblemOf(instance, result);
        var shop = problem.Shop;
        try
        {
            var schedule = new ResultTranslation(problem).ToSchedule(result.Front[listed]);
            var use = new ResourceUse(shop, Timeline.Of(shop, schedule).Operations);
            return
            [
                .. from resource in instance.Resources.Index()
                   from hold in use.Of(resource.Index).OrderBy(each => each.From)
                   select new Hold(
                       resource.Item.Id,
                       shop.Operations.Spec(shop.OperationOf(hold.Holder)),
                       instance.Machines[hold.Holder.Machine].Id,
                       shop.ToTime(hold.From),
                       shop.ToTime(hold.To),
                       hold.Units,
                       hold.To < hold.Holder.End),
            ];
        }
        catch (Exception fault) when (fault is ScheduleException or OverflowException)
        {
            throw Replanning.OtherInstance(fault.Message);
        }
    }

    /// <summary>The end of a day is shown as that day.</summary>
    private object? Until(decimal? time) => time is not { } end ? null
        : InstancePages.Time(instance.Clock, end, isEnd: true) is DateOnly day ? day : When(end);

    /// <summary>
    /// A local date to the second. In the hour that a clock change repeats it is text, with the offset from UTC.
    /// </summary>
    private object When(decimal time)
    {
        if (instance.Clock?.DateOf(time) is not { Year: > 1900 } exact)
        {
            return Round(time);
        }

        var date = exact.AddMilliseconds(exact.Millisecond < 500 ? -exact.Millisecond : 1000 - exact.Millisecond);
        var text = instance.Clock.Text(date);
        return text == PlanClock.LocalText(date.DateTime) ? date.DateTime : text;
    }

    private string UnitOf(Objective objective) => objective switch
    {
        Objective.TardyJobs or Objective.WeightedTardyJobs or Objective.EnergyCost => "",
        Objective.Energy => instance.Clock is null ? "" : " (kWh)",
        _ => InUnit,
    };

    /// <summary>An operation, with its place on its machine. A job is late or on time by its last operation.</summary>
    private sealed record Line(Operation Operation, Job Job, string? Family, int Position, decimal? Speed, bool IsLast);

    /// <summary>Some units of a resource at a machine, in the user's names and times.</summary>
    private sealed record Hold(
        string Resource, OperationSpec Operation, string Machine, decimal From, decimal To, int Units, bool IsSetupOnly);
}
