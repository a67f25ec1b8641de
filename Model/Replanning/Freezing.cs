namespace OrleansSched.Model;

/// <summary>Pins the part of a plan that has begun.</summary>
internal static class Freezing
{
    /// <summary>The decimals of a time in a result file.</summary>
    private const int FileDecimals = 9;

    public static Instance Apply(ScaledShop shop, Result result, decimal before)
    {
        var (instance, today, speeds) = (shop.Instance, Replanning.Today(shop.Instance, result), Speeds(result));
        var jobs = instance.Jobs.ToDictionary(job => job.Id);
        var machines = instance.Machines.Select(machine => machine.Id).ToList();
        decimal[] until = [.. instance.Machines.Select(machine => Math.Max(machine.FrozenUntil, before))];
        foreach (var operation in result.Schedule.Where(each => jobs.ContainsKey(each.Job) && Exact(each.SetupStart) < before))
        {
            var (job, m) = (jobs[operation.Job], machines.IndexOf(operation.Machine));
            if (m < 0 || Exact(operation.SetupStart) < 0)
            {
                throw new InputException(m < 0
                    ? $"job \"{job.Id}\" has begun on \"{operation.Machine}\", which the instance no longer has. "
                        + "Put the machine back, or remove the job."
                    : $"job \"{job.Id}\" began before the plan's start. Keep the earlier clock.start, or remove the job.");
            }

            var start = Exact(operation.Start);
            var speed = instance.Machines[m].Speeds is null ? null : speeds.GetValueOrDefault((job.Id, machines[m]));
            var pin = shop.IsFlow
                ? AtStage(job.Pin ?? new(), m, machines.Count, start, speed)
                : new(machines[m], start) { Speed = speed };

            // A start whose setup has begun lies within the frozen time too, so that nothing slips in before it.
            until[m] = Math.Max(until[m], start < before || job.Processing[m] is not > 0 ? start : start + shop.ToTime(1));
            jobs[job.Id] = job with { Pin = pin };
        }

        return Checked(instance with
        {
            Jobs = [.. instance.Jobs.Select(job => jobs[job.Id])],
            Machines = [.. instance.Machines.Select((machine, m) => machine with { FrozenUntil = until[m] })],
        });

        // A file rounds a third. Pinned at the rounded time, a job would overlap its neighbour.
        decimal Exact(decimal then)
        {
            var time = today(Math.Clamp(then, -1e20m, 1e20m));
            var nearest = Math.Abs(time) < ScaledShop.Limit / (decimal)shop.TimeScale
                ? shop.ToTime((long)Math.Round(time * shop.TimeScale))
                : time;
            return Math.Abs(nearest - time) <= 1e-9m ? nearest : Scaling.Unrounded(time, FileDecimals);
        }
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

    private static Pin AtStage(Pin pin, int stage, int stages, decimal start, decimal? speed)
    {
        var all = Enumerable.Range(0, stages);
        decimal?[] speeds = [.. all.Select(s => s == stage ? speed : pin.SpeedAt(s))];
        return new Pin
        {
            Starts = [.. all.Select(s => s == stage ? start : pin.StartAt(s))],
            Speeds = speeds.Any(each => each is not null) ? speeds : null,
        };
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
