namespace OrleansSched.Tests;

/// <summary>Lays a clock near a clock change, shifts, holidays, pauses, pins and frozen work over a random instance.</summary>
internal static class RandomRealTime
{
    private static readonly (string Zone, DateTime Start)[] Starts =
    [
        ("Europe/Berlin", new(2027, 3, 27, 14, 0, 0)),
        ("Europe/Berlin", new(2027, 10, 30, 18, 30, 0)),
        ("America/New_York", new(2027, 11, 6, 6, 0, 0)),
        ("Australia/Lord_Howe", new(2027, 4, 3, 12, 0, 0)),
        ("UTC", new(2027, 3, 1, 0, 0, 0)),
    ];

    /// <summary>
    /// A problem whose pins, if it has any, come from one of its schedules. <paramref name="adjust"/> comes first.
    /// </summary>
    public static Problem Problem(
        int seed, int mostJobs, int mostMachines = 4, Func<Instance, Instance>? adjust = null, bool withPins = true)
    {
        var random = new Random(~seed);
        return RandomInstances.Problem(seed, mostJobs, mostMachines, adjust: drawn =>
        {
            var instance = WithClock(adjust?.Invoke(drawn) ?? drawn, random);
            return withPins && random.Next(3) > 0 ? WithPins(new Problem(instance), random) : instance;
        });
    }

    public static PlanClock Clock(Random random)
    {
        var (zone, start) = Starts[random.Next(Starts.Length)];
        return new(start, TimeUnit.Hours, zone);
    }

    public static Tariff Prices(Random random) =>
        Tariff.ByClock(new(Hour(random), 0.3m), new(Hour(random), 0.1m), new(Hour(random), 0.05m, DayOfWeek.Sunday));

    public static Shift[] Shifts(Random random, int least = 1)
    {
        var days = random.GetItems(Enum.GetValues<DayOfWeek>(), random.Next(least, 9));
        return [.. days.Select(day => NewShift(day, Hour(random)))];

        Shift NewShift(DayOfWeek day, TimeOnly from) => new(day, from, from.AddHours(random.Next(6, 25)));
    }

    public static DateOnly[] Holidays(Random random, PlanClock clock) =>
        random.Next(3) == 0 ? [DateOnly.FromDateTime(clock.Start).AddDays(random.Next(-1, 4))] : [];

    /// <summary>Often one that a clock change skips or repeats.</summary>
    private static TimeOnly Hour(Random random) => random.Next(4) == 0 ? new(2, 30) : new(random.Next(24), 0);

    private static Instance WithClock(Instance instance, Random random)
    {
        var clock = Clock(random);
        var hasShifts = random.Next(3) > 0;
        var pausing = random.Next(3) / 2.0;
        var lead = random.Next(4) == 0 ? 12 : 0;
        return instance with
        {
            Clock = clock,
            Tariff = random.Next(2) == 0 ? Prices(random) : instance.Tariff,
            Machines =
            [
                .. instance.Machines.Select(machine => !hasShifts || random.Next(5) == 0 ? machine : machine with
                {
                    Breaks = null,
                    Shifts = Shifts(random),
                    Holidays = Holidays(random, clock),
                }),
            ],
            Jobs =
            [
                .. instance.Jobs.Select(job => job with
                {
                    CanPause = random.NextDouble() < pausing,
                    Release = job.Release - lead,
                    Due = job.Due - lead,
                }),
            ],
        };
    }

    /// <summary>Pins the first setup of a frozen job to nothing, which always fits.</summary>
    private static Job WithoutSetup(Job job) =>
        (job.Pin?.Start ?? job.Pin?.Starts?[0]) is null ? job : job with { Pin = job.Pin! with { Setup = 0 } };

    private static Instance WithPins(Problem problem, Random random)
    {
        Result plan;
        try
        {
            plan = new ResultTranslation(problem)
                .ToResult("test", [problem.Evaluate(RandomInstances.Schedule(problem.LineShop, random))]);
        }
        catch (ScheduleException)
        {
            return problem.Instance;
        }

        var instance = problem.Instance;
        var operations = plan.Schedule.ToLookup(operation => operation.Job);
        if (random.Next(2) == 0)
        {
            instance = Replanning.Freeze(instance, plan, Math.Round(plan.Schedule[random.Next(plan.Schedule.Count)].Start));
            instance = instance with { Jobs = [.. instance.Jobs.Select((job, j) => j % 2 == 0 ? job : WithoutSetup(job))] };
        }

        Pin? Draw(Operation first) => random.Next(8) switch
        {
            0 => new(Start: first.Start),
            1 when !problem.LineShop.IsFlow => new(first.Machine),
            2 when !problem.LineShop.IsFlow => new(first.Machine, first.Start),
            _ => null,
        };
        var jobs = instance.Jobs.Select(job => job with { Pin = job.Pin ?? Draw(operations[job.Id].First()) });
        return instance with { Jobs = [.. jobs] };
    }
}
