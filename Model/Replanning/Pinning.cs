using System.Globalization;

namespace OrleansSched.Model;

/// <summary>The pins that a planner adds when replanning, from the command line or the page.</summary>
internal static class Pinning
{
    /// <summary>Adds to each job's own pin. Refuses what contradicts that, or reaches into the frozen time.</summary>
    /// <param name="instance">The instance, after any freezing.</param>
    /// <param name="pins">Each the index of a job, and its machine, its start or both.</param>
    /// <param name="place">Where the pins were given, for a complaint.</param>
    public static Instance Apply(Instance instance, IEnumerable<(int Job, string? Machine, decimal? Start)> pins, string place)
    {
        var jobs = instance.Jobs.ToArray();
        var added = pins.ToList();
        foreach (var (j, machine, start) in added)
        {
            var own = jobs[j].Pin ?? new();
            if (HasBegun(instance, instance.Jobs[j]))
            {
                throw InputException.At(place, $"job \"{jobs[j].Id}\" has begun, and is frozen. Leave this pin out.");
            }

            var pin = Merged(own, machine, start);
            var held = Words(instance, own.Machine, own.StartAt(0));
            jobs[j] = pin.Includes(own) ? jobs[j] with { Pin = pin } : throw InputException.At(
                place, $"job \"{jobs[j].Id}\" is already pinned {held}. Leave this pin out, or give a file without that one.");
        }

        foreach (var job in added.Select(pin => jobs[pin.Job]))
        {
            if (FrozenOver(instance, job, 0) is { } machine)
            {
                throw InThePast(instance, job, 0, machine, place);
            }
        }

        return instance with { Jobs = jobs };
    }

    /// <summary>The machines and starts that an earlier plan pinned, frozen work aside, and the instance leaves free.</summary>
    public static List<(string Job, string? Machine, decimal? Start)> Dropped(Instance instance, Result earlier)
    {
        var today = Replanning.Today(instance, earlier);
        var dropped = new List<(string, string?, decimal?)>();
        var frozen = earlier.Schedule.Where(each => each.SetupStart < earlier.FrozenUntil.GetValueOrDefault(each.Machine))
            .Select(operation => operation.Job).ToHashSet();
        foreach (var job in instance.Jobs.Where(job => earlier.Pins.ContainsKey(job.Id) && !frozen.Contains(job.Id)))
        {
            var pin = earlier.Pins[job.Id];
            var machine = job.Pin?.Machine is null ? pin.Machine : null;
            var start = job.Pin?.StartAt(0) is null && pin.StartAt(0) is { } then ? today(then) : (decimal?)null;
            if (machine is not null || start is not null)
            {
                dropped.Add((job.Id, machine, start));
            }
        }

        return dropped;
    }

    /// <summary>Whether an earlier plan had frozen work, and the instance has none.</summary>
    public static bool IsThawed(Instance instance, Result earlier) =>
        earlier.FrozenUntil.Count > 0 && instance.Machines.All(machine => machine.FrozenUntil == 0);

    /// <summary>Reads a number or, with a clock, a date.</summary>
    public static decimal Time(Instance instance, string text, string place)
    {
        var time = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : instance.Clock?.Parse(text, place)
            ?? throw InputException.At(place, $"\"{text}\" is not a number, and without a clock the instance has no dates.");
        return time >= 0 ? time : throw InputException.At(place, $"{text} is before the plan's start. Give a later time.");
    }

    /// <summary>The text that <see cref="Time"/> turns into exactly this time.</summary>
    public static string Text(Instance instance, decimal time) =>
        instance.Clock?.ExactText(time) ?? time.ToString(CultureInfo.InvariantCulture);

    /// <summary>A pin for a sentence: <c>on "M2" at 6</c>.</summary>
    public static string Words(Instance instance, string? machine, decimal? start) =>
        ((machine is null ? "" : $"on \"{machine}\" ") + (start is { } time ? $"at {Text(instance, time)}" : "")).TrimEnd();

    /// <summary>The machines that may run a job at a stage.</summary>
    public static IEnumerable<Machine> MachinesOf(Instance instance, Job job, int stage) =>
        instance.Machines.Where((machine, m) => instance.Shop == ShopKind.Flow
            ? m == stage
            : (job.Pin?.Machine ?? machine.Id) == machine.Id
                && (job.Processing.IsList ? job.Processing.Values.ElementAtOrDefault(m) : job.Processing[0]) is not null);

    /// <summary>Of those machines, one that is still frozen at the job's pinned start.</summary>
    public static Machine? FrozenOver(Instance instance, Job job, int stage) =>
        MachinesOf(instance, job, stage).Where(machine => job.Pin?.StartAt(stage) < machine.FrozenUntil)
            .MinBy(machine => machine.FrozenUntil);

    public static InputException InThePast(Instance instance, Job job, int stage, Machine frozen, string place)
    {
        var start = job.Pin!.StartAt(stage)!.Value;
        var cure = MachinesOf(instance, job, stage).FirstOrDefault(machine => machine.FrozenUntil <= start) is { } free
            ? $"Give a later time, or a machine that is free by then, such as \"{free.Id}\"."
            : "Give a later time, or freeze less.";
        var at = Text(instance, start);
        var until = Text(instance, frozen.FrozenUntil);
        return InputException.At(
            place, $"job \"{job.Id}\" cannot start at {at}: \"{frozen.Id}\" is frozen until {until}. {cure}");
    }

    private static bool HasBegun(Instance instance, Job job) =>
        Enumerable.Range(0, instance.Shop == ShopKind.Flow ? instance.Machines.Count : 1)
            .Any(stage => FrozenOver(instance, job, stage) is not null);

    private static Pin Merged(Pin pin, string? machine, decimal? start) => pin.Starts is null
        ? pin with { Machine = machine ?? pin.Machine, Start = start ?? pin.Start }
        : pin with { Machine = machine, Starts = [start ?? pin.StartAt(0), .. pin.Starts.Skip(1)] };
}
