using System.Text.Json;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>What the page submits to go on from an earlier run: both parts as JSON, as in an <see cref="Upload"/>.</summary>
internal sealed record Replan(string Instance, string StartFrom, IReadOnlyList<string> Notes)
{
    /// <summary>The form's file or else the run's instance, with the run's goal, frozen as in one schedule, and pinned.</summary>
    public static Replan Of(ResultViewModel viewModel, int index, PostedForm form)
    {
        var earlier = viewModel.Instance;
        var file = form.Instance();
        var result = Replanning.Choose(earlier, viewModel.Result, index);
        var today = file is null ? earlier : file.Instance with
        {
            Objectives = earlier.Objectives,
            Mode = earlier.Mode,
            Weights = earlier.Weights,
            Waiting = earlier.Waiting || file.Instance.Waiting,
        };

        // What follows relies on a sound instance. Freezing checks it, once it has dropped the links to finished jobs.
        var frozen = form["freeze"] is { } time
            ? Replanning.Freeze(today, result, Pinning.Time(today, time, "freeze"))
            : new Problem(today).Instance;
        var pinned = Pinning.Apply(frozen, Pins(form).Select(pin => Resolve(today, pin)), "pins");
        return new(
            Upload.Json(pinned),
            JsonSerializer.Serialize(Replanning.Align(today, result), WireJson.Options),
            [.. file?.Notes ?? [], .. Freed(pinned, result)]);
    }

    /// <summary>What a new file sets free.</summary>
    private static IEnumerable<string> Freed(Instance instance, Result earlier)
    {
        if (Pinning.IsUnfrozen(instance, earlier))
        {
            yield return "the earlier run had frozen work, which may now move. Give a time to freeze to keep it.";
        }

        var dropped = Pinning.Dropped(instance, earlier)
            .Select(pin => $"\"{pin.Job}\"{(pin.Step is null ? "" : $", step \"{pin.Step}\",")} "
                + Pinning.Words(instance, pin.Machine, pin.Start)).ToList();
        if (dropped.Count > 0)
        {
            yield return $"the new file lacks earlier pins: {string.Join(", ", dropped)}. Pin them again to keep them.";
        }
    }

    private static AddedPin Resolve(Instance instance, TypedPin pin)
    {
        var ids = instance.Jobs.Select(job => job.Id).ToList();
        var place = $"pin of \"{pin.Job}\"";
        return !ids.Contains(pin.Job) ? throw InputException.At(place, $"there is no such job. {Names.Suggest(pin.Job, ids)}")
            : (pin.Machine ?? pin.Start) is null ? throw InputException.At(place, $"it pins nothing. Give a machine or a start.")
            : new(ids.IndexOf(pin.Job), pin.Machine, Start(), Step());

        decimal? Start() => pin.Start is null ? null : Pinning.Time(instance, pin.Start, place);

        int Step()
        {
            var steps = Pinning.StepIds(instance, ids.IndexOf(pin.Job));
            return pin.Step is null ? 0
                : steps.Contains(pin.Step) ? steps.IndexOf(pin.Step)
                : throw InputException.At(place, $"it has no step \"{pin.Step}\". {Names.Suggest(pin.Step, steps)}");
        }
    }

    private static TypedPin[] Pins(PostedForm form)
    {
        try
        {
            return JsonSerializer.Deserialize<TypedPin[]>(form["pins"] ?? "[]", WireJson.Options) is { } pins
                && pins.All(pin => pin is { Job: not null })
                ? pins
                : throw new JsonException("Each needs a job.");
        }
        catch (JsonException fault)
        {
            throw InputException.At("pins", $"they cannot be read. {fault.Message}");
        }
    }

    private sealed record TypedPin(string Job, string? Machine, string? Start, string? Step = null);
}
