namespace OrleansSched.Model;

/// <summary>Explains why an instance's numbers do not fit exact 64-bit arithmetic.</summary>
internal static class Precision
{
    private const int ReasonableDecimals = 4;

    public static InputException TooFine(Instance instance)
    {
        const string Reason = "exact arithmetic on this instance would exceed 64 bits";
        var numbers = Numbers(instance).Where(number => number.Value is not null)
            .Select(number => (number.Place, Value: number.Value!.Value)).ToList();
        var finest = numbers.MaxBy(number => Scaling.Fraction(number.Value).Denominator);
        var largest = numbers.MaxBy(number => Math.Abs(number.Value));
        var speeds = instance.Machines.SelectMany(machine => machine.Speeds ?? []).Distinct().Count();
        return finest.Value != Math.Round(finest.Value, ReasonableDecimals) && Scaling.Fraction(finest.Value).Denominator > 10_000
            ? InputException.At(
                finest.Place,
                $"{finest.Value} has too many decimals: {Reason}. Round the numbers to {ReasonableDecimals} decimals or fewer.")
            : speeds > 4 && Math.Abs(largest.Value) < 1e9m
            ? InputException.At("machines[].speeds", $"with {speeds} different speeds, {Reason}. Use fewer or rounder speeds.")
            : InputException.At(
                largest.Place, $"with numbers as large as {largest.Value}, {Reason}. Use larger units or fewer decimals.");
    }

    private static IEnumerable<(string Place, decimal? Value)> Numbers(Instance instance) =>
    [
        .. instance.Jobs.SelectMany((job, j) => Numbers($"jobs[{j}]", job)),
        .. instance.Machines.SelectMany((machine, m) => Numbers($"machines[{m}]", machine)),
        .. instance.Resources.SelectMany((resource, r) => Numbers($"resources[{r}]", resource.AsMachine())),
        .. At("tariff", instance.Tariff?.Prices.SelectMany(step => new[] { step.From, step.Price, instance.Tariff.Period ?? 0 })),
        .. At("tariff.prices", instance.Tariff?.ClockPrices.Select(step => step.Price)),
    ];

    private static IEnumerable<(string, decimal?)> Numbers(string place, Job job) =>
    [
        .. job.Processing.Values.Select(time => ($"{place}.processing", time)),
        ($"{place}.release", job.Release),
        ($"{place}.due", job.Due),
        ($"{place}.deadline", job.Deadline),
        ($"{place}.setup", job.Setup),
        .. (job.Steps ?? []).SelectMany((step, s) => Numbers($"{place}.steps[{s}]", step)),
        .. (job.Pin?.Starts ?? [job.Pin?.Start]).Select(start => ($"{place}.pin", start)),
        .. (job.Pin?.Setups ?? [job.Pin?.Setup]).Select(setup => ($"{place}.pin", setup)),
        ($"{place}.weight", job.Weight),
        .. At($"{place}.power", job.Power?.Values.SelectMany(entry => entry?.Values ?? [])),
    ];

    private static IEnumerable<(string, decimal?)> Numbers(string place, RouteStep step) =>
    [
        .. At($"{place}.processing", step.Processing.Values),
        ($"{place}.lag", step.Lag),
        ($"{place}.setup", step.Setup),
        ($"{place}.pin", step.Pin?.Start),
        ($"{place}.pin", step.Pin?.Setup),
        .. At($"{place}.power", step.Power?.Values.SelectMany(entry => entry?.Values ?? [])),
    ];

    private static IEnumerable<(string, decimal?)> Numbers(string place, Machine machine) =>
    [
        .. At($"{place}.setup", machine.Setup is { Size: > 0 } table ? Extremes(table) : null),
        .. At($"{place}.initialSetup", machine.InitialSetup),
        .. At($"{place}.speeds", machine.Speeds),
        .. At($"{place}.power", machine.Power is { } power ? [.. power.Processing.Values, power.Setup, power.Idle] : null),
        .. At($"{place}.shutdown", machine.Shutdown is { } shutdown ? [shutdown.Time, shutdown.Energy] : null),
        .. At($"{place}.breaks", machine.Breaks is { } breaks ? [breaks.After, breaks.Length] : null),
        ($"{place}.frozenUntil", machine.FrozenUntil),
        .. At($"{place}.unavailable", machine.Unavailable.SelectMany(period => new[] { period.From, period.To })),
    ];

    private static IEnumerable<decimal> Extremes(SetupTable table) =>
        new[]
        {
            table.Cells.Max(),
            table.Cells.MinBy(units => Scaling.Gcd(units, table.Denominator)),
        }.Select(units => (decimal)units / table.Denominator);

    private static IEnumerable<(string, decimal?)> At(string place, IEnumerable<decimal>? values) =>
        values?.Select(value => (place, (decimal?)value)) ?? [];
}
