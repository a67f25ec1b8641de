namespace OrleansSched.Search.Solvers;

/// <summary>A tariff at variable times up to a horizon.</summary>
internal sealed class TariffLookup(IntegerModel model, PriceCurve prices, long horizon)
{
    /// <summary>No model within a size limit has room for more, and listing them must end.</summary>
    private const int MostSteps = 1_000_000;

    /// <summary>
    /// The integral of the price up to a time, and the price then. The time is split into periods, a step and a rest.
    /// </summary>
    public (Linear Area, Linear Price) At(string name, Linear time)
    {
        var period = prices.Period > 0 && prices.Period <= horizon && !prices.FollowsClock ? prices.Period : horizon + 1;

        // Steps that a clock change moves are written out, as far as the model has room for them.
        var steps = prices.Changes(0, period - 1).Prepend((From: 0, Price: prices.At(0))).Take(MostSteps + 1).ToList();
        if (steps.Count > MostSteps)
        {
            throw new ModelTooLargeException();
        }

        var periods = model.Number($"periods_{name}", horizon / period, isWhole: true);
        var isIn = model.Choice($"step_{name}", steps.Count, 1);
        List<Linear> times = [period * periods], areas = [prices.AreaUpTo(period) * periods];
        foreach (var (s, (from, price)) in steps.Index())
        {
            var last = (s + 1 < steps.Count ? steps[s + 1].From : period) - 1 - from;
            var rest = model.Number($"rest_{name}_{s + 1}", last);
            model.Require(rest <= last * isIn[s]);
            times.Add((from * isIn[s]) + rest);
            areas.Add((prices.AreaUpTo(from) * isIn[s]) + (price * rest));
        }

        model.Require(time.Is(Linear.Sum(times)));
        return (
            model.Define($"area_{name}", Linear.Sum(areas), prices.AreaUpTo(horizon)),
            Linear.Sum(steps.Select((step, s) => step.Price * isIn[s])));
    }
}
