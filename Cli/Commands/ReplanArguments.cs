using System.CommandLine;

namespace OrleansSched.Cli;

/// <summary>The options that carry an earlier plan over, and hold jobs in place.</summary>
internal sealed class ReplanArguments
{
    private readonly Option<string> startFrom = new("--start-from")
    {
        HelpName = "RESULT",
        Description = "Begins from an earlier JSON result. Jobs may have been added or removed since.",
    };
    private readonly Option<string> freezeBefore = new("--freeze-before")
    {
        HelpName = "TIME",
        Description = "Keeps all that begins before this number or date in that result, and plans nothing else before it.",
    };
    private readonly Option<string[]> pins = new("--pin")
    {
        HelpName = "JOB=MACHINE|JOB@TIME",
        Description = "Holds a job to a machine, a start of processing, or both: JOB=MACHINE@TIME. "
            + "On a route, JOB/STEP names a step. May be repeated.",
    };

    public ReplanArguments(Command command)
    {
        command.Add(startFrom);
        command.Add(freezeBefore);
        command.Add(pins);
    }

    /// <summary>The instance with its pins, and the schedules to begin from.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="instance">The instance as its file has it.</param>
    /// <param name="file">That file's name, for a complaint about it.</param>
    public (Instance Instance, IReadOnlyList<FrontEntry>? StartFrom) Apply(ParseResult parsed, Instance instance, string file)
    {
        var earlier = parsed.GetValue(startFrom) is { } path ? ResultJson.Load(path) : null;
        var frozen = instance;
        if (parsed.GetValue(freezeBefore) is { } text)
        {
            var before = Pinning.Time(instance, text, freezeBefore.Name);
            frozen = earlier is not null
                ? InputFile.Blaming(file, () => Replanning.Freeze(instance, earlier, before))
                : throw InputException.At(freezeBefore.Name, $"there is no plan to freeze. Name one with {startFrom.Name}.");
        }

        var pinned = Pinning.Apply(frozen, parsed.GetValue(pins)?.Select(pin => ReadPin(instance, pin)) ?? [], pins.Name);
        if (earlier is not null)
        {
            NoteChanges(instance, earlier);
            NoteUnlinked(instance, frozen);
            NoteFreed(pinned, earlier);
        }

        return (pinned, earlier is null ? null : Replanning.Align(instance, earlier));
    }

    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "=@/.:+-_".Contains(c)) ? word : $"\"{word}\"";

    private static void NoteChanges(Instance instance, Result earlier)
    {
        var planned = earlier.Schedule.Select(operation => operation.Job).ToHashSet();
        var kept = instance.Jobs.Count(job => planned.Contains(job.Id));
        if (kept < Math.Max(planned.Count, instance.Jobs.Count))
        {
            var added = instance.Jobs.Count - kept;
            var removed = planned.Count - kept;
            Messages.Note($"since the earlier plan: {Wording.Count(added, "job")} added, {removed:N0} removed.");
        }
    }

    private static void NoteUnlinked(Instance instance, Instance frozen)
    {
        var finished =
            instance.Jobs.Zip(frozen.Jobs).SelectMany(job => job.First.After.Except(job.Second.After)).Distinct().ToList();
        if (finished.Count > 0)
        {
            Messages.Note($"these jobs are named in \"after\", are gone, and count as complete: {string.Join(", ", finished)}.");
        }
    }

    private void NoteFreed(Instance instance, Result earlier)
    {
        if (Pinning.IsUnfrozen(instance, earlier))
        {
            Messages.Note($"the earlier plan had frozen work, which may now move. Give {freezeBefore.Name} to keep it.");
        }

        var dropped = Pinning.Dropped(instance, earlier).Select(pin => pin.Job
            + (pin.Step is null ? "" : $"/{pin.Step}")
            + (pin.Machine is null ? "" : $"={pin.Machine}")
            + (pin.Start is { } start ? $"@{Pinning.Text(instance, start)}" : "")).ToList();
        if (dropped.Count > 0)
        {
            var options = dropped.Select(pin => $"{pins.Name} {Quoted(pin)}");
            Messages.Note($"the earlier plan had pins that no longer hold. To keep them, add {string.Join(' ', options)}");
        }
    }

    /// <summary>
    /// Ids may hold =, @ and / themselves, so the longest one that fits decides where the text is split. Only routes have steps.
    /// </summary>
    private AddedPin ReadPin(Instance instance, string text)
    {
        var job = Leading(text, instance.Jobs.Select(each => each.Id), instance.Shop == ShopKind.Job ? "=@/" : "=@", "job");
        var rest = text[instance.Jobs[job].Id.Length..];
        var step = 0;
        if (rest is ['/', .. var afterJob])
        {
            var steps = Pinning.StepIds(instance, job);
            step = Leading(afterJob, steps, "=@", "step");
            rest = afterJob[steps[step].Length..];
        }

        var machine = rest is ['=', .. var named]
            ? instance.Machines[Leading(named, instance.Machines.Select(each => each.Id), "@", "machine")].Id
            : null;
        rest = machine is null ? rest : rest[(machine.Length + 1)..];
        return rest.Length > 0 || machine is not null
            ? new(job, machine, rest.Length > 0 ? Pinning.Time(instance, rest[1..], pins.Name) : null, step)
            : throw InputException.At(pins.Name, $"\"{text}\" names only a job. Write JOB=MACHINE or JOB@TIME.");
    }

    private int Leading(string text, IEnumerable<string> ids, string separators, string noun)
    {
        var fitting = ids.Index().Where(id => text.StartsWith(id.Item, StringComparison.Ordinal)
            && (text.Length == id.Item.Length || separators.Contains(text[id.Item.Length]))).ToList();
        var typed = text.Split([.. separators])[0];
        return fitting.Count > 0
            ? fitting.MaxBy(id => id.Item.Length).Index
            : throw InputException.At(pins.Name, $"there is no {noun} \"{typed}\". {Names.Suggest(typed, ids)}");
    }
}
