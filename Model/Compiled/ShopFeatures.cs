namespace OrleansSched.Model;

/// <summary>
/// The rules that a shop has beyond one machine that runs jobs back to back. Every search, bound and formulation lists those that
/// it supports, and is given no shop with another. So a new rule needs a flag here, and is refused until someone claims it.
/// </summary>
[Flags]
internal enum ShopFeatures
{
    None = 0,

    /// <summary>Each job takes one of several machines.</summary>
    ParallelMachines = 1 << 0,

    /// <summary>Each job visits several machines, all in one job order: a permutation flow shop.</summary>
    FlowLine = 1 << 1,

    /// <summary>Some setup takes time.</summary>
    Setups = 1 << 2,

    /// <summary>Some machine has more than one speed.</summary>
    Speeds = 1 << 3,

    /// <summary>Some job is released after time 0.</summary>
    Releases = 1 << 4,

    /// <summary>Some machine closes: for breaks, shifts, holidays or unavailable periods.</summary>
    Calendars = 1 << 5,

    /// <summary>Some calendar follows the wall clock.</summary>
    Shifts = 1 << 6,

    /// <summary>Some job may pause where it would meet a closed period.</summary>
    Pauses = 1 << 7,

    /// <summary>Some choice of predecessor, machine and speed gives a block that fits into no working period.</summary>
    OverlongBlocks = 1 << 8,

    PinnedStarts = 1 << 9,

    /// <summary>Some machine is frozen until a time.</summary>
    FrozenTime = 1 << 10,

    /// <summary>Each job has its own route: the shop <c>job</c>.</summary>
    Routes = 1 << 11,

    /// <summary>Some job comes after another.</summary>
    Precedence = 1 << 12,

    Deadlines = 1 << 13,

    /// <summary>Some operation has a setup besides the table's.</summary>
    OwnSetups = 1 << 14,

    ForbiddenChangeovers = 1 << 15,

    /// <summary>Some operation needs a resource.</summary>
    Resources = 1 << 16,

    /// <summary>Some resource that is needed closes.</summary>
    ResourceCalendars = 1 << 17,
}

/// <summary>The features in a user's words.</summary>
internal static class FeatureNames
{
    /// <summary>The features as a phrase: <c>setups and releases</c>.</summary>
    public static string Describe(this ShopFeatures features)
    {
        var names = Enumerable.Range(0, 31).Select(bit => (ShopFeatures)(1 << bit)).Where(feature => features.HasFlag(feature))
            .Select(Name).Distinct().ToList();
        return names.Count > 1 ? $"{string.Join(", ", names[..^1])} and {names[^1]}" : string.Concat(names);
    }

    private static string Name(ShopFeatures feature) => feature switch
    {
        ShopFeatures.ParallelMachines => "parallel machines",
        ShopFeatures.FlowLine => "a flow line",
        ShopFeatures.Setups => "setups",
        ShopFeatures.Speeds => "speeds",
        ShopFeatures.Releases => "releases",
        ShopFeatures.Calendars => "machines that close",
        ShopFeatures.Shifts => "shifts",
        ShopFeatures.Pauses => "jobs that pause over a break (canPause)",
        ShopFeatures.OverlongBlocks => "jobs that may fit between no two breaks",
        ShopFeatures.PinnedStarts => "pinned or frozen starts",
        ShopFeatures.FrozenTime => "frozen time",
        ShopFeatures.Routes => "routes (the shop \"job\")",
        ShopFeatures.Precedence => "jobs that come after others",
        ShopFeatures.Deadlines => "deadlines",
        ShopFeatures.OwnSetups => "a job's own setup",
        ShopFeatures.ForbiddenChangeovers => "forbidden changeovers",
        ShopFeatures.Resources or ShopFeatures.ResourceCalendars => "shared resources",
        _ => "a rule that it does not know",
    };
}
