namespace OrleansSched.Tests;

/// <summary>
/// Times a schedule by trying one tick after another, with the system's own time zones. It shares no rule with the evaluator, and
/// knows nothing of blocks or closed periods that take no time. The clock's unit must be hours.
/// </summary>
internal sealed class TickByTick(LineShop shop)
{
    private readonly Instance instance = shop.Instance;
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(shop.Instance.Clock!.TimeZone);

    /// <summary>For each half hour: what the wall clock shows, and the latest that it has shown.</summary>
    private readonly List<(DateTime Shown, DateTime Reached)> walls = [];

    /// <summary>
    /// Each block's times, the energy and its cost; null if the schedule misses a pin or has a block that fits nowhere.
    /// </summary>
    public (List<(long Begin, long Start, long End)> Blocks, double Energy, double Cost)? Run(Schedule schedule)
    {
        var (blocks, energy, cost) = (new List<(long, long, long)>(), 0.0, 0.0);
        long[] there = [.. instance.Jobs.Select(job => Ticks(job.Release))];
        foreach (var (m, machine) in instance.Machines.Index())
        {
            var (previous, machineFree) = (ScaledMachine.NoJob, 0L);
            foreach (var (k, j) in schedule.Sequences[shop.IsFlow ? 0 : m].Index())
            {
                var (job, stage) = (instance.Jobs[j], shop.IsFlow ? m : 0);
                var level =
                    job.Pin?.SpeedAt(stage) is { } speed ? machine.Speeds!.ToList().IndexOf(speed) : schedule.Levels?[m][k] ?? 0;
                var setup = (int)shop.Machines[m].Setup(previous, j);
                var duration = (int)Ticks(job.Processing[m]!.Value / (machine.Speeds?[level] ?? 1));
                var pin = job.Pin?.StartAt(stage) is { } start ? Ticks(start) : (long?)null;
                var ready = Math.Max(pin < Ticks(machine.FrozenUntil) ? 0 : Ticks(machine.FrozenUntil), machineFree);
                ready = shop.IsAnticipatory ? ready : Math.Max(ready, there[j]);
                var worked = Work(machine, job, ready, Math.Max(there[j], pin ?? 0), setup, duration);
                if (worked is null || worked[setup] != (pin ?? worked[setup]))
                {
                    return null;
                }

                for (var i = 0; i < worked.Count; i++)
                {
                    Rest(machine, i > 0 ? worked[i - 1] + 1 : k > 0 ? machineFree : worked[0], worked[i]);
                    Use(i < setup ? machine.Power!.Setup : (job.Power?[m] ?? machine.Power!.Processing)[level], worked[i]);
                }

                blocks.Add((worked[0], worked[setup], worked[^1] + 1));
                (previous, machineFree, there[j]) = (j, worked[^1] + 1, worked[^1] + 1);
            }
        }

        return (blocks, energy, cost);

        void Use(decimal power, long tick)
        {
            energy += (double)power / shop.TimeScale;
            cost += (double)(power * Price(tick)) / shop.TimeScale;
        }

        void Rest(Machine machine, long from, long to)
        {
            if (machine.Shutdown is { } off && to - from >= off.Time * shop.TimeScale
                && off.Energy * shop.TimeScale < machine.Power!.Idle * (to - from))
            {
                Use(off.Energy * shop.TimeScale, to);
                return;
            }

            for (var tick = from; tick < to; tick++)
            {
                Use(machine.Power!.Idle, tick);
            }
        }
    }

    public bool IsOpen(Machine machine, long tick)
    {
        var (time, wall) = ((tick + 0.5m) / shop.TimeScale, Wall(tick).Reached);
        return !machine.Unavailable.Any(period => period.From < time && time < period.To)
            && !(machine.Breaks is var (after, length) && time % (after + length) > after)
            && !machine.Holidays.Contains(DateOnly.FromDateTime(wall))
            && (machine.Shifts?.Any(shift =>
                Covers(shift, wall.Date, wall) || Covers(shift, wall.Date.AddDays(-1), wall)) ?? true);

        static bool Covers(Shift shift, DateTime day, DateTime wall) => day.DayOfWeek == shift.Day
            && day + shift.From.ToTimeSpan() <= wall
                && wall < day.AddDays(shift.To <= shift.From ? 1 : 0) + shift.To.ToTimeSpan();
    }

    /// <summary>
    /// The ticks in which a block is worked: the last open ones, as soon as there are enough and they are late enough.
    /// </summary>
    private List<long>? Work(Machine machine, Job job, long ready, long there, int setup, int duration)
    {
        var open = new List<long>();
        for (var tick = ready; tick < Math.Max(ready, there) + ((job.CanPause ? 3000 : 600) * shop.TimeScale); tick++)
        {
            if (IsOpen(machine, tick))
            {
                open.Add(tick);
            }
            else if (!job.CanPause)
            {
                open.Clear();
            }

            if (open.Count >= setup + duration && open[^duration] >= there)
            {
                return open[^(setup + duration)..];
            }
        }

        return null;
    }

    private decimal Price(long tick)
    {
        var (tariff, time) = (instance.Tariff!, (tick + 0.5m) / shop.TimeScale);
        if (tariff.ClockPrices.Count == 0)
        {
            return tariff.Prices.Last(step => step.From < (time % tariff.Period ?? time)).Price;
        }

        for (var wall = Wall(tick).Shown; ; wall = wall.AddMinutes(-30))
        {
            foreach (var step in tariff.ClockPrices)
            {
                if (step.From == TimeOnly.FromDateTime(wall) && (step.Day ?? wall.DayOfWeek) == wall.DayOfWeek)
                {
                    return step.Price;
                }
            }
        }
    }

    private (DateTime Shown, DateTime Reached) Wall(long tick)
    {
        while (walls.Count <= 2 * tick / shop.TimeScale)
        {
            var origin = TimeZoneInfo.ConvertTimeToUtc(instance.Clock!.Start, zone);
            var shown = TimeZoneInfo.ConvertTimeFromUtc(origin.AddMinutes(30 * walls.Count), zone);
            walls.Add((shown, walls.Count > 0 && walls[^1].Reached > shown ? walls[^1].Reached : shown));
        }

        return walls[(int)(2 * tick / shop.TimeScale)];
    }

    private long Ticks(decimal time) => (long)Math.Round(time * shop.TimeScale);
}
