namespace OrleansSched.Model;

/// <summary>Some units of a resource, held for a time that is longer than 0.</summary>
/// <param name="Resource">The resource's index.</param>
/// <param name="Units">How many.</param>
/// <param name="From">When they are taken.</param>
/// <param name="To">When they are given back. They are kept through any pause.</param>
/// <param name="Holder">The operation that holds them.</param>
internal readonly record struct ResourceHold(int Resource, int Units, long From, long To, ScheduledOperation Holder);

/// <summary>Who holds each resource when, in a timed schedule.</summary>
internal sealed class ResourceUse
{
    private readonly ScaledShop shop;
    private readonly List<ResourceHold>[] holds;

    /// <summary>By resource: the times at which some of it is given back, rising strictly.</summary>
    private readonly long[][] returns;

    public ResourceUse(ScaledShop shop, ReadOnlySpan<ScheduledOperation> operations)
    {
        this.shop = shop;
        holds = [.. shop.Resources.Units.Select(_ => new List<ResourceHold>())];
        foreach (var operation in operations)
        {
            foreach (var hold in HoldsOf(shop, operation))
            {
                holds[hold.Resource].Add(hold);
            }
        }

        returns = Array.ConvertAll(holds, all => all.Select(hold => hold.To).Distinct().Order().ToArray());
    }

    /// <summary>What an operation holds.</summary>
    public static IEnumerable<ResourceHold> HoldsOf(ScaledShop shop, ScheduledOperation operation)
    {
        foreach (var (resource, blockUnits, setupUnits) in shop.Machines[operation.Machine].Demands(operation.Candidate))
        {
            if (blockUnits > 0 && operation.End > operation.Begin)
            {
                yield return new(resource, blockUnits, operation.Begin, operation.End, operation);
            }

            if (setupUnits > 0 && operation.Start > operation.Begin)
            {
                yield return new(resource, setupUnits, operation.Begin, operation.Start, operation);
            }
        }
    }

    /// <summary>The holds of a resource, machine by machine.</summary>
    public IReadOnlyList<ResourceHold> Of(int resource) => holds[resource];

    /// <summary>
    /// The last moment, up to an operation's beginning, at which a resource that it holds is given back or opens.
    /// </summary>
    public long LastAvailable(in ScheduledOperation operation)
    {
        var last = 0L;
        foreach (var hold in HoldsOf(shop, operation))
        {
            var returned = WallClock.LastUpTo(returns[hold.Resource], operation.Begin);
            last = Math.Max(last, returned < 0 ? 0 : returns[hold.Resource][returned]);
            last = Math.Max(last, shop.Resources.Calendars[hold.Resource].LastOpening(operation.Begin));
        }

        return last;
    }

    /// <exception cref="ScheduleException">At some time more units of a resource are held than it has.</exception>
    public void CheckCapacity()
    {
        foreach (var (resource, all) in holds.Index())
        {
            var running = new PriorityQueue<int, long>();
            var held = 0;
            foreach (var hold in all.OrderBy(each => each.From))
            {
                while (running.TryPeek(out _, out var until) && until <= hold.From)
                {
                    held -= running.Dequeue();
                }

                held += hold.Units;
                running.Enqueue(hold.Units, hold.To);
                if (held > shop.Resources.Units[resource])
                {
                    throw ScheduleRules.Fault(
                        shop,
                        shop.OperationOf(hold.Holder),
                        hold.Holder.Machine,
                        $"needs \"{shop.Instance.Resources[resource].Id}\" at {shop.Describe(hold.From)}, when it is taken");
                }
            }
        }
    }
}
