namespace OrleansSched.Model;

/// <summary>Finds the coarsest tick in which every time of an instance is whole, durations at every speed included.</summary>
internal static class TimeGrid
{
    public static long TicksPerUnit(Instance instance)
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
            var step = instance.Jobs.Aggregate(0L, (gcd, job) => Scaling.Gcd(gcd, Scaling.Units(job.Processing[m] ?? 0, scale)));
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
        instance.Jobs.SelectMany(job => job.Processing.Values.Append(job.Release).Append(job.Due))
            .Concat(instance.Jobs.SelectMany(job => job.Pin is { } pin ? pin.Starts ?? [pin.Start] : []))
            .Concat(instance.Machines.SelectMany(machine => Times(machine, instance.Clock)))
            .Concat(instance.Tariff?.Prices.Select(step => (decimal?)step.From) ?? [])
            .Concat(instance.Machines.Select(machine => instance.Waiting ? machine.Shutdown?.Time : null))
            .Append(instance.Tariff?.Period)
            .Select(time => time ?? 0);

    private static IEnumerable<decimal?> Times(Machine machine, PlanClock? clock) =>
    [
        machine.Breaks?.After,
        machine.Breaks?.Length,
        .. machine.InitialSetup ?? [],
        machine.FrozenUntil,
        .. Calendar.OneOffPeriods(machine, clock).SelectMany(period => new[] { period.From, period.To }),
    ];
}
