namespace OrleansSched.Model;

/// <summary>What a run found, in the user's names and units.</summary>
public sealed record Result
{
    /// <summary>The instance's name.</summary>
    public required string Instance { get; init; }

    /// <summary>The method that ran.</summary>
    public required string Algorithm { get; init; }

    /// <summary>The seed of its random choices.</summary>
    public long Seed { get; init; }

    /// <summary>Whether the front is proved.</summary>
    public ResultStatus Status { get; init; } = ResultStatus.Feasible;

    /// <summary>How long the search took.</summary>
    public double Seconds { get; init; }

    /// <summary>How many candidate schedules it priced.</summary>
    public long Evaluations { get; init; }

    /// <summary>The objectives.</summary>
    public IReadOnlyList<Objective> Objectives { get; init; } = [];

    /// <summary>The mode of the run, which may differ from the instance file's. Null if a file does not say.</summary>
    public Mode? Mode { get; init; }

    /// <summary>The weights of the run, if it had any.</summary>
    public IReadOnlyList<decimal>? Weights { get; init; }

    /// <summary>The instance's clock, if it has one.</summary>
    public PlanClock? Clock { get; init; }

    /// <summary>The pins that the run kept, by job id. It may have had more than the instance file.</summary>
    public IReadOnlyDictionary<string, Pin> Pins { get; init; } = new Dictionary<string, Pin>();

    /// <summary>The pins of steps that the run kept, by job id and then by step id.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, Pin>> StepPins { get; init; } =
        new Dictionary<string, IReadOnlyDictionary<string, Pin>>();

    /// <summary>Each frozen machine's <see cref="Machine.FrozenUntil"/> in the run, by its id.</summary>
    public IReadOnlyDictionary<string, decimal> FrozenUntil { get; init; } = new Dictionary<string, decimal>();

    /// <summary>What the user should know about this result, such as the part that is unproved.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>For each objective, a value that no schedule goes below. Null if a file does not say.</summary>
    public IReadOnlyDictionary<Objective, decimal>? Bounds { get; init; }

    /// <summary>The best trade-offs; one entry in the lexicographic and weighted modes.</summary>
    public IReadOnlyList<FrontEntry> Front { get; init; } = [];

    /// <summary>The index of the recommended entry.</summary>
    public int Recommended { get; init; }

    /// <summary>The timing of the recommended entry.</summary>
    public IReadOnlyList<Operation> Schedule { get; init; } = [];
}

/// <summary>How a run ended.</summary>
public enum ResultStatus
{
    /// <summary>The whole front is proved.</summary>
    Optimal,

    /// <summary>The schedules are valid, and better ones may exist.</summary>
    Feasible,

    /// <summary>The run was stopped early; the schedules are valid.</summary>
    Cancelled,
}

/// <summary>One schedule of a front.</summary>
public sealed record FrontEntry
{
    /// <summary>Its value in each objective.</summary>
    public required IReadOnlyDictionary<Objective, decimal> Objectives { get; init; }

    /// <summary>The job ids on each machine; in a flow shop, one list.</summary>
    public required IReadOnlyList<IReadOnlyList<string>> Sequences { get; init; }

    /// <summary>In the shop <see cref="ShopKind.Job"/>, laid out like the sequences: each operation's step, from 0.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? Steps { get; init; }

    /// <summary>If any machine has speeds: a row for each machine, in the order of its sequence.</summary>
    public IReadOnlyList<IReadOnlyList<decimal>>? Speeds { get; init; }

    /// <summary>If the instance allows waiting, or has needs: the starts of processing, laid out like the speeds.</summary>
    public IReadOnlyList<IReadOnlyList<decimal>>? Starts { get; init; }
}

/// <summary>One job on one machine.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Machine">The machine's id.</param>
/// <param name="SetupStart">When the setup starts.</param>
/// <param name="Start">When processing starts.</param>
/// <param name="End">When processing ends.</param>
public sealed record Operation(string Job, string Machine, decimal SetupStart, decimal Start, decimal End)
{
    /// <summary>In the shop <see cref="ShopKind.Job"/>, the step's id.</summary>
    public string? Step { get; init; }

    /// <summary>With a clock: when the setup starts, in local time.</summary>
    public DateTimeOffset? SetupStartDate { get; init; }

    /// <summary>With a clock: when processing starts, in local time.</summary>
    public DateTimeOffset? StartDate { get; init; }

    /// <summary>With a clock: when processing ends, in local time.</summary>
    public DateTimeOffset? EndDate { get; init; }

    /// <summary>The closed periods over which it pauses, in time order.</summary>
    public IReadOnlyList<Period> Pauses { get; init; } = [];
}
