namespace OrleansSched.Tests;

/// <summary>One random instance for <see cref="RandomGraphShops"/>, before its deadlines and pins. It may be bad input.</summary>
internal sealed class GraphShopDraw
{
    private static readonly string[] Families = ["a", "b", "c"];

    /// <summary>How often each ingredient is in. The others are in half of the instances.</summary>
    private static readonly Dictionary<Ingredients, double> Chances = new()
    {
        [Ingredients.Flexibility] = 0.7,
        [Ingredients.SetupTables] = 0.7,
        [Ingredients.Deadlines] = 0.35,
        [Ingredients.ForbiddenChangeovers] = 0.35,
        [Ingredients.Breaks] = 0.35,
        [Ingredients.Clock] = 0.25,
        [Ingredients.Speeds] = 0.25,
        [Ingredients.Waiting] = 0.25,
        [Ingredients.Pins] = 0.25,
        [Ingredients.FrozenTime] = 0.15,
        [Ingredients.ZeroDurations] = 0.25,
        [Ingredients.Fractions] = 0.25,
        [Ingredients.IrregularObjectives] = 0.7,
    };

    private readonly Ingredients chosen;
    private readonly ShopKind shop;
    private readonly int machineCount;
    private readonly int[] routeLengths;
    private readonly bool hasFamilies;

    /// <summary>About how long a schedule is, in steps of <see cref="Time"/>.</summary>
    private readonly int span;
    private readonly PlanClock? clock;
    private readonly SharedResource[] resources;
    private readonly Machine[] machines;

    public GraphShopDraw(Random random, Ingredients allowed, ShopKind? kind, int mostOperations, int mostMachines)
    {
        Random = random;
        chosen = allowed & Enum.GetValues<Ingredients>().Where(each => int.IsPow2((int)each))
            .Where(each => Sometimes(Chances.GetValueOrDefault(each, 0.5)))
            .Aggregate(Ingredients.None, (all, each) => all | each);
        shop = kind ?? (Sometimes() ? ShopKind.Job : (ShopKind)random.Next(3));
        var widest = shop == ShopKind.Flow ? Math.Clamp(mostOperations / 2, 2, mostMachines) : mostMachines;
        machineCount = shop == ShopKind.Single ? 1 : random.Next(2, widest + 1);
        routeLengths = RouteLengths(random.Next(Math.Max(2, (mostOperations + 1) / 2), mostOperations + 1));
        hasFamilies = Has(Ingredients.SetupTables) && (shop == ShopKind.Job || Sometimes(0.4));
        span = 4 + (routeLengths.Sum() * 6 / Math.Max(1, machineCount - 1));
        clock = Has(Ingredients.Clock) ? RandomRealTime.Clock(random) : null;
        resources = [.. Enumerable.Range(0, Has(Ingredients.Resources) ? random.Next(1, 3) : 0).Select(NewResource)];
        machines = [.. Enumerable.Range(0, machineCount).Select(NewMachine)];
    }

    public Random Random { get; }

    public bool Has(Ingredients ingredient) => (chosen & ingredient) != 0;

    public bool Sometimes(double chance = 0.5) => Random.NextDouble() < chance;

    public decimal Time(int least, int most) => Random.Next(least, most + 1) * (Has(Ingredients.Fractions) ? 0.5m : 1);

    public Instance Instance()
    {
        Objective[] irregular = [Objective.TotalEarliness, Objective.MaxEarliness, Objective.Energy, Objective.EnergyCost];
        Objective[] objectives = [.. Enum.GetValues<Objective>().Except(Has(Ingredients.IrregularObjectives) ? [] : irregular)];
        Random.Shuffle(objectives);
        objectives = objectives[..Random.Next(1, 4)];

        // A job comes only after jobs of a lower rank, so there is no cycle, and the list is in no topological order.
        int[] ranks = [.. Enumerable.Range(0, routeLengths.Length)];
        Random.Shuffle(ranks);
        return new Instance
        {
            Shop = shop,
            Objectives = objectives,
            Mode = Sometimes(0.6) ? Mode.Pareto : (Mode)Random.Next(1, 3),
            Weights = Sometimes() ? [.. objectives.Select(_ => Random.Next(1, 6) / 2m)] : null,
            SetupTiming = Has(Ingredients.SetupsOnArrival) ? SetupTiming.OnArrival : SetupTiming.Anticipatory,
            Waiting = Has(Ingredients.Waiting),
            Families = hasFamilies ? Families : null,
            Clock = clock,
            Tariff = NewTariff(),
            Resources = resources,
            Machines = machines,
            Jobs = [.. ranks.Select((_, j) => NewJob(j, ranks))],
        };
    }

