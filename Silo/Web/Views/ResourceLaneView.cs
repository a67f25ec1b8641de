using OrleansSched.Model;

namespace OrleansSched.Silo;

/// <summary>
/// Who holds one resource, in the order in which they take it, and when it is closed. <c>Work</c> is the sum of units × time over
/// the holds, without their pauses.
/// </summary>
internal sealed record ResourceLaneView(IReadOnlyList<HoldView> Holds, IReadOnlyList<double[]> Closed, double Work)
{
    /// <summary>Every resource's lane, from the operations machine by machine.</summary>
    public static ResourceLaneView[] All(ScaledShop shop, ScheduledOperation[] operations, long end)
    {
        var holds = operations.GroupBy(operation => operation.Machine).SelectMany(machine => machine.Index())
            .SelectMany(each => ResourceUse.HoldsOf(shop, each.Item).Select(hold => (Hold: hold, Position: each.Index)))
            .OrderBy(each => each.Hold.From)
            .ToLookup(each => each.Hold.Resource);
        return [.. shop.Resources.Calendars.Select((calendar, r) => new ResourceLaneView(
            Stack(shop, shop.Resources.Units[r], holds[r]),
            shop.Periods(calendar.Closed(0, end)),
            holds[r].Sum(each => each.Hold.Units * shop.Shown(WorkingTime(shop, each.Hold)))))];
    }

    private static long WorkingTime(ScaledShop shop, ResourceHold hold) => Stretch.Within(shop, hold.Holder)
        .Where(stretch => stretch.Activity != Activity.Gap && stretch.To <= hold.To).Sum(stretch => stretch.Length);

    /// <summary>
    /// Gives each hold the lowest units that are free: the greedy colouring of an interval graph, which needs no more than are
    /// ever held at once. A hold whose units are not neighbours comes in several pieces.
    /// </summary>
    private static List<HoldView> Stack(ScaledShop shop, int units, IEnumerable<(ResourceHold Hold, int Position)> holds)
    {
        var pieces = new List<HoldView>();
        var freeFrom = new long[units];
        foreach (var (hold, position) in holds)
        {
            var firstPiece = pieces.Count;
            foreach (var unit in Enumerable.Range(0, units).Where(unit => freeFrom[unit] <= hold.From).Take(hold.Units))
            {
                freeFrom[unit] = hold.To;
                if (pieces.Count > firstPiece && pieces[^1].Unit + pieces[^1].Units == unit)
                {
                    pieces[^1] = pieces[^1] with { Units = pieces[^1].Units + 1 };
                }
                else
                {
                    pieces.Add(new(hold.Holder.Machine, position, shop.Shown(hold.From), shop.Shown(hold.To), unit, 1));
                }
            }
        }

        return pieces;
    }
}

/// <summary>Operation <c>K</c> of machine <c>M</c> holds <c>Units</c> units, from number <c>Unit</c> on.</summary>
internal sealed record HoldView(int M, int K, double From, double To, int Unit, int Units);
