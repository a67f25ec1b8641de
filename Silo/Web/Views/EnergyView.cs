using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>
/// A schedule's energy by use and over time. <c>Power</c> and <c>Prices</c> are steps, each a time and the value from then on.
/// A restart takes energy but no time, so it is no part of the power: <c>Surges</c> has the time and the energy of each.
/// </summary>
internal sealed record EnergyView(
    double Processing,
    double Setup,
    double Idle,
    double Restarts,
    IReadOnlyList<double[]> Power,
    IReadOnlyList<double[]> Surges,
    IReadOnlyList<double[]> Prices)
{
    /// <summary>More steps than this could not be told apart in a chart, so such a tariff is left out.</summary>
    private const int MostPriceSteps = 5000;

    private const int SecondsPerHour = 3600;

    public static EnergyView Of(ScaledShop shop, ScheduledOperation[] operations, long end, bool hasTariff)
    {
        var model = shop.Energy;
        var used = new long[Enum.GetValues<Activity>().Length];
        var changes = new Dictionary<long, long>();
        var surges = new List<(long Time, long Energy)>();
        foreach (var operation in operations)
        {
            var machine = model.Machines[operation.Machine];
            foreach (var (activity, from, to) in Stretch.Of(shop, operation))
            {
                if (activity == Activity.Gap && machine.ShutsDown(to - from))
                {
                    surges.Add((to, machine.ShutdownEnergy));
                    continue;
                }

                var power = activity switch
                {
                    Activity.Processing => machine.Processing(operation.Candidate, operation.Level),
                    Activity.Setup => machine.Setup,
                    _ => machine.Idle,
                };
                used[(int)activity] += power * (to - from);
                changes[from] = changes.GetValueOrDefault(from) + power;
                changes[to] = changes.GetValueOrDefault(to) - power;
            }
        }

        // A power is an energy for each tick. With a clock it is shown for each hour, which makes it kW.
        var ticksPerPowerUnit = (double)shop.TimeScale * SecondsPerHour / (shop.Instance.Clock?.UnitSeconds ?? SecondsPerHour);
        var curve = new List<double[]>();
        var level = 0L;
        foreach (var (time, change) in changes.Where(step => step.Value != 0).OrderBy(step => step.Key))
        {
            level += change;
            curve.Add([shop.Shown(time), Math.Round(level * ticksPerPowerUnit / model.Scale, ViewNumbers.ValueDecimals)]);
        }

        return new(
            Energy(used[(int)Activity.Processing]),
            Energy(used[(int)Activity.Setup]),
            Energy(used[(int)Activity.Gap]),
            Energy(surges.Sum(surge => surge.Energy)),
            curve,
            [.. surges.Order().Select(surge => new[] { shop.Shown(surge.Time), Energy(surge.Energy) })],
            hasTariff ? PriceSteps(shop, end) : []);

        double Energy(long units) => ViewNumbers.Value(units, model.Scale);
    }

    private static double[][] PriceSteps(ScaledShop shop, long end)
    {
        var prices = shop.Energy.Prices;
        double[][] steps =
        [
            .. prices.Changes(0, end).Prepend((From: 0, Price: prices.At(0))).Take(MostPriceSteps + 1)
                .Select(step => new[] { shop.Shown(step.From), ViewNumbers.Value(step.Price, prices.Scale) }),
        ];
        return steps.Length > MostPriceSteps ? [] : steps;
    }
}
