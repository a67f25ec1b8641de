namespace OrleansSched.Search.Solvers;

/// <summary>A cumulative constraint for each resource, over the blocks and the setups that hold it.</summary>
internal sealed class ResourceConstraints
{
    private readonly IntegerModel model;
    private readonly ScaledShop shop;
    private readonly long horizon;
    private readonly ILookup<int, Hold> byResource;
    private readonly ILookup<string, Hold> byOperation;

    public ResourceConstraints(IntegerModel model, ScaledShop shop, OperationVariables[] operations, long horizon)
    {
        this.model = model;
        this.shop = shop;
        this.horizon = horizon;
        List<Hold> holds = [.. operations.SelectMany(HoldsOf)];
        byResource = holds.ToLookup(hold => hold.Resource);
        byOperation = holds.ToLookup(hold => hold.Operation);
        foreach (var resource in byResource)
        {
            Usage[] usages = [.. resource.Select(hold => hold.Usage)];
            model.RequireCapacity($"resource_{resource.Key + 1}", usages, shop.Resources.Units[resource.Key]);
        }
    }

    /// <summary>
    /// A moment for which an operation may wait without <c>waiting</c>: 0, or any at which a resource that it holds is given back
    /// or opens. Null if it holds none.
    /// </summary>
    public Linear? ChooseMoment(OperationVariables operation)
    {
        if (!byOperation.Contains(operation.Name))
        {
            return null;
        }

        var moment = model.Number($"moment_{operation.Name}", horizon);
        List<Linear> choices = [];
        Offer(0);
        foreach (var own in byOperation[operation.Name].GroupBy(hold => hold.Resource))
        {
            var first = choices.Count;
            foreach (var other in byResource[own.Key].Where(hold => hold.Operation != operation.Name))
            {
                model.Require(Offer(other.Usage.Span.End) <= other.Usage.Span.IsPresent);
            }

            foreach (var (_, opens) in shop.Resources.Calendars[own.Key].Closed(0, horizon + 1))
            {
                Offer(opens);
            }

            model.Require(Linear.Sum(choices.Skip(first)) <= Linear.Sum(own.Select(hold => hold.Usage.Span.IsPresent)));
        }

        model.Require(Linear.Sum(choices).Is(1));
        return moment;

        Linear Offer(Linear time)
        {
            choices.Add(model.Flag($"waitsFor_{operation.Name}_{choices.Count + 1}"));
            model.Require(moment.Is(time), choices[^1]);
            return choices[^1];
        }
    }

    /// <summary>
    /// Machines on which an operation holds the same share one interval, so a solver reasons on it before choosing one.
    /// </summary>
    private IEnumerable<Hold> HoldsOf(OperationVariables operation)
    {
        var shares =
            from place in operation.Placements
            from demand in shop.Machines[place.Machine].Demands(place.Candidate)
            from share in (Share[])[new(demand.Resource, demand.BlockUnits, false), new(demand.Resource, demand.SetupUnits, true)]
            let isHeld = share.IsForSetup ? place.HasSetup! : place.HasLength!
            where share.Units > 0 && model.Most(isHeld) > 0
            group (IsHeld: isHeld, IsSure: ReferenceEquals(isHeld, place.IsHere)) by share;
        Linear? start = null;
        foreach (var (index, places) in shares.Index())
        {
            var isPresent = places.Count(place => place.IsSure) == operation.Placements.Length
                ? 1
                : model.AsCondition($"holds_{operation.Name}_{index + 1}", Linear.Sum(places.Select(place => place.IsHeld)));
            var span = new Interval(operation.Begin, operation.Length, operation.End, isPresent);
            if (places.Key.IsForSetup)
            {
                start ??= model.Define($"start_{operation.Name}", operation.Start, horizon);
                span = span with { Length = operation.Setup, End = start };
            }

            yield return new(operation.Name, places.Key.Resource, new(span, places.Key.Units));
        }
    }

    private readonly record struct Share(int Resource, int Units, bool IsForSetup);

    private sealed record Hold(string Operation, int Resource, Usage Usage);
}
