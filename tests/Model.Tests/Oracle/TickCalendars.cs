namespace OrleansSched.Tests;

/// <summary>
/// Says of one tick at a time whether a machine or a resource is open, and what energy costs, with the system's own time zones.
/// A clock's unit must be hours, and no closed period may be empty.
/// </summary>
internal sealed class TickCalendars(Instance instance, long ticksPerUnit)
{
    private readonly TimeZoneInfo zone = TimeZoneInfo.FindSystemTimeZoneById(instance.Clock?.TimeZone ?? "UTC");

    /// <summary>For each half hour: what the wall clock shows, and the latest that it has shown.</summary>
    private readonly List<(DateTime Shown, DateTime Reached)> walls = [];
    private readonly Dictionary<object, List<bool>> known = new(ReferenceEqualityComparer.Instance);

    public bool IsOpen(Machine machine, long tick) =>
        Remembered(machine, tick, each => !Closures(machine, each).Any());

    public bool IsOpen(SharedResource resource, long tick) =>
        Remembered(resource, tick, each => !Closures(resource.Unavailable, resource.Shifts, resource.Holidays, each).Any());

    /// <summary>Whether a block of no length may lie at a moment: anywhere but inside one closed period.</summary>
    public bool Admits(Machine machine, long moment) =>
        moment == 0 || !Closures(machine, moment - 1).Intersect(Closures(machine, moment)).Any();

    public decimal Price(long tick)
    {
        var tariff = instance.Tariff!;
        if (tariff.ClockPrices.Count == 0)
        {
            return tariff.Prices.Last(step => step.From < (Middle(tick) % tariff.Period ?? Middle(tick))).Price;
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

    private static bool Covers(Shift shift, DateTime day, DateTime wall) => day.DayOfWeek == shift.Day
        && day + shift.From.ToTimeSpan() <= wall
        && wall < day.AddDays(shift.To <= shift.From ? 1 : 0) + shift.To.ToTimeSpan();

    private bool Remembered(object owner, long tick, Func<long, bool> isOpen)
    {
        known.TryAdd(owner, []);
        var ticks = known[owner];
        while (ticks.Count <= tick)
        {
            ticks.Add(isOpen(ticks.Count));
        }

        return ticks[(int)tick];
    }

    private IEnumerable<object> Closures(Machine machine, long tick)
    {
        var isBreak = machine.Breaks is var (after, length) && Middle(tick) % (after + length) > after;
        return Closures(machine.Unavailable, machine.Shifts, machine.Holidays, tick).Concat(isBreak ? ["break"] : []);
    }

    /// <summary>The closed periods that cover a tick.</summary>
    private IEnumerable<object> Closures(
        IReadOnlyList<Period> unavailable, IReadOnlyList<Shift>? shifts, IReadOnlyList<DateOnly> holidays, long tick)
    {
        var periods = unavailable.Where(period => period.From < Middle(tick) && Middle(tick) < period.To).Cast<object>();
        if (instance.Clock is null)
        {
            return periods;
        }

        var wall = Wall(tick).Reached;
        var works = shifts?.Any(shift => Covers(shift, wall.Date, wall) || Covers(shift, wall.Date.AddDays(-1), wall)) ?? true;
        return periods.Concat(holidays.Where(day => day == DateOnly.FromDateTime(wall)).Cast<object>())
            .Concat(works ? [] : ["rest"]);
    }

    private decimal Middle(long tick) => (tick + 0.5m) / ticksPerUnit;

    private (DateTime Shown, DateTime Reached) Wall(long tick)
    {
        while (walls.Count <= 2 * tick / ticksPerUnit)
        {
            var origin = TimeZoneInfo.ConvertTimeToUtc(instance.Clock!.Start, zone);
            var shown = TimeZoneInfo.ConvertTimeFromUtc(origin.AddMinutes(30 * walls.Count), zone);
            walls.Add((shown, walls.Count > 0 && walls[^1].Reached > shown ? walls[^1].Reached : shown));
        }

        return walls[(int)(2 * tick / ticksPerUnit)];
    }
}