    private bool Sometimes(Ingredients ingredient, double chance) => Has(ingredient) && Sometimes(chance);

    private T OneOf<T>(IReadOnlyList<T> items) => items[Random.Next(items.Count)];

    private int[] RouteLengths(int operations)
    {
        var lengths = new List<int>();
        var longest = Math.Clamp(operations - 1, 1, Has(Ingredients.Revisits) ? machineCount + 1 : machineCount);
        var left = shop == ShopKind.Flow ? Math.Max(1, operations / machineCount) * machineCount : operations;
        for (; left > 0; left -= lengths[^1])
        {
            lengths.Add(shop switch
            {
                ShopKind.Job => Math.Min(left, Random.Next(1, longest + 1)),
                ShopKind.Flow => machineCount,
                _ => 1,
            });
        }

        return [.. lengths];
    }

    private Tariff NewTariff() => clock is not null && Sometimes()
        ? RandomRealTime.Prices(Random)
        : new(
            [new(0, Random.Next(5) / 10m), new(Time(1, 5), 0.25m), new(Time(6, 11), Random.Next(5) / 10m)],
            Sometimes(0.7) ? Time(12, 18) : null);

    private Period[] Closures() =>
        [.. Enumerable.Range(0, Random.Next(4)).Select(_ => Time(0, span)).Select(from => new Period(from, from + Time(1, 6)))];

    private SharedResource NewResource(int r)
    {
        var closes = Sometimes(Ingredients.ResourceCalendars, 0.8);
        return new()
        {
            Id = $"R{r + 1}",
            Units = Sometimes(0.6) ? 1 : Random.Next(2, 4),
            Unavailable = closes ? Closures() : [],
            Shifts = closes && clock is not null && Sometimes(0.7) ? RandomRealTime.Shifts(Random, least: 4) : null,
            Holidays = closes && clock is not null ? RandomRealTime.Holidays(Random, clock) : [],
        };
    }

    private ResourceNeed[] Needs(double chance) =>
    [
        .. resources.Where(_ => Sometimes(chance)).Select(resource => new ResourceNeed(
            resource.Id,
            Sometimes(0.8) ? 1 : Random.Next(1, resource.Units + 1),
            Sometimes(0.6) ? HeldDuring.Block : HeldDuring.Setup)),
    ];

    /// <summary>
    /// Random needs, less those that would add up to more than there is with some that an operation has already.
    /// </summary>
    private ResourceNeed[] FurtherNeeds(IReadOnlyList<ResourceNeed> own, IEnumerable<Machine> eligible) =>
    [
        .. Needs(0.45).Where(need => eligible.All(machine =>
            own.Concat(machine.Needs).Append(need).Where(each => each.Resource == need.Resource).Sum(each => each.Units)
            <= resources.Single(resource => resource.Id == need.Resource).Units)),
    ];

    private Machine NewMachine(int m)
    {
        var rows = hasFamilies ? Families.Length : routeLengths.Length;
        decimal[]? speeds = Sometimes(Ingredients.Speeds, 0.7) ? (Sometimes(0.7) ? [1, 2] : [1.5m, 1]) : null;
        var shifts = clock is not null && Sometimes(0.6) ? RandomRealTime.Shifts(Random, least: 3) : null;
        return new()
        {
            Id = $"M{m + 1}",
            Setup = Sometimes(Ingredients.SetupTables, 0.85)
                ? SetupTable.CreateWithForbidden(rows, (_, _) => Changeover())
                : null,
            InitialSetup = Sometimes(Ingredients.SetupTables, 0.5)
                ? [.. Enumerable.Range(0, rows).Select(_ => Time(0, 3))]
                : null,
            Speeds = speeds,
            Power = new MachinePower { Processing = Power(speeds), Setup = Random.Next(4), Idle = Random.Next(6) / 2m },
            Shutdown = Sometimes(Ingredients.Shutdowns, 0.8) ? new Shutdown(Time(0, 4), Time(0, 8)) : null,
            Breaks = shifts is null && Sometimes(Ingredients.Breaks, 0.6) ? new Breaks(Time(9, 20), Time(1, 4)) : null,
            Unavailable = Has(Ingredients.Breaks) ? Closures() : [],
            Shifts = shifts,
            Holidays = clock is null ? [] : RandomRealTime.Holidays(Random, clock),
            Needs = Needs(0.3),
            FrozenUntil = Sometimes(Ingredients.FrozenTime, 0.3) ? Time(1, 6) : 0,
        };
    }

