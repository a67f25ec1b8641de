namespace OrleansSched.Model;

/// <summary>A tariff in ticks and whole units of price.</summary>
internal sealed class PriceCurve
{
    private readonly long[] froms;
    private readonly long[] prices;
    private readonly long[] areas;
    private readonly long periodArea;

    /// <summary>For prices by the clock: the steps are in wall time, and each era adds this to their integral.</summary>
    private readonly long[] eraAreas = [0];
    private readonly WallClock? wall;

    internal PriceCurve(Tariff tariff, WallClock? wall, long timeScale)
    {
        this.wall = tariff.ClockPrices.Count > 0 ? wall : null;
        var steps = this.wall is null
            ? tariff.Prices.Select(step => (From: Scaling.Units(step.From, timeScale), step.Price)).ToList()
            : AWeekOf(tariff.ClockPrices, this.wall);
        steps.RemoveRange(0, steps.FindLastIndex(step => step.From <= 0));
        Scale = Scaling.Common(steps.Select(step => step.Price));
        froms = [.. steps.Select(step => Math.Max(0, step.From))];
        prices = [.. steps.Select(step => Scaling.Units(step.Price, Scale))];
        areas = new long[froms.Length];
        for (var i = 1; i < areas.Length; i++)
        {
            areas[i] = checked(areas[i - 1] + ((froms[i] - froms[i - 1]) * prices[i - 1]));
        }

        Period = this.wall?.Week ?? Scaling.Units(tariff.Period ?? 0, timeScale);
        periodArea = Period == 0 ? 0 : checked(areas[^1] + ((Period - froms[^1]) * prices[^1]));
        Array.Resize(ref eraAreas, this.wall?.EraCount ?? 1);
        for (var era = 1; era < eraAreas.Length; era++)
        {
            // Whole weeks cancel out, and would overflow in the far future.
            var before = wall!.Begin(era) + wall.Lead(era - 1);
            var after = wall.Begin(era) + wall.Lead(era);
            var weeks = Math.Min(before, after) / Period * Period;
            eraAreas[era] = checked(eraAreas[era - 1] + StepArea(before - weeks) - StepArea(after - weeks));
        }
    }

    /// <summary>The whole units in one unit of the instance's price.</summary>
    public long Scale { get; }

    /// <summary>The ticks after which the prices repeat, but for clock changes; 0 if they do not.</summary>
    public long Period { get; }

    /// <summary>The steps of the first period, in time order.</summary>
    public IEnumerable<(long From, long Price)> Steps => froms.Zip(prices);

    /// <summary>The lowest price.</summary>
    public long Lowest => prices.Min();

    /// <summary>The highest price.</summary>
    public long Highest => prices.Max();

    /// <summary>Whether clock changes move the steps, so that <see cref="Period"/> holds only between two of them.</summary>
    internal bool FollowsClock => wall?.EraCount > 1;

    /// <summary>The price that holds from this tick to the next.</summary>
    public long At(long time)
    {
        time += wall?.Lead(wall.EraOf(time)) ?? 0;
        return prices[Step(Period == 0 ? time : time % Period)];
    }

    /// <summary>The integral of the price from time 0.</summary>
    public long AreaUpTo(long time) =>
        wall?.EraOf(time) is > 0 and int era ? checked(eraAreas[era] + StepArea(time + wall.Lead(era))) : StepArea(time);

    /// <summary>Every step that begins after one time, up to and including another.</summary>
    internal IEnumerable<(long From, long Price)> Changes(long after, long upTo)
    {
        for (var time = NextChange(after); time <= upTo && time != long.MaxValue; time = NextChange(time))
        {
            yield return (time, At(time));
        }
    }

    /// <summary>The steps of the plan's first week in wall time, after the last of the week before.</summary>
    private static List<(long From, decimal Price)> AWeekOf(IReadOnlyList<ClockPrice> prices, WallClock wall)
    {
        var steps = prices.SelectMany(step => step.Days.Select(day => (From: wall.Next(day, step.From), step.Price))).Order()
            .ToList();
        return [(steps[^1].From - wall.Week, steps[^1].Price), .. steps];
    }

    private long NextChange(long time)
    {
        var era = wall?.EraOf(time) ?? 0;
        var within = Period == 0 ? time : (time + (wall?.Lead(era) ?? 0)) % Period;
        var next = Step(within) + 1;
        var change = next < froms.Length ? time + froms[next] - within : Period > 0 ? time + Period - within : long.MaxValue;
        return Math.Min(change, wall?.Begin(era + 1) ?? long.MaxValue);
    }

    private long StepArea(long time)
    {
        var (periods, within) = Period == 0 ? (0, time) : Math.DivRem(time, Period);
        var step = Step(within);
        return checked((periods * periodArea) + areas[step] + ((within - froms[step]) * prices[step]));
    }

    private int Step(long time) => WallClock.LastUpTo(froms, time);
}
