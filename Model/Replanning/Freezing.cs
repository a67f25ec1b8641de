namespace OrleansSched.Model;

/// <summary>Pins the part of a plan that has begun.</summary>
internal sealed class Freezing
{
    /// <summary>The decimals to trust in a time that is written in full, and in one that is rounded.</summary>
    private const int FullDecimals = 18, RoundedDecimals = 9;

    private readonly LineShop shop;
    private readonly Instance instance;
    private readonly Result result;
    private readonly Func<decimal, decimal> today;
    private readonly Dictionary<(string Job, string? Machine), decimal?> speeds;
    private readonly Dictionary<string, int> indices;
    private readonly Job[] jobs;
    private readonly decimal[] until;
    private readonly HashSet<(int Job, int Stage)> begun = [];

    private Freezing(LineShop shop, Result result)
    {
        this.shop = shop;
        instance = shop.Instance;
        this.result = result;
        today = Replanning.Today(instance, result);
        speeds = Speeds(result);
        indices = instance.Jobs.Index().ToDictionary(job => job.Item.Id, job => job.Index);
        jobs = [.. instance.Jobs];
        until = [.. instance.Machines.Select(machine => machine.FrozenUntil)];
    }

    public static Instance Apply(LineShop shop, Result result, decimal before) => new Freezing(shop, result).Before(before);

    private Instance Before(decimal time)
    {
        var lines = result.Schedule.ToLookup(each => each.Machine);
        var ids = instance.Machines.Select(machine => machine.Id);
        foreach (var (job, machine, setupStart, _, _) in lines.ExceptBy(ids, line => line.Key).SelectMany(line => line))
        {
            if (indices.ContainsKey(job) && Exact(setupStart) < FrozenTime(machine))
            {
                throw new InputException(
                    $"job \"{job}\" has begun on \"{machine}\", which the instance no longer has. Put the machine back.");
            }
        }

        foreach (var (m, id) in ids.Index())
        {
            FreezeMachine(m, lines[id].OrderBy(operation => (operation.Start, operation.End)), FrozenTime(id));
        }

        var machines = instance.Machines.Select((machine, m) => machine with { FrozenUntil = until[m] });
        var frozen = instance with { Machines = [.. machines] };
        var planned = result.Schedule.ToLookup(operation => operation.Job, operation => operation.Machine);
        return Checked(frozen with { Jobs = [.. jobs.Select((job, j) => Clear(frozen, j, planned[job.Id].FirstOrDefault()))] });

        // What the earlier plan had frozen stays so: it may hold the time of a job that was removed before it.
        decimal FrozenTime(string id) => result.FrozenUntil.TryGetValue(id, out var then) ? Math.Max(time, Exact(then)) : time;
    }

    private void FreezeMachine(int m, IEnumerable<Operation> line, decimal before)
    {
        var machine = instance.Machines[m];
        var stage = shop.IsFlow ? m : 0;
        var previous = ScaledMachine.NoJob;
        var removed = (string?)null;
        until[m] = Math.Max(until[m], before);
        foreach (var operation in line.Where(each => Exact(each.SetupStart) < before))
        {
            if (!indices.TryGetValue(operation.Job, out var j))
            {
                until[m] = Math.Max(until[m], Exact(operation.End));
                removed = operation.Job;
                continue;
            }

            if (Exact(operation.SetupStart) < 0)
            {
                throw new InputException($"job \"{operation.Job}\" began before the plan's start. Keep the earlier clock.start.");
            }

            // Without the job before it, the tables may give another setup than the one that was done.
            var isOrphan = removed is not null || result.Pins.GetValueOrDefault(operation.Job)?.SetupAt(stage) is not null;
            var setup = isOrphan && SetupOf(operation) is var done && done != shop.ToTime(shop.Machines[m].Setup(previous, j))
                ? done
                : (decimal?)null;
            var start = Exact(operation.Start);
            Hold(j, m, start, setup);

            // A start whose setup has begun lies within the frozen time too, so that nothing slips in before it.
            until[m] = Math.Max(until[m], start < before || jobs[j].Processing[m] is not > 0 ? start : start + shop.ToTime(1));
            previous = j;
            removed = null;
        }

        var isNextSetupUnknown = machine.Setup is not null || (previous == ScaledMachine.NoJob && shop.Machines[m].HasSetups);
        if (removed is not null && isNextSetupUnknown)
        {
            throw new InputException(
                $"job \"{removed}\" is the last that has begun on \"{machine.Id}\", and the next setup there depends on it. "
                + "Put it back; the jobs before it may go.");
        }
    }

