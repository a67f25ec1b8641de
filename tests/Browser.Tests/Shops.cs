namespace OrleansSched.Tests;

/// <summary>Made-up shops that are small enough to time by hand.</summary>
internal static class Shops
{
    public const string Markup = "</script><img src=x onerror=alert(1)>";

    /// <summary>
    /// In the order A, B, C the first two run from 0 to 2 and 2 to 4, and the machine idles until 10: 6 × 5 + 6 × 10 = 90, and
    /// no job is late. In the order C, A, B it never idles: 60, and A and B end at 14 and 16, late by 9 and 10.
    /// </summary>
    public static Instance ThreeJobs { get; } = new()
    {
        Name = "three",
        Shop = ShopKind.Single,
        Objectives = [Objective.TardyJobs, Objective.Energy],
        Machines = [new Machine { Id = "Press", Power = new MachinePower { Processing = 10m, Idle = 5 } }],
        Jobs =
        [
            new Job { Id = "A", Processing = 2m, Due = 5 },
            new Job { Id = "B", Processing = 2m, Due = 6 },
            new Job { Id = "C", Processing = 2m, Release = 10, Due = 20 },
        ],
    };

    /// <summary>With <see cref="Markup"/> wherever a user can write text.</summary>
    public static Instance WithMarkup { get; } = ThreeJobs with
    {
        Name = Markup + "{{data}}",
        Families = [Markup],
        Machines = [ThreeJobs.Machines[0] with { Id = Markup }],
        Jobs = [.. ThreeJobs.Jobs.Select(job => job with { Id = job.Id == "A" ? Markup : job.Id, Family = Markup })],
    };

    /// <summary>
    /// A route with a revisit, an assembly with a deadline, and one setter, timed in <see cref="RoutedPlan"/>. A step and
    /// the resource have <see cref="Markup"/> for names.
    /// </summary>
    public static Instance Routed { get; } = new()
    {
        Name = "routed",
        Shop = ShopKind.Job,
        Objectives = [Objective.Makespan],
        Resources = [new() { Id = Markup, Unavailable = [new(12, 14)] }],
        Machines = [WithSetter("Saw"), WithSetter("Lathe")],
        Jobs =
        [
            new Job
            {
                Id = "Shaft",
                Steps = [Step("10", "Saw", 2) with { Setup = 2, Lag = 2 }, Step(Markup, "Lathe", 3), Step("30", "Saw", 2)],
            },
            new Job { Id = "Pump", After = ["Shaft"], Due = 12, Deadline = 16, Steps = [Step("10", "Lathe", 5)] },
            new Job { Id = "Bar", Due = 4, Steps = [Step("10", "Lathe", 2) with { Setup = 1 }] },
        ],
    };

    /// <summary>
    /// Saw: Shaft is set up 0–2 and runs 2–4, and again 9–11. Lathe: Bar has the setter 2–3 and runs 3–5, Shaft 6–9, Pump 11–16.
    /// </summary>
    public static Schedule RoutedPlan { get; } =
        new([[0, 0], [2, 0, 1]], Starts: [[2, 9], [3, 6, 11]]) { Steps = [[0, 2], [0, 1, 0]] };

    /// <summary>
    /// Ten hours of work from Saturday 27 March 2027 at 18:00, in a shift that ends at 22:00 and begins again at 06:00. That
    /// night the clocks go forward, so the pause lasts 7 hours, and the job ends on Sunday at 12:00.
    /// </summary>
    public static Instance OverAClockChange { get; } = new()
    {
        Shop = ShopKind.Single,
        Objectives = [Objective.Makespan],
        Clock = new(new DateTime(2027, 3, 27, 18, 0, 0), TimeUnit.Minutes, "Europe/Berlin"),
        Tariff = Tariff.ByClock(new ClockPrice(new(6, 0), 0.3m), new ClockPrice(new(20, 0), 0.1m)),
        Machines =
        [
            new Machine
            {
                Id = "Oven",
                Power = new MachinePower { Processing = 30m, Idle = 2 },
                Shifts = [.. Enum.GetValues<DayOfWeek>().Select(day => new Shift(day, new(6, 0), new(22, 0)))],
            },
        ],
        Jobs = [new Job { Id = "Batch", Processing = 600m, CanPause = true }],
    };

    /// <summary>
    /// 90 minutes in, at 03:00, the clocks go back to 02:00. The order A, B ends after 7,220 seconds with B late, and B, A after
    /// 7,240 with no job late.
    /// </summary>
    public static Instance InSeconds { get; } = new()
    {
        Shop = ShopKind.Single,
        Objectives = [Objective.Makespan, Objective.TardyJobs],
        Clock = new(new DateTime(2027, 10, 31, 1, 30, 0), TimeUnit.Seconds, "Europe/Berlin"),
        Machines = [new Machine { Id = "Press" }],
        Jobs =
        [
            new Job { Id = "A", Processing = 5410m, Due = 9000 },
            new Job { Id = "B", Processing = 1810m, Release = 20, Due = 2000 },
        ],
    };

    private static Machine WithSetter(string id) => new() { Id = id, Needs = [new(Markup, 1, HeldDuring.Setup)] };

    private static RouteStep Step(string id, string machine, decimal time) =>
        new() { Id = id, Processing = new Dictionary<string, decimal> { [machine] = time } };
}
