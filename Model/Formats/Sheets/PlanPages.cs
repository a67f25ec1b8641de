namespace OrleansSched.Model.Sheets;

/// <summary>The sheets of a plan: the front, and one of its schedules as lists of operations.</summary>
internal sealed class PlanPages
{
    private readonly Instance instance;
    private readonly Result result;
    private readonly int listed;
    private readonly List<Line> lines;

    public PlanPages(Instance instance, Result result, int? entry)
    {
        ArgumentNullException.ThrowIfNull(instance);
        ArgumentNullException.ThrowIfNull(result);
        this.instance = instance;
        this.result = result;
        listed = entry ?? result.Recommended;
        _ = Replanning.Entry(instance, result, listed);
        var jobs = instance.Jobs.DistinctBy(job => job.Id).ToDictionary(job => job.Id);
        var machines = instance.Machines.Select(machine => machine.Id).ToList();
        var operations = (listed == result.Recommended ? result : Replanning.Choose(instance, result, listed)).Schedule;
        foreach (var stray in operations.Where(one => !jobs.ContainsKey(one.Job) || !machines.Contains(one.Machine)))
        {
            throw Replanning.OtherInstance($"it has no job \"{stray.Job}\" on \"{stray.Machine}\"");
        }

        var byMachine = operations.GroupBy(operation => machines.IndexOf(operation.Machine));
        lines =
        [
            .. byMachine.SelectMany(line => line.Select((operation, k) => new Line(
                operation,
                jobs[operation.Job],
                k + 1,
                result.Front[listed].Speeds?.ElementAtOrDefault(line.Key)?.ElementAtOrDefault(k),
                instance.Shop != ShopKind.Flow || line.Key == machines.Count - 1))),
        ];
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

    public Page DispatchList(Machine machine)
    {
        var own = lines.FindAll(line => line.Operation.Machine == machine.Id);
        return Titled(Page.Of(machine.Id, own, Columns(), "job", "start", "end"), $"Dispatch list: {machine.Id}");
    }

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
        ("family", line => line.Job.Family),
        ("setup from", line => line.Operation.SetupStart < line.Operation.Start ? When(line.Operation.SetupStart) : null),
        ("start", line => When(line.Operation.Start)),
        ("end", line => When(line.Operation.End)),
        ($"paused{InUnit}", line => IfAny(line.Operation.Pauses.Sum(pause => pause.To - pause.From))),
        ("speed", line => line.Speed),
        ("due", line => line.Job.Due is not { } due ? null
            : InstancePages.Time(instance.Clock, due, isEnd: true) is DateOnly day ? day : When(due)),
        ($"late by{InUnit}", line => line.IsLast ? IfAny(line.Operation.End - line.Job.Due) : null),
    ];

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
    private sealed record Line(Operation Operation, Job Job, int Position, decimal? Speed, bool IsLast);
}
