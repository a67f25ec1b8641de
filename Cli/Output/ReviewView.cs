using Spectre.Console;

namespace OrleansSched.Cli;

/// <summary>A planner's own order for people: its values beside the front's, and where the late jobs' time went.</summary>
internal static class ReviewView
{
    private const int MostNamed = 3;

    public static void PrintScore(ScheduleReview review, Result? result)
    {
        var objectives = review.Plan.Objectives;
        var own = review.Plan.Front[0].Objectives;
        string[] remark = result is null ? [] : [""];
        var table = Tables.With(1, ["schedule", .. objectives.Select(Names.Of), .. remark]);
        table.Add(["your order", .. objectives.Select(objective => Wording.Number(own[objective])), .. remark]);
        foreach (var i in result is null ? [] : Shown(review, result))
        {
            var savings = review.Front[i].Savings;
            table.Add(
            [
                $"number {i + 1}{(i == result!.Recommended ? ", recommended" : "")}",
                .. objectives.Select(objective => Against(own[objective], savings[objective])),
                review.Front[i].Standing == Standing.TradeOff ? "a trade-off" : Names.Of(review.Front[i].Standing),
            ]);
        }

        table.Print();
        if (result is not null)
        {
            Messages.Say(Summary(review));
        }
    }

    public static void PrintLateJobs(ScheduleReview review, Instance instance)
    {
        var late = review.LateJobs;
        if (late.Count == 0)
        {
            Messages.Say("No job is late.");
            return;
        }

        Messages.Say(
            $"Late: {late.Count:N0} of {Wording.Count(instance.Jobs.Count, "job")}. Where the time from release to end went"
            + (instance.Clock is { } clock ? $", in {Names.Of(clock.Unit)}:" : ":"));
        PrintUses(late, instance.Clock, withQueue: !review.NamesDelays);
        if (review.NamesDelays)
        {
            // In one table with the parts, these would be too wide for any terminal.
            var table = Tables.With(3, "job", "waited for", "queued behind");
            foreach (var job in late)
            {
                table.Add([job.Job, Delays(job), Behind(job)]);
            }

            table.Print();
        }

        if (review.Bottleneck is { } bottleneck && instance.Machines.Count + instance.Resources.Count > 1)
        {
            Messages.Say($"The bottleneck is {bottleneck.Describe()}: it cost the late jobs {Length(bottleneck.Time)} in all.");
        }

        string Length(decimal time) => Wording.Number(time) + (instance.Clock is null ? "" : $" {Names.Of(instance.Clock.Unit)}");
    }

    private static void PrintUses(IReadOnlyList<LateJob> late, PlanClock? clock, bool withQueue)
    {
        var uses = Enum.GetValues<TimeUse>().Where(use => late.Any(job => job.Time[use] > 0)).ToList();
        var table = Tables.With(1, ["job", "release", "due", "end", "late by", .. uses.Select(Heading)]);
        if (withQueue)
        {
            table.AddColumn(Tables.Column("queued behind", Justify.Left));
        }

        foreach (var job in late)
        {
            table.Add(
            [
                job.Job,
                .. new[] { job.Release, job.Due, job.End }.Select(time => Moment(time, clock)),
                Wording.Number(job.Tardiness),
                .. uses.Select(use => Wording.Number(job.Time[use])),
                .. Tables.If(withQueue, Behind(job)),
            ]);
        }

        table.Print();
    }

    /// <summary>The recommended schedule, and for each objective the one that saves most, of the better ones if any.</summary>
    private static SortedSet<int> Shown(ScheduleReview review, Result result) =>
    [
        result.Recommended,
        .. result.Objectives.Select(objective => review.Front.Index()
            .MaxBy(rival => (rival.Item.Standing == Standing.Better, rival.Item.Savings[objective])).Index),
    ];

    private static string Against(decimal own, decimal saving) =>
        Wording.Number(own - saving) + (saving == 0 ? "" : $" ({(saving > 0 ? '−' : '+')}{Wording.Number(Math.Abs(saving))}"
            + (own > 0 ? $", {Wording.Number(Math.Round(Math.Abs(saving) / own * 100, 1))} %)" : ")"));

    private static string Summary(ScheduleReview review)
    {
        int Count(Standing standing) => review.Front.Count(rival => rival.Standing == standing);
        var all = Wording.Count(review.Front.Count, "schedule");
        return Count(Standing.Better) > 0 ? $"Your order is beaten by {Count(Standing.Better):N0} of the result's {all}."
            : Count(Standing.Worse) > 0 ? $"Your order beats {Count(Standing.Worse):N0} of the result's {all}."
            : Count(Standing.Same) > 0 ? "Your order is as good as a schedule of the result."
            : "Your order is a trade-off of its own: no schedule of the result is as good in every objective.";
    }

    private static string Moment(decimal time, PlanClock? clock) =>
        clock?.DateOf(time) is { } date ? clock.Text(date).Replace('T', ' ') : Wording.Number(time);

    private static string Heading(TimeUse use) => use switch
    {
        TimeUse.BeforeBreaks => "before breaks",
        TimeUse.OtherJobs => "other jobs",
        _ => Names.Of(use),
    };

    private static string Delays(LateJob job) =>
        string.Join(", ", job.Delays.Take(MostNamed).Select(delay => $"{delay.Describe()} ({Wording.Number(delay.Time)})"));

    private static string Behind(LateJob job)
    {
        var named = job.Behind.Take(MostNamed).ToList();
        var rest = job.Time[TimeUse.Queue] - named.Sum(ahead => ahead.Time);
        return string.Join(", ", named.Select(ahead => $"{ahead.Job} ({Wording.Number(ahead.Time)})"))
            + (job.Behind.Count > named.Count ? $", others ({Wording.Number(rest)})" : "");
    }
}
