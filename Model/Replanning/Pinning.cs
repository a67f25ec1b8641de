using System.Globalization;

namespace OrleansSched.Model;

/// <summary>A pin that a planner adds.</summary>
/// <param name="Job">The job's index.</param>
/// <param name="Machine">The id of its machine, if that is pinned.</param>
/// <param name="Start">Its start, if that is pinned.</param>
/// <param name="Step">On a route, the step's index.</param>
internal sealed record AddedPin(int Job, string? Machine, decimal? Start, int Step = 0);

/// <summary>A pin of an earlier plan that no longer holds.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Machine">The id of its machine, if that was pinned.</param>
/// <param name="Start">Its start by today's clock, if that was pinned.</param>
/// <param name="Step">On a route, the step's id.</param>
internal sealed record DroppedPin(string Job, string? Machine, decimal? Start, string? Step = null);

/// <summary>The pins that a planner adds when replanning, from the command line or the page.</summary>
internal static class Pinning
{
    /// <summary>Adds to each job's or step's own pin. Refuses what contradicts that, or reaches into the frozen time.</summary>
    /// <param name="instance">The instance, after any freezing.</param>
    /// <param name="pins">The pins.</param>
    /// <param name="place">Where the pins were given, for a complaint.</param>
    public static Instance Apply(Instance instance, IEnumerable<AddedPin> pins, string place)
    {
        var jobs = instance.Jobs.ToArray();
        var pinned = instance with { Jobs = jobs };

        // A job without steps is left for the instance's own check.
        var added = pins.Where(pin => jobs[pin.Job].Steps is not []).ToList();
        foreach (var (j, machine, start, step) in added)
        {
            var operation = new OperationSpec(pinned, j, step);
            if (HasBegun(new(instance, j, step)))
            {
                throw InputException.At(place, $"{operation.Name} has begun, and is frozen. Leave this pin out.");
            }

            var own = operation.Pin ?? new();
            var pin = Merged(own, machine, start);
            var held = Words(instance, own.Machine, own.StartAt(0));
            jobs[j] = pin.Includes(own) ? WithPin(jobs[j], step, pin) : throw InputException.At(
                place, $"{operation.Name} is already pinned {held}. Leave this pin out, or give a file without that one.");
        }

        foreach (var operation in added.Select(pin => new OperationSpec(pinned, pin.Job, pin.Step)))
        {
            if (FrozenOver(operation) is { } machine)
            {
                throw InThePast(operation, machine, place);
            }
        }

        return pinned;
    }

    /// <summary>
    /// A job with another pin for one operation. On a route that is the step's, unless the job's own stands for it.
    /// </summary>
    public static Job WithPin(Job job, int step, Pin pin) => job.Steps is null || (step == 0 && job.Pin is not null)
        ? job with { Pin = pin }
        : job with { Steps = [.. job.Steps.Select((each, s) => s == step ? each with { Pin = pin } : each)] };

    /// <summary>What can have a pin of its own: each step of a route, and elsewhere each job, as its first operation.</summary>
    public static IEnumerable<OperationSpec> Holders(Instance instance) => instance.Jobs.SelectMany((job, j) =>
        Enumerable.Range(0, job.Steps?.Count ?? 1).Select(step => new OperationSpec(instance, j, step)));

    /// <summary>The ids of a job's steps; none without a route.</summary>
    public static List<string> StepIds(Instance instance, int job) =>
        [.. (instance.Jobs[job].Steps ?? []).Select((_, step) => new OperationSpec(instance, job, step).StepId!)];

    /// <summary>The pin that a result's run had for an operation.</summary>
    public static Pin? PinIn(Result result, OperationSpec operation) => operation.StepId is { } step
        ? result.StepPins.GetValueOrDefault(operation.Job.Id)?.GetValueOrDefault(step)
            ?? (operation.StepIndex == 0 ? result.Pins.GetValueOrDefault(operation.Job.Id) : null)
        : result.Pins.GetValueOrDefault(operation.Job.Id);

    /// <summary>The machines and starts that an earlier plan pinned, frozen work aside, and the instance leaves free.</summary>
    public static List<DroppedPin> Dropped(Instance instance, Result earlier)
    {
        var today = Replanning.Today(instance, earlier);
        var dropped = new List<DroppedPin>();
        var frozen = earlier.Schedule.Where(each => each.SetupStart < earlier.FrozenUntil.GetValueOrDefault(each.Machine))
            .Select(operation => (operation.Job, operation.Step)).ToHashSet();
        foreach (var operation in Holders(instance).Where(each => !frozen.Contains((each.Job.Id, each.StepId))))
        {
            var pin = PinIn(earlier, operation);
            var machine = operation.Pin?.Machine is null ? pin?.Machine : null;
            var start = operation.PinnedStart is null && pin?.StartAt(0) is { } then ? today(then) : (decimal?)null;
            if (machine is not null || start is not null)
            {
                dropped.Add(new(operation.Job.Id, machine, start, operation.StepId));
            }
        }

        return dropped;
    }

    /// <summary>Whether an earlier plan had frozen work, and the instance has none.</summary>
    public static bool IsUnfrozen(Instance instance, Result earlier) =>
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

    /// <summary>
    /// The machines that may run an operation. The instance need not be checked yet, so a list may be too short.
    /// </summary>
    public static IEnumerable<Machine> MachinesOf(OperationSpec operation)
    {
        var times = operation.Job.Processing;
        return operation.Instance.Machines.Where((_, m) => (!times.IsList || m < times.Values.Count) && operation.MayRunOn(m));
    }

    /// <summary>Of those machines, one that is still frozen at the operation's pinned start.</summary>
    public static Machine? FrozenOver(OperationSpec operation) => operation.PinnedStart is { } start
        ? MachinesOf(operation).Where(machine => start < machine.FrozenUntil).MinBy(machine => machine.FrozenUntil)
        : null;

    public static InputException InThePast(OperationSpec operation, Machine frozen, string place)
    {
        var start = operation.PinnedStart!.Value;
        var cure = MachinesOf(operation).FirstOrDefault(machine => machine.FrozenUntil <= start) is { } free
            ? $"Give a later time, or a machine that is free by then, such as \"{free.Id}\"."
            : "Give a later time, or freeze less.";
        var at = Text(operation.Instance, start);
        var until = Text(operation.Instance, frozen.FrozenUntil);
        return InputException.At(
            place, $"{operation.Name} cannot start at {at}: \"{frozen.Id}\" is frozen until {until}. {cure}");
    }

    /// <summary>In a flow shop a pin speaks of the whole job, which has begun once it has on any machine.</summary>
    private static bool HasBegun(OperationSpec operation) => operation.Instance.Shop == ShopKind.Flow && operation.Step is null
        ? operation.Instance.Machines.Where((_, stage) => FrozenOver(operation with { StepIndex = stage }) is not null).Any()
        : FrozenOver(operation) is not null;

    private static Pin Merged(Pin pin, string? machine, decimal? start) => pin.Starts is null
        ? pin with { Machine = machine ?? pin.Machine, Start = start ?? pin.Start }
        : pin with { Machine = machine, Starts = [start ?? pin.StartAt(0), .. pin.Starts.Skip(1)] };
}