    private void Hold(int j, int m, decimal start, decimal? setup)
    {
        var own = jobs[j].Pin ?? new();
        var machine = instance.Machines[m];
        var stage = shop.IsFlow ? m : 0;
        var ran = speeds.GetValueOrDefault((jobs[j].Id, machine.Id)) ?? 1;
        if (!shop.Machines[m].Speeds.Contains(ran))
        {
            throw InputException.At(
                $"machines[{m}].speeds",
                $"job \"{jobs[j].Id}\" has begun on \"{machine.Id}\" with speed {ran}. Put that speed back.");
        }

        var speed = machine.Speeds is null ? own.SpeedAt(stage) : ran;
        setup = own.SetupAt(stage) ?? setup;

        // The file may write the same fraction with other last digits.
        start = own.StartAt(stage) is { } written && Math.Abs(written - start) < 1e-15m ? written : start;
        var pin = shop.IsFlow
            ? new Pin { Starts = With(own.StartAt, start), Speeds = With(own.SpeedAt, speed), Setups = With(own.SetupAt, setup) }
            : new Pin(machine.Id, start) { Speed = speed, Setup = setup };
        if (!pin.Includes(own))
        {
            var how = Pinning.Words(instance, machine.Id, start)
                + (speed is null ? "" : FormattableString.Invariant($" with speed {speed}"));
            throw InputException.At(
                $"jobs[{j}].pin",
                $"job \"{jobs[j].Id}\" has begun {how}, which this pin contradicts. Remove it, or freeze less.");
        }

        jobs[j] = jobs[j] with { Pin = pin };
        begun.Add((j, stage));

        decimal?[]? With(Func<int, decimal?> others, decimal? value) =>
            Enumerable.Range(0, until.Length).Select(s => s == stage ? value : others(s)).ToArray() is var all
                && all.Any(each => each is not null) ? all : null;
    }

    /// <summary>
    /// A job whose pinned starts, where it has not begun, are clear of the frozen time. A start without a machine that only some
    /// machines are clear of is held to the one that it was planned on.
    /// </summary>
    private Job Clear(Instance frozen, int j, string? plannedOn)
    {
        var job = jobs[j];
        for (var stage = 0; job.Pin is not null && stage < shop.StageCount; stage++)
        {
            var isFrozen = begun.Contains((j, stage)) || Pinning.FrozenOver(instance, job, stage) is not null;
            if (!isFrozen && Pinning.FrozenOver(frozen, job, stage) is { } machine)
            {
                var held = job with { Pin = job.Pin with { Machine = job.Pin.Machine ?? plannedOn } };
                return shop.LineCount > 1 && Pinning.MachinesOf(frozen, held, stage).Any()
                    && Pinning.FrozenOver(frozen, held, stage) is null
                    ? held
                    : throw Pinning.InThePast(frozen, job, stage, machine, $"jobs[{j}].pin");
            }
        }

        return job;
    }

    /// <summary>The working time between the beginning and the start.</summary>
    private decimal SetupOf(Operation operation)
    {
        var paused = operation.Pauses.Where(each => each.To <= operation.Start).Sum(each => Exact(each.To) - Exact(each.From));
        return Scaling.Unrounded(Exact(operation.Start) - Exact(operation.SetupStart) - paused, FullDecimals);
    }

    /// <summary>A file rounds a third. Pinned at the rounded time, a job would overlap its neighbour.</summary>
    private decimal Exact(decimal then)
    {
        var decimals = then.Scale == RoundedDecimals ? RoundedDecimals : FullDecimals;
        var time = today(Scaling.Unrounded(Math.Clamp(then, -1e20m, 1e20m), FullDecimals));
        var nearest = Math.Abs(time) < ScaledShop.Limit / (decimal)shop.TimeScale
            ? shop.ToTime((long)Math.Round(time * shop.TimeScale))
            : time;
        return Math.Abs(nearest - time) <= (then.Scale > RoundedDecimals ? 1e-12m : 1e-9m)
            ? nearest
            : Scaling.Unrounded(time, decimals);
    }

    /// <summary>A complaint about a pin that the user never wrote needs to say where it came from.</summary>
    private static Instance Checked(Instance frozen)
    {
        try
        {
            return new Problem(frozen).Instance;
        }
        catch (InputException fault)
        {
            throw new InputException(
                $"{fault.Message} Freezing pins all that has begun: keep those jobs as they were, or freeze less.",
                fault);
        }
    }

    private static Dictionary<(string Job, string? Machine), decimal?> Speeds(Result result)
    {
        var entry = result.Front.ElementAtOrDefault(result.Recommended);
        var speeds = new Dictionary<(string, string?), decimal?>();
        foreach (var (m, (machine, row)) in Replanning.MachineIds(result).Zip(entry?.Speeds ?? []).Index())
        {
            foreach (var (job, speed) in entry!.Sequences[Math.Min(m, entry.Sequences.Count - 1)].Zip(row))
            {
                speeds[(job, machine)] = speed;
            }
        }

        return speeds;
    }
}
