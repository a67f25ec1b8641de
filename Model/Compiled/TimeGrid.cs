namespace OrleansSched.Model;

/// <summary>Finds the coarsest tick in which every time of an instance is whole, durations at every speed included.</summary>
internal static class TimeGrid
{
    public static long TicksPerUnit(Instance instance, OperationTable operations)
    {
        var scale = Scaling.Common(Times(instance));
        foreach (var machine in instance.Machines)
        {
            scale = Scaling.Lcm(scale, machine.Setup?.Denominator ?? 1);
        }

        if (WallClock.IsNeededBy(instance) && instance.Clock is { UnitSeconds: var unit } clock)
        {
            scale = Scaling.Lcm(scale, unit / WallClock.Spans(instance, clock).Aggregate((long)unit, Scaling.Gcd));
        }

        long finer = 1;
        foreach (var (m, machine) in instance.Machines.Index().Where(entry => entry.Item.Speeds is not null))
        {
            // Every processing time is a multiple of `step`, so all durations are whole once step / speed is.
            var step = operations.CandidatesOf(m)
                .Select(operation => Scaling.Units(operations.Spec(operation).Processing(m) ?? 0, scale))
                .Aggregate(0L, Scaling.Gcd);
            foreach (var speed in machine.Speeds!)
            {
                var numerator = (long)Scaling.Fraction(speed).Numerator;
                finer = Scaling.Lcm(finer, numerator / Scaling.Gcd(numerator, step));
            }
        }

        return checked(scale * finer);
    }

    /// <summary>A shutdown's time counts only with waiting, where a job may be held back just long enough for it.</summary>
    private static IEnumerable<decimal> Times(Instance instance) =>
        instance.Jobs.SelectMany(job => job.Processing.Values.Concat(Times(job)))
            .Concat(instance.CalendarOwners.SelectMany(machine => Times(machine, instance.Clock)))
            .Concat(instance.Tariff?.Prices.Select(step => (decimal?)step.From) ?? [])
            .Concat(instance.Machines.Select(machine => instance.Waiting ? machine.Shutdown?.Time : null))
            .Append(instance.Tariff?.Period)
            .Select(time => time ?? 0);

    private static IEnumerable<decimal?> Times(Job job) =>
    [
        job.Release,
        job.Due,
        job.Deadline,
        job.Setup,
        .. Times(job.Pin),
        .. (job.Steps ?? []).SelectMany(step =>
            step.Processing.Values.Select(time => (decimal?)time).Concat([step.Lag, step.Setup, .. Times(step.Pin)])),
    ];

    private static IEnumerable<decimal?> Times(Pin? pin) =>
        pin is null ? [] : [.. pin.Starts ?? [pin.Start], .. pin.Setups ?? [pin.Setup]];

    private static IEnumerable<decimal?> Times(Machine machine, PlanClock? clock) =>
    [
        machine.Breaks?.After,
        machine.Breaks?.Length,
        .. machine.InitialSetup ?? [],
        machine.FrozenUntil,
        .. Calendar.OneOffPeriods(machine, clock).SelectMany(period => new[] { period.From, period.To }),
    ];
}
