using System.CommandLine;

namespace OrleansSched.Cli;

internal sealed class CheckCommand : CommandWithExamples
{
    private const int MostFaultsShown = 20;

    private readonly InstanceArguments input;
    private readonly Argument<string?> resultFile = new("RESULT")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A result, as solve --out writes it. Its goal replaces the file's.",
    };
    private readonly Option<string> order = new("--order")
    {
        HelpName = "LIST|FILE|due",
        Description = "Scores your own order: job ids, a file with a job and maybe its machine on each line, or by due date.",
    };
    private readonly Option<int?> schedule = new("--schedule")
    {
        HelpName = "N",
        Description = "Explains the late jobs of this schedule of the result, counted from 1.",
    };

    public CheckCommand()
        : base(
            "check",
            "Times every schedule of a result again, or scores your own order against it. Exits with 1 if it finds a fault.",
            "osched check shop.json result.json",
            "osched check shop.json result.json --order J3,J1,J2",
            "osched check shop.json --order my-order.csv",
            "osched check shop.json result.json --order due",
            "osched check shop.json result.json --schedule 2")
    {
        input = new InstanceArguments(this);
        Add(resultFile);
        Add(order);
        Add(schedule);
        SetAction(Run);
    }

    private static bool Report(string path, SavedResult saved)
    {
        var (_, result, faults) = saved;
        foreach (var fault in faults.Take(MostFaultsShown))
        {
            Messages.Say($"{path}: {fault}");
        }

        Messages.Say(
            faults.Count == 0
                ? $"{path}: valid; {Wording.Count(result.Front.Count, "schedule")} recomputed."
                : $"{path}: {Wording.Count(faults.Count, "fault")}.");
        return faults.Count == 0;
    }

    /// <summary>What is no id of a job, and has no separator, must have been meant as a file.</summary>
    private static IReadOnlyList<PlannedJob> Read(string list, Instance instance) =>
        instance.Jobs is [var only] && only.Id == list ? [new(list)]
        : list.Equals("due", StringComparison.OrdinalIgnoreCase) ? JobOrder.ByDueDate(instance)
        : File.Exists(list) || !(list.AsSpan().ContainsAny(",;\t\n") || instance.Jobs.Any(job => job.Id == list))
            ? JobOrder.Load(list, instance)
        : JobOrder.Parse(list, instance);

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetValue(resultFile);
        var list = parsed.GetValue(order);
        var number = parsed.GetValue(schedule);
        if (list is null ? path is null : number is not null)
        {
            throw new InputException(list is null
                ? "there is nothing to check. Name a RESULT after the FILE, or give your own --order."
                : "--order and --schedule each name a schedule to review. Give one of them.");
        }

        var saved = path is null ? null : SavedResult.Load(path, input, parsed);
        var instance = saved?.Instance ?? input.Load(parsed);
        var result = saved?.Result;
        if (saved is not null && !Report(path!, saved))
        {
            return ExitCode.Failure;
        }

        if (list is not null)
        {
            var jobs = Read(list, instance);
            var review = input.Blaming(parsed, () => ScheduleReview.OfOrder(instance, jobs, result));
            ReviewView.PrintScore(review, result);
            ReviewView.PrintLateJobs(review, instance);
        }
        else if (number is { } chosen)
        {
            ReviewView.PrintLateJobs(ScheduleReview.OfEntry(instance, result!, saved!.IndexOf(chosen, schedule)), instance);
        }

        return ExitCode.Done;
    }
}
