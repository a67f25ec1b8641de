namespace OrleansSched.Model;

/// <summary>
/// A made-up machining plant, in minutes. Parts pass through some work centres, and the last centre assembles them.
/// </summary>
internal sealed class PlantRecipe
{
    public const int MostSteps = 6;

    private const int LeastSteps = 2;
    private const int MachinesInCentre = 3;
    private const int FamilyCount = 6;
    private const string Setter = "Setter";

    /// <summary>A machine is set up for about a fifth of its time, so setters are busy but no bottleneck.</summary>
    private const int MachinesForEachSetter = 4;

    /// <summary>Every fifth order assembles the two before it.</summary>
    private const int AssemblyEvery = 5, PartsInAssembly = 2;

    /// <summary>
    /// The share of steps after which a part cools or is carried, and of those that return to an earlier centre.
    /// </summary>
    private const double LagShare = 0.2, ReentryShare = 0.1;

    /// <summary>Two shifts on five days.</summary>
    private const int OpeningHour = 6, ClosingHour = 22, WorkingDays = 5;

    /// <summary>The minutes that pass for each working minute.</summary>
    private const double Stretch = 7.0 * 24 / (WorkingDays * (ClosingHour - OpeningHour));

    private static readonly (int Least, int Most) Work = (20, 120), Changeover = (10, 40), Lag = (30, 240), Weight = (1, 5);

    /// <summary>A machine's time for a step, in percent of the step's work.</summary>
    private static readonly (int Least, int Most) Slowness = (100, 130);

    /// <summary>A job is due after so many times the length of its route (the total work content rule).</summary>
    private static readonly (double Least, double Most) Allowance = (1.5, 4);

    private static readonly DateTime Monday = new(2027, 3, 1, OpeningHour, 0, 0);

    private readonly Draws draws;
    private readonly string[] families = [.. Enumerable.Range(1, FamilyCount).Select(family => $"F{family}")];
    private readonly Shift[] shifts =
        [
            .. Enumerable.Range(0, WorkingDays)
                .Select(day => new Shift(DayOfWeek.Monday + day, new(OpeningHour, 0), new(ClosingHour, 0))),
        ];

    private readonly Machine[][] centres;

    public PlantRecipe(int machines, Draws draws)
    {
        this.draws = draws;
        var count = (machines + MachinesInCentre - 1) / MachinesInCentre;
        centres = [.. Enumerable.Range(0, count).Select(centre => Centre(centre, (machines + count - 1 - centre) / count))];
    }

    public Instance Make(int jobCount)
    {
        Machine[] machines = [.. centres.SelectMany(centre => centre)];
        RouteStep[][] routes = [.. Enumerable.Range(0, jobCount).Select(j => IsAssembly(j) ? [Step(centres[^1])] : PartRoute())];

        // Orders arrive as fast as they could be processed without setups, so changeovers decide how many are late.
        var span = Stretch * routes.Sum(Length) / machines.Length;
        var jobs = new Job[jobCount];
        for (var j = 0; j < jobCount; j++)
        {
            var parts = IsAssembly(j) ? jobs[(j - PartsInAssembly)..j] : [];
            var release = parts.Length > 0 ? 0 : draws.Rounded(0, span * j / jobCount);
            var length = Stretch * Length(routes[j]);
            jobs[j] = new Job
            {
                Id = $"J{j + 1}",
                Family = families[draws.Between(0, FamilyCount - 1)],
                Steps = routes[j],
                After = [.. parts.Select(part => part.Id)],
                Release = release,
                Due = (parts.Max(part => part.Due) ?? release) + draws.Rounded(Allowance.Least * length, Allowance.Most * length),
                Weight = Draw(Weight),
                CanPause = true,
            };
        }

        var setters = (machines.Length + MachinesForEachSetter - 1) / MachinesForEachSetter;
        return new Instance
        {
            Shop = ShopKind.Job,
            Objectives = [Objective.WeightedTardiness, Objective.TotalSetupTime],
            Clock = new(Monday, TimeUnit.Minutes),
            Families = families,
            Resources = [new SharedResource { Id = Setter, Units = setters }],
            Machines = machines,
            Jobs = jobs,
        };
    }

    private static bool IsAssembly(int job) => (job + 1) % AssemblyEvery == 0;

    private static double Length(RouteStep[] route) => (double)route.Sum(step => step.Processing.Values.Min());

    private long Draw((int Least, int Most) range) => draws.Between(range.Least, range.Most);

    /// <summary>The machines of a centre share their changeovers.</summary>
    private Machine[] Centre(int index, int size)
    {
        var setups = draws.Setups(FamilyCount, Changeover.Least, Changeover.Most);
        var initial = draws.Row(FamilyCount, Changeover.Least, Changeover.Most);
        return
        [
            .. Enumerable.Range(1, size).Select(number => new Machine
            {
                Id = $"C{index + 1}-{number}",
                Setup = setups,
                InitialSetup = initial,
                Shifts = shifts,
                Needs = [new(Setter, During: HeldDuring.Setup)],
            }),
        ];
    }

    /// <summary>Some centres in their order, where a step may go back to the route's first.</summary>
    private RouteStep[] PartRoute()
    {
        var visited = new SortedSet<long>();
        var count = Math.Min(centres.Length, draws.Between(LeastSteps, MostSteps));
        while (visited.Count < count)
        {
            visited.Add(draws.Between(0, centres.Length - 1));
        }

        return [.. visited.Select((centre, k) => Step(centres[k > 1 && draws.Share() < ReentryShare ? visited.Min : centre]))];
    }

    private RouteStep Step(Machine[] centre)
    {
        var work = Draw(Work);
        return new RouteStep
        {
            Processing = centre.ToDictionary(machine => machine.Id, decimal (_) => work * Draw(Slowness) / 100),
            Lag = draws.Share() < LagShare ? Draw(Lag) : 0,
        };
    }
}
