namespace OrleansSched.Model.Sheets;

/// <summary>A small made-up shop that uses every sheet, with a line above each table that says how to fill it in.</summary>
internal static class Template
{
    private static readonly ColumnAliases[] EmptyColumns =
        [.. Columns.OfJobs.Except([Columns.Power, Columns.PinnedSpeed, Columns.PinnedSetup]), Columns.Machine, Columns.To];

    private static readonly Dictionary<string, string[]> Hints = new()
    {
        [SheetNames.Jobs.Title] =
        [
            "A row for each job. Replace the made-up rows. Only job and a processing time are needed.",
            "Give one time for all machines, or one for each. A dash bars a machine. "
            + "A due date without a time is the end of that day.",
        ],
        [SheetNames.Machines.Title] =
            ["A row for each machine. Power is in kW, and is needed only to minimise energy or its cost."],
        [SheetNames.Changeovers.Title] =
        [
            "The time to change from the family on the left to the one above. Delete the sheet if there are no changeovers.",
            "For a machine with times of its own, add a copy of the sheet named like Changeovers M2.",
        ],
        [SheetNames.Shifts.Title] =
            ["The working hours of each week, for all machines unless a row names one. No rows means all hours."],
        [SheetNames.Holidays.Title] = ["Whole days without work, for all machines unless a row names one."],
        [SheetNames.Downtime.Title] = ["Other periods without work, such as maintenance."],
        [SheetNames.Tariff.Title] = ["The price of a kWh from each time of day on."],
        [SheetNames.Settings.Title] = [$"The objectives are: {string.Join(", ", Enum.GetValues<Objective>().Select(Names.Of))}."],
    };

    /// <summary>A list of jobs for one machine, which needs no other sheet.</summary>
    public static Page JobsAlone => new(
        SheetNames.Jobs.Title,
        [.. new[] { Columns.Job, Columns.Processing, Columns.Release, Columns.Due, Columns.Weight }.Select(aliases => aliases.Title)],
        [["A-1", 4m, 0m, 8m, 1m], ["A-2", 3m, 0m, 4m, 3m], ["A-3", 1.5m, 2m, 6m, 1m]]);

    public static List<Page> Pages() =>
    [
        .. new InstancePages(Shop()) { Kept = [.. EmptyColumns.Select(column => column.Title)] }.All()
            .Select(page => page with { Titles = [page.Name, .. Hints[page.Name]] }),
    ];

    private static Instance Shop()
    {
        var clock = new PlanClock(new DateTime(2027, 3, 1, 6, 0, 0), TimeUnit.Minutes, "Europe/Berlin");
        decimal EndOfMarch(int day) => clock.EndOf(new DateOnly(2027, 3, day));
        var machine = new Machine
        {
            Id = "M1",
            Setup = new SetupTable(2, [0, 20, 45, 0]),
            InitialSetup = [10, 10],
            Power = new MachinePower { Processing = 12m, Setup = 6, Idle = 2 },
            Shifts =
                [.. Enumerable.Range(1, 5).Select(day => new Shift((DayOfWeek)day, new TimeOnly(6, 0), new TimeOnly(14, 0)))],
            Holidays = [new DateOnly(2027, 3, 26)],
        };
        return new Instance
        {
            Name = "my shop",
            Shop = ShopKind.Parallel,
            Objectives = [Objective.WeightedTardiness, Objective.TotalSetupTime],
            Families = ["white", "black"],
            Clock = clock,
            Tariff = Tariff.ByClock(new ClockPrice(new TimeOnly(7, 0), 0.28m), new ClockPrice(new TimeOnly(20, 0), 0.16m)),
            Machines = [machine, machine with { Id = "M2", Unavailable = [new Period(1440, 1560)] }],
            Jobs =
            [
                new Job { Id = "A-1", Family = "white", Processing = new(value: 240), Due = EndOfMarch(1) },
                new Job { Id = "A-2", Family = "black", Processing = new(each: [180, 150]), Due = EndOfMarch(1), Weight = 3 },
                new() { Id = "A-3", Family = "white", Processing = new(each: [600, null]), Due = EndOfMarch(2), CanPause = true },
                new Job { Id = "A-4", Family = "black", Processing = new(value: 90), Release = 1440, Due = EndOfMarch(3) },
            ],
        };
    }
}
