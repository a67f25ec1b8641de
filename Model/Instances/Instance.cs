namespace OrleansSched.Model;

/// <summary>A shop, its jobs and what to minimise, in the user's own units.</summary>
public sealed record Instance
{
    /// <summary>The name that results carry.</summary>
    public string Name { get; init; } = "instance";

    /// <summary>How jobs pass through the machines.</summary>
    public required ShopKind Shop { get; init; }

    /// <summary>What to minimise.</summary>
    public required IReadOnlyList<Objective> Objectives { get; init; }

    /// <summary>How several objectives are traded against each other.</summary>
    public Mode Mode { get; init; }

    /// <summary>One weight for each objective; equal if absent.</summary>
    public IReadOnlyList<decimal>? Weights { get; init; }

    /// <summary>Whether a setup may run before its job is there.</summary>
    public SetupTiming SetupTiming { get; init; }

    /// <summary>Whether an operation may start later than it could.</summary>
    public bool Waiting { get; init; }

    /// <summary>If present, setup tables are indexed by these families instead of by job.</summary>
    public IReadOnlyList<string>? Families { get; init; }

    /// <summary>The date of time 0 and the unit of time. Shifts, holidays and dates need it.</summary>
    public PlanClock? Clock { get; init; }

    /// <summary>The price of energy over time.</summary>
    public Tariff? Tariff { get; init; }

    /// <summary>The machines; in a flow shop, in the order that jobs visit them.</summary>
    public required IReadOnlyList<Machine> Machines { get; init; }

    /// <summary>What operations on different machines share.</summary>
    public IReadOnlyList<SharedResource> Resources { get; init; } = [];

    /// <summary>The jobs.</summary>
    public required IReadOnlyList<Job> Jobs { get; init; }

    /// <summary>Whether it was read from a spreadsheet, whose author would not know a place in JSON.</summary>
    internal bool IsFromSheets { get; init; }

    /// <summary>Whatever has a calendar: the machines, then the resources.</summary>
    internal IEnumerable<Machine> CalendarOwners => Machines.Concat(Resources.Select(resource => resource.AsMachine()));
}

/// <summary>How jobs pass through the machines.</summary>
public enum ShopKind
{
    /// <summary>One machine.</summary>
    Single,

    /// <summary>Each job runs on one of several unrelated machines.</summary>
    Parallel,

    /// <summary>Each job runs on every machine, in machine order, with one job order for all.</summary>
    Flow,

    /// <summary>Each job has its own route of steps, and each step a choice of machines.</summary>
    Job,
}

/// <summary>How several objectives are traded against each other.</summary>
public enum Mode
{
    /// <summary>Every best trade-off.</summary>
    Pareto,

    /// <summary>The objectives in the order listed.</summary>
    Lexicographic,

    /// <summary>The least raw weighted sum.</summary>
    Weighted,
}

/// <summary>When a setup may begin.</summary>
public enum SetupTiming
{
    /// <summary>Before the job is there.</summary>
    Anticipatory,

    /// <summary>Only once the job is there.</summary>
    OnArrival,
}
