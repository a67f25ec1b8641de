using System.Globalization;

namespace OrleansSched.Model;

/// <summary>The pins that a planner adds when replanning, from the command line or the page.</summary>
internal static class Pinning
{
    /// <summary>Adds to each job's own pin, and refuses one that freezing has pinned.</summary>
    /// <param name="instance">The instance before freezing.</param>
    /// <param name="frozen">The same after it.</param>
    /// <param name="pins">Each the index of a job, and its machine, its start or both.</param>
    /// <param name="place">Where the pins were given, for a complaint.</param>
    public static Instance Apply(
        Instance instance, Instance frozen, IEnumerable<(int Job, string? Machine, decimal? Start)> pins, string place)
    {
        var jobs = frozen.Jobs.ToArray();
        foreach (var (j, machine, start) in pins)
        {
            jobs[j] = frozen.Jobs[j].Pin == instance.Jobs[j].Pin
                ? jobs[j] with { Pin = Merged(jobs[j].Pin ?? new(), machine, start) }
                : throw InputException.At(place, $"job \"{jobs[j].Id}\" has begun, and is frozen. Leave this pin out.");
        }

        return frozen with { Jobs = jobs };
    }

    /// <summary>Reads a number or, with a clock, a date.</summary>
    public static decimal Time(Instance instance, string text, string place)
    {
        var time = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : instance.Clock?.Parse(text, place)
            ?? throw InputException.At(place, $"\"{text}\" is not a number, and without a clock the instance has no dates.");
        return time >= 0 ? time : throw InputException.At(place, $"{text} is before the plan's start. Give a later time.");
    }

    private static Pin Merged(Pin pin, string? machine, decimal? start) => pin.Starts is null
        ? pin with { Machine = machine ?? pin.Machine, Start = start ?? pin.Start }
        : pin with { Machine = machine, Starts = [start, .. pin.Starts.Skip(1)] };
}
