namespace OrleansSched.Model.Sheets;

/// <summary>Small made-up shops, with routes and without, with a line above each table that says how to fill it in.</summary>
internal static class Template
{
    private static readonly PlanClock Clock = new(new DateTime(2027, 3, 1, 6, 0, 0), TimeUnit.Minutes, "Europe/Berlin");

    private static readonly Shift[] EarlyShift =
        [.. Enumerable.Range(1, 5).Select(day => new Shift((DayOfWeek)day, new TimeOnly(6, 0), new TimeOnly(14, 0)))];

    private static readonly ColumnAliases[] RareColumns = [Columns.Power, Columns.PinnedSpeed, Columns.PinnedSetup];

    private static readonly Dictionary<string, string[]> RoutedHints = new()
    {
        [SheetNames.Jobs.Title] =
        [
            "A row for each job. Replace the made-up rows. Only job is needed: its machines and times are in the sheet Steps.",
            "A plan may miss a due date, but never a hard deadline. After lists the jobs to complete first, like A-1; A-2.",
        ],
        [$"{SheetNames.Changeovers.Title} 1"] =
        [
            "The time to change from the family on the left to the one above. An X forbids a changeover.",
            "It holds for the machines that name this sheet in their column changeovers.",
        ],
    };

    private static readonly Dictionary<string, string[]> Hints = new()
    {
        [SheetNames.Jobs.Title] =
        [
            "A row for each job. Replace the made-up rows. Only job and a processing time are needed.",
            "Give one time for all machines, or one for each. A dash bars a machine. "
            + "A due date without a time is the end of that day.",
        ],
        [SheetNames.Steps.Title] =
        [
            "For the shop \"job\" in Settings: a row for each step of each job, numbered in order. Jobs then has no times.",
            "Machine is a machine, a list like M1; M2, or a work centre from Machines. Lag is a wait after the step.",
            "For another time on another machine, repeat the job and the step in a row with yes under alternative.",
        ],
        [SheetNames.Resources.Title] =
        [
            "What machines share, such as setters or tools, and how many there are. Shifts can give them hours of their own.",
            "Jobs, steps and machines name them under needs, like Fixture; 2 x Operator, or under setup needs.",
        ],
        [SheetNames.Machines.Title] =
            ["A row for each machine. Power is in kW, and is needed only to minimise energy or its cost."],
        [SheetNames.Changeovers.Title] =
        [
            "The time to change from the family on the left to the one above. Delete the sheet if there are no changeovers.",
            "For a machine with times of its own, add a copy of the sheet named like Changeovers M2. An X forbids a changeover.",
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
        [.. new[] { Columns.Job, Columns.Processing, Columns.Release, Columns.Due, Columns.Weight }.Select(one => one.Title)],
        [["A-1", 4m, 0m, 8m, 1m], ["A-2", 3m, 0m, 4m, 3m], ["A-3", 1.5m, 2m, 6m, 1m]]);

    /// <summary>A list of steps, which needs no other sheet.</summary>
    public static Page StepsAlone => new(
        SheetNames.Steps.Title,
        [.. new[] { Columns.Job, Columns.Step, Columns.Machine, Columns.Processing, Columns.Due }.Select(column => column.Title)],
        [
            ["A-1", 10m, "Saw", 1m, 8m],
            ["A-1", 20m, "Lathe 1; Lathe 2", 4m, 8m],
            ["A-2", 10m, "Lathe 1", 3m, 6m],
            ["A-2", 20m, "Saw", 1.5m, 6m],
        ]);

    public static List<Page> Pages(bool hasRoutes)
    {
        ColumnAliases[] owners = hasRoutes ? [Columns.Machine, Columns.Resource] : [Columns.Machine];
        var pages = new InstancePages(hasRoutes ? RoutedShop() : Shop())
        {
            Kept =
            {
                [SheetNames.Jobs] = [.. Columns.OfJobs.Except(RareColumns).Except(hasRoutes ? [Columns.Processing] : [])],
                [SheetNames.Steps] = [.. Columns.OfSteps.Except(RareColumns).Except([Columns.Sequence])],
                [SheetNames.Machines] = [Columns.Needs, Columns.SetupNeeds],
                [SheetNames.Resources] = [Columns.Resource, Columns.Units],
                [SheetNames.Shifts] = owners,
                [SheetNames.Holidays] = [Columns.To, .. owners],
                [SheetNames.Downtime] = owners,
            },
        };
        return pages.All().ConvertAll(page => page with
        {
            Titles = [page.Name, .. (hasRoutes ? RoutedHints.GetValueOrDefault(page.Name) : null) ?? Hints[page.Name]],
        });
    }

    private static decimal EndOfMarch(int day) => Clock.EndOf(new DateOnly(2027, 3, day));

    private static RouteStep Step(string id, params (string Machine, decimal Time)[] times) =>
        new() { Id = id, Processing = times.ToDictionary() };

    private static Instance RoutedShop()
    {
        var shop = Shop();
        var plain = shop.Machines[0] with { Setup = null, InitialSetup = null };
        var setter = new ResourceNeed("Setter", During: HeldDuring.Setup);
        var lathes = shop.Machines.Select(machine => machine with { WorkCentres = ["Turning"], Needs = [setter] });
        return shop with
        {
            Shop = ShopKind.Job,
            Machines = [plain with { Id = "Saw" }, .. lathes, plain with { Id = "Bench" }],
            Resources = [new SharedResource { Id = "Setter", Shifts = EarlyShift }],
            Jobs =
            [
                new Job
                {
                    Id = "A-1",
                    Family = "white",
                    Due = EndOfMarch(1),
                    Steps = [Step("10", ("Saw", 30)), Step("20", ("M1", 120), ("M2", 120)) with { Lag = 60 }],
                },
                new Job
                {
                    Id = "A-2",
                    Family = "black",
                    Due = EndOfMarch(1),
                    Weight = 3,
                    Steps = [Step("10", ("Saw", 45)) with { Setup = 10 }, Step("20", ("M1", 180), ("M2", 150))],
                },
                new Job
                {
                    Id = "A-3",
                    Family = "white",
                    Due = EndOfMarch(2),
                    Deadline = EndOfMarch(3),
                    After = ["A-1", "A-2"],
                    Steps = [Step("10", ("Bench", 540)) with { CanPause = true }],
                },
            ],
        };
    }

    private static Instance Shop()
    {
        var machine = new Machine
        {
            Id = "M1",
            Setup = new SetupTable(2, [0, 20, 45, 0]),
            InitialSetup = [10, 10],
            Power = new MachinePower { Processing = 12m, Setup = 6, Idle = 2 },
            Shifts = EarlyShift,
            Holidays = [new DateOnly(2027, 3, 26)],
        };
        return new Instance
        {
            Name = "my shop",
            Shop = ShopKind.Parallel,
            Objectives = [Objective.WeightedTardiness, Objective.TotalSetupTime],
            Families = ["white", "black"],
            Clock = Clock,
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
