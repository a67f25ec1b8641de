namespace OrleansSched.Tests;

/// <summary>Gives a random instance deadlines, pins and frozen work that one of its schedules keeps.</summary>
internal sealed class WitnessedRules(Problem problem, Schedule witness, GraphShopDraw draw)
{
    private readonly ScaledShop shop = problem.Shop;
    private readonly ScheduledOperation[] timed = Timeline.Of(problem.Shop, witness).Operations.ToArray();

    public Instance Instance()
    {
        long[] frozenUntil = [.. shop.Machines.Select((_, m) => FrozenUntil(m))];
        var byOperation = timed.OrderBy(each => shop.OperationOf(each)).ToLookup(each => each.Job);
        return problem.Instance with
        {
            Machines =
                [.. problem.Instance.Machines.Select((each, m) => each with { FrozenUntil = shop.ToTime(frozenUntil[m]) })],
            Jobs = [.. problem.Instance.Jobs.Select((job, j) => Constrained(job, [.. byOperation[j]], frozenUntil))],
        };
    }

    /// <summary>The end of one of the machine's first operations, so that no block lies across it.</summary>
    private long FrozenUntil(int m) =>
        draw.Has(Ingredients.FrozenTime) && draw.Sometimes(0.6)
            ? timed.Where(each => each.Machine == m).Take(draw.Random.Next(1, 3)).Select(each => each.End)
                .Append(shop.Machines[m].FrozenUntil).Max()
            : shop.Machines[m].FrozenUntil;

    private Job Constrained(Job job, ScheduledOperation[] route, long[] frozenUntil)
    {
        if (draw.Has(Ingredients.Deadlines) && draw.Sometimes())
        {
            job = job with { Deadline = Math.Ceiling(shop.ToTime(route[^1].End)) + draw.Time(0, 4) };
        }

        var pins = Array.ConvertAll(route, each => PinOf(each, frozenUntil[each.Machine]));
        if (pins.All(pin => pin is null))
        {
            return job;
        }

        if (job.Steps is null)
        {
            return job with { Pin = shop.IsPermutation ? ForAllStages(pins) : pins[0] };
        }

        var isOnJob = draw.Sometimes(0.3);
        return job with
        {
            Pin = isOnJob ? pins[0] : null,
            Steps = [.. job.Steps.Select((step, s) => s == 0 && isOnJob ? step : step with { Pin = pins[s] })],
        };
    }

    private static Pin ForAllStages(Pin?[] pins)
    {
        return new() { Starts = Each(pin => pin?.Start), Speeds = Each(pin => pin?.Speed), Setups = Each(pin => pin?.Setup) };

        decimal?[]? Each(Func<Pin?, decimal?> part) => pins.Any(pin => part(pin) is not null) ? [.. pins.Select(part)] : null;
    }

    private Pin? PinOf(ScheduledOperation operation, long frozenUntil)
    {
        var machine = problem.Instance.Machines[operation.Machine];
        var start = shop.ToTime(operation.Start);
        var whole = new Pin(machine.Id, start) { Speed = machine.Speeds?[operation.Level] };
        if (operation.Begin < frozenUntil)
        {
            var keepsSetup = !operation.IsPaused && draw.Sometimes(0.3);
            return whole with { Setup = keepsSetup ? shop.ToTime(operation.Start - operation.Begin) : null };
        }

        return !draw.Has(Ingredients.Pins) ? null : draw.Random.Next(10) switch
        {
            0 => new(Start: start),
            1 => new(machine.Id),
            2 => whole with { Start = null },
            3 => whole,
            _ => null,
        };
    }
}
