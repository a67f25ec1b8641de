using System.Text.Json;
using OrleansSched.Grains.Interfaces;
using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>What the page submits to go on from an earlier run: both parts as JSON, as in an <see cref="Upload"/>.</summary>
internal sealed record Replan(string Instance, string StartFrom, IReadOnlyList<string> Notes)
{
    /// <summary>The form's file or else the run's instance, with the run's goal, frozen as in one schedule, and pinned.</summary>
    public static Replan Of(Exhibit exhibit, int index, PostedForm form)
    {
        var (earlier, file, result) = (exhibit.Instance, form.Instance(), exhibit.Choosing(index));
        var today = file is null ? earlier : file.Instance with
        {
            Objectives = earlier.Objectives,
            Mode = earlier.Mode,
            Weights = earlier.Weights,
            Waiting = earlier.Waiting || file.Instance.Waiting,
        };

        // What follows relies on sound ids.
        _ = new Problem(today);
        var frozen = form["freeze"] is { } time ? Replanning.Freeze(today, result, Time(today, time, "freeze")) : today;
        var jobs = frozen.Jobs.ToArray();
        foreach (var (id, machine, start) in Pins(form))
        {
            var (j, place) = (Array.FindIndex(jobs, job => job.Id == id), $"pin of \"{id}\"");
            if (j < 0)
            {
                throw InputException.At(place, $"there is no such job. {Names.Suggest(id, jobs.Select(job => job.Id))}");
            }

            var cure = (machine ?? start) is null ? "it pins nothing. Give a machine or a start."
                : frozen.Jobs[j].Pin != today.Jobs[j].Pin ? "the job has begun, and is frozen. Remove the pin, or freeze less."
                : jobs[j].Pin != frozen.Jobs[j].Pin ? "the job has two pins. Give its machine and its start in one."
                : null;
            jobs[j] = cure is null
                ? jobs[j] with { Pin = new(machine, start is null ? null : Time(today, start, place)) }
                : throw InputException.At(place, $"{cure}");
        }

        return new(
            Upload.Json(frozen with { Jobs = jobs }),
            JsonSerializer.Serialize(Replanning.Align(today, result), WireJson.Options),
            file?.Notes ?? []);
    }

    private static decimal Time(Instance instance, string text, string place) =>
        instance.Clock?.Parse(text, place) ?? PostedForm.Number(text, place);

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

    private sealed record TypedPin(string Job, string? Machine, string? Start);
}
