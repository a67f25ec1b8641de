namespace OrleansSched.Model;

/// <summary>All that one operation holds of one resource.</summary>
/// <param name="Resource">The resource's index.</param>
/// <param name="BlockUnits">The units that it holds from the beginning of its setup until its end.</param>
/// <param name="SetupUnits">The further units that it holds until its processing starts.</param>
internal readonly record struct Demand(int Resource, int BlockUnits, int SetupUnits)
{
    /// <summary>The units that a block takes as it begins. What lasts no time holds nothing.</summary>
    public int Units(long setup, long duration) => setup > 0 ? BlockUnits + SetupUnits : duration > 0 ? BlockUnits : 0;
}

/// <summary>The resources, with their calendars in ticks.</summary>
internal sealed class ResourceTable
{
    private readonly Dictionary<string, int> indices;

    public ResourceTable(Instance instance, WallClock? wall, long scale)
    {
        indices = instance.Resources.Index().ToDictionary(resource => resource.Item.Id, resource => resource.Index);
        Units = [.. instance.Resources.Select(resource => resource.Units)];
        Calendars = [.. instance.Resources.Select(resource => new Calendar(resource.AsMachine(), instance.Clock, wall, scale))];
    }

    public int Count => Units.Length;

    public int[] Units { get; }

    public Calendar[] Calendars { get; }

    /// <summary>
    /// The demands and the calendars of a machine's candidates; either is null if no candidate has any. Candidates with equal
    /// needs share them.
    /// </summary>
    public (Demand[][]?, ResourceCalendars?[]?) Compile(IEnumerable<ResourceNeed[]> needsByCandidate, Calendar machine)
    {
        var sameNeeds = EqualityComparer<ResourceNeed[]>.Create(
            (a, b) => a!.SequenceEqual(b!), needs => needs.Aggregate(0, HashCode.Combine));
        var known = new Dictionary<ResourceNeed[], (Demand[] Demands, ResourceCalendars? Calendars)>(sameNeeds);
        var compiled = needsByCandidate.Select(Shared).ToList();
        return (
            compiled.Exists(each => each.Demands.Length > 0) ? [.. compiled.Select(each => each.Demands)] : null,
            compiled.Exists(each => each.Calendars is not null) ? [.. compiled.Select(each => each.Calendars)] : null);

        (Demand[] Demands, ResourceCalendars? Calendars) Shared(ResourceNeed[] needs)
        {
            if (!known.TryGetValue(needs, out var shared))
            {
                var demands = Demands(needs);
                shared = (demands, ResourceCalendars.Of(machine, this, demands));
                known[needs] = shared;
            }

            return shared;
        }
    }

    /// <summary>Some needs, added up for each resource.</summary>
    public Demand[] Demands(IEnumerable<ResourceNeed> needs) =>
    [
        .. needs.GroupBy(need => indices[need.Resource]).OrderBy(group => group.Key).Select(group => new Demand(
            group.Key,
            group.Where(need => need.During == HeldDuring.Block).Sum(need => need.Units),
            group.Where(need => need.During == HeldDuring.Setup).Sum(need => need.Units))),
    ];
}
