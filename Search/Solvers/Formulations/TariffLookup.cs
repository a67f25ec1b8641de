namespace OrleansSched.Search.Solvers;

/// <summary>A tariff at variable times up to a horizon.</summary>
internal sealed class TariffLookup(IntegerModel model, PriceCurve prices, long horizon)
{
    /// <summary>No model within a size limit has room for more, and listing them must end.</summary>
    private const int MostSteps = 1_000_000;

    /// <summary>
    /// The integral of the price up to a time, and the price then. The time is split into whole periods and a phase.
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
        var phase = model.Number($"phase_{name}", period - 1);
        var area = model.Number($"area_{name}", prices.AreaUpTo(horizon));
        var inPeriod = area - (prices.AreaUpTo(period) * periods);
        model.Require(time.Is((period * periods) + phase));
        PriceStep[] all = [.. steps.Select((step, s) =>
            new PriceStep(step.From, (s + 1 < steps.Count ? steps[s + 1].From : period) - 1, step.Price, isIn[s]))];
        if (model.IsLinear)
        {
            SplitOverSteps(name, all, phase, inPeriod);
        }
        else
        {
            FollowChosenStep(all, phase, inPeriod);
        }

        return (area, Linear.Sum(all.Select(step => step.Price * step.IsChosen)));
    }

    /// <summary>The multiple-choice model of a piecewise linear function, which needs no big M.</summary>
    private void SplitOverSteps(string name, PriceStep[] steps, Linear phase, Linear area)
    {
        List<Linear> phases = [];
        List<Linear> areas = [];
        foreach (var (s, (from, last, price, isChosen)) in steps.Index())
        {
            var rest = model.Number($"rest_{name}_{s + 1}", last - from);
            model.Require(rest <= (last - from) * isChosen);
            phases.Add((from * isChosen) + rest);
            areas.Add((prices.AreaUpTo(from) * isChosen) + (price * rest));
        }

        model.Require(phase.Is(Linear.Sum(phases)));
        model.Require(area.Is(Linear.Sum(areas)));
    }

    /// <summary>Conditional rows, from which CP-SAT has the step and the area without branching once it knows the time.</summary>
    private void FollowChosenStep(PriceStep[] steps, Linear phase, Linear area)
    {
        foreach (var (from, last, price, isChosen) in steps)
        {
            model.Require(phase >= from, isChosen);
            model.Require(phase <= last, isChosen);
            model.Require(area.Is(prices.AreaUpTo(from) + (price * (phase - from))), isChosen);
        }
    }

    /// <summary>A price from one tick of the period to another, both included.</summary>
    private sealed record PriceStep(long From, long Last, long Price, Linear IsChosen);
}
