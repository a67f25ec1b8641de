using System.Globalization;
using Spectre.Console;

namespace OrleansSched.Cli;

/// <summary>A result for people: a headline, the front, and the recommended schedule.</summary>
internal static class ResultView
{
    private const int MostPoints = 20;
    private const int MostOperations = 40;

    public static void Print(Result result)
    {
        Messages.Say(
            $"{result.Instance}: {Wording.Count(result.Front.Count, "schedule")}, {Names.Of(result.Status)} "
            + $"({result.Algorithm}, {result.Seconds:0.00} s, {Wording.Count(result.Evaluations, "evaluation")})");
        PrintFront(result);
        if (result.Clock is { } clock)
        {
            var energy = result.Objectives.Contains(Objective.Energy) ? ", energy in kWh" : "";
            Messages.Say($"Times are in {Names.Of(clock.Unit)}{energy}, and dates in {clock.TimeZone}.");
        }

        Messages.Say(result.Front.Count == 1 ? "The schedule:" : $"The recommended schedule, number {result.Recommended + 1}:");
        (result.Schedule.Count <= MostOperations ? Operations(result) : Sequences(result)).Print();
    }

    private static void PrintFront(Result result)
    {
        var table = Tables.With(0, ["#", .. result.Objectives.Select(Names.Of), ""]);
        var shown = Shown(result);
        foreach (var i in shown)
        {
            var isRecommended = i == result.Recommended;
            var values = result.Objectives.Select(objective => Wording.Number(result.Front[i].Objectives[objective]));
            var style = isRecommended ? new Style(Color.Green, decoration: Decoration.Bold) : Style.Plain;
            table.Add([$"{i + 1}", .. values, isRecommended ? "◄ recommended" : ""], style);
        }

        if (result is { Status: not ResultStatus.Optimal, Bounds: { } bounds })
        {
            var dim = new Style(decoration: Decoration.Dim);
            table.Add(["bound", .. result.Objectives.Select(objective => Wording.Number(bounds[objective])), ""], dim);
            table.Add(["gap", .. result.Objectives.Select(objective => Gap(result, objective, bounds[objective])), ""], dim);
        }

        table.Print();
        if (shown.Count < result.Front.Count)
        {
            Messages.Say($"{shown.Count} of {result.Front.Count:N0} are shown; --out writes them all.");
        }
    }

    /// <summary>The most by which an objective's best could still fall. It is rounded up, so that 0 % means proved.</summary>
    private static string Gap(Result result, Objective objective, decimal bound)
    {
        var best = result.Front.Min(entry => entry.Objectives[objective]);
        return $"{Wording.Number(best > bound ? Math.Ceiling((best - bound) / best * 1000) / 10 : 0)} %";
    }

    /// <summary>An even spread, with each objective's best and the recommended entry.</summary>
    private static SortedSet<int> Shown(Result result) =>
    [
        result.Recommended,
        .. result.Objectives.Select(objective => result.Front.Index().MinBy(entry => entry.Item.Objectives[objective]).Index),
        .. Enumerable.Range(0, MostPoints).Select(i => i * (result.Front.Count - 1) / (MostPoints - 1)),
    ];

    private static Table Operations(Result result)
    {
        // The schedule and the entry both run machine by machine, in the order of the sequence.
        var entry = result.Front[result.Recommended];
        var speeds = entry.Speeds?.SelectMany(row => row).ToList();
        var steps = entry.Steps?.SelectMany(row => row).ToList();
        var remarks = result.Schedule.Select((operation, i) => Remark(result, operation, steps?[i] ?? 0)).ToList();
        var hasRemarks = remarks.Any(remark => remark.Length > 0);
        string[] names = ["machine", "job", .. Tables.If(steps is not null, "step")];
        var table = Tables.With(
            names.Length,
            [.. names, "setup from", "start", "end", .. Tables.If(speeds is not null, "speed"), .. Tables.If(hasRemarks, "")]);
        foreach (var (i, operation) in result.Schedule.Index())
        {
            table.Add(
            [
                operation.Machine,
                operation.Job,
                .. Tables.If(steps is not null, operation.Step ?? ""),
                Time(result, operation.SetupStart, operation.SetupStartDate),
                Time(result, operation.Start, operation.StartDate),
                End(result, operation),
                .. Tables.If(speeds is not null, Wording.Number(speeds?[i] ?? 1)),
                .. Tables.If(hasRemarks, remarks[i]),
            ]);
        }

        return table;
    }

    /// <summary>On a route, a job's own pin is that of its first step.</summary>
    private static string Remark(Result result, Operation operation, int step)
    {
        var isPinned = (step == 0 && result.Pins.ContainsKey(operation.Job))
            || result.StepPins.GetValueOrDefault(operation.Job)?.ContainsKey(operation.Step ?? "") == true;
        var isFrozen = operation.Start < result.FrozenUntil.GetValueOrDefault(operation.Machine);
        var hold = isFrozen ? "frozen" : isPinned ? "pinned" : null;
        var pauses = operation.Pauses.Count > 0 ? Wording.Count(operation.Pauses.Count, "pause") : null;
        return string.Join(", ", new[] { hold, pauses }.OfType<string>());
    }

    private static string End(Result result, Operation operation) => Time(result, operation.End, operation.EndDate);

    /// <summary>
    /// A date has its year only where that is not the plan's first, its seconds only where they are the unit, and its
    /// offset only in the hour that a clock change repeats.
    /// </summary>
    private static string Time(Result result, decimal time, DateTimeOffset? date) => date?.ToString(
        $"ddd d MMM{(date.Value.Year == result.Clock?.Start.Year ? "" : " yyyy")} HH:mm"
            + (result.Clock?.Unit == TimeUnit.Seconds ? ":ss" : "")
            + (result.Clock?.Text(date.Value) is { } text && text != PlanClock.LocalText(date.Value.DateTime) ? "zzz" : ""),
        CultureInfo.InvariantCulture) ?? Wording.Number(time);

    private static Table Sequences(Result result)
    {
        var entry = result.Front[result.Recommended];
        var machines = result.Schedule.GroupBy(operation => operation.Machine).ToList();
        var order = (entry.Steps is null ? "jobs in order" : "job/step in order") + (entry.Speeds is null ? "" : ", @ speed");
        var table = Tables.With(2, "machine", order, "end");
        if (entry.Sequences.Count < machines.Count && entry.Speeds is null)
        {
            table.Add(["all", string.Join(' ', entry.Sequences[0]), End(result, result.Schedule[^1])]);
            return table;
        }

        var speeds = new Queue<decimal>(entry.Speeds?.SelectMany(row => row) ?? []);
        foreach (var machine in machines)
        {
            var jobs = machine.Select(operation => operation.Job
                + (operation.Step is { } step ? $"/{step}" : "")
                + (speeds.TryDequeue(out var speed) ? $"@{Wording.Number(speed)}" : ""));
            table.Add([machine.Key, string.Join(entry.Steps is null ? " " : ", ", jobs), End(result, machine.Last())]);
        }

        return table;
    }
}