    private decimal? Changeover() =>
        Sometimes(Ingredients.ForbiddenChangeovers, 0.2) ? null : Sometimes(0.12) ? Time(5, 8) : Time(0, 3);

    private decimal Duration() => Sometimes(Ingredients.ZeroDurations, 0.25) ? 0 : Time(1, 6);

    private OneOrEach<decimal> Power(IReadOnlyList<decimal>? speeds) => speeds is null || Sometimes(0.2)
        ? new(value: Random.Next(10))
        : new(each: [.. speeds.Select(speed => Math.Round(speed * speed * Random.Next(2, 6), 1))]);

    private OneOrEach<OneOrEach<decimal>?>? OwnPower() =>
        Sometimes(0.2) ? new(each: [.. machines.Select(machine => Power(machine.Speeds))]) : null;

    private Job NewJob(int j, int[] ranks)
    {
        var earlier = Enumerable.Range(0, ranks.Length).Where(other => ranks[other] < ranks[j]);
        var lead = clock is not null && Sometimes(0.1) ? Time(1, 8) : 0;
        var job = new Job
        {
            Id = $"J{j + 1}",
            Family = hasFamilies ? OneOf(Families) : null,
            Setup = Sometimes(Ingredients.OwnSetups, 0.5) ? Time(1, 3) : 0,
            After = [.. earlier.Where(_ => Sometimes(Ingredients.Precedence, 1.2 / ranks.Length)).Select(k => $"J{k + 1}")],
            Release = (Sometimes(Ingredients.Releases, 0.7) ? Time(0, span / 2) : 0) - lead,
            Due = Sometimes(0.9) ? Time(0, span) - lead : null,
            Weight = Random.Next(9) / 2m,
            Power = OwnPower(),
            CanPause = Sometimes(Ingredients.Pauses, 0.6),
            Needs = FurtherNeeds([], machines),
        };
        if (shop == ShopKind.Job)
        {
            return job with { Steps = Route(job, routeLengths[j]) };
        }

        var sure = Random.Next(machineCount);
        bool IsBarred(int m) => shop == ShopKind.Parallel && m != sure && !Sometimes(Ingredients.Flexibility, 0.8);
        return job with { Processing = new(each: [.. machines.Select((_, m) => IsBarred(m) ? null : (decimal?)Duration())]) };
    }

    private List<RouteStep> Route(Job job, int length)
    {
        var route = new List<RouteStep>();
        var unvisited = machines.ToList();
        var isNamed = Sometimes(0.3);
        for (var s = 0; s < length; s++)
        {
            var first = OneOf(unvisited);
            var spare = Has(Ingredients.Revisits) ? machineCount : unvisited.Count - (length - s);
            var others = unvisited.Where(machine => machine != first && Sometimes(Ingredients.Flexibility, 0.4)).Take(spare);
            List<Machine> eligible = [first, .. others];
            unvisited.RemoveAll(machine => !Has(Ingredients.Revisits) && eligible.Contains(machine));
            route.Add(new()
            {
                Id = isNamed ? $"{10 * (s + 1)}" : null,
                Processing = eligible.ToDictionary(machine => machine.Id, _ => Duration()),
                Lag = Sometimes(Ingredients.Lags, 0.5) ? Time(1, 4) : 0,
                Family = hasFamilies && Sometimes(0.3) ? OneOf(Families) : null,
                Setup = Sometimes(Ingredients.OwnSetups, 0.3) ? Time(0, 3) : null,
                Power = OwnPower(),
                CanPause = Sometimes(Ingredients.Pauses, 0.3) ? !job.CanPause : null,
                Needs = FurtherNeeds(job.Needs, eligible),
            });
        }

        return route;
    }
}
