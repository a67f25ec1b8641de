using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>A schedule in a population: each operation's machine and place in time.</summary>
internal sealed class TimedElite(int operations)
{
    private double cost = double.PositiveInfinity;

    /// <summary>Infinite while it holds no schedule.</summary>
    public double Cost
    {
        get => cost;
        set => cost = value;
    }

    public bool IsEmpty => double.IsPositiveInfinity(cost);

    public int[] Assignments { get; } = new int[operations];

    /// <summary>Each operation's start plus its end, which rises along every arc.</summary>
    public long[] Middles { get; } = new long[operations];

    public void Set(int operation, int assignment, long start, long end)
    {
        Assignments[operation] = assignment;
        Middles[operation] = start + end;
    }

    /// <summary>Takes the times of a valid schedule. The caller sets the cost.</summary>
    public void Load(GraphTables tables, Schedule schedule)
    {
        foreach (ref readonly var each in Timeline.Of(tables.Shop, schedule).Operations)
        {
            var operation = tables.Shop.OperationOf(each);
            Set(operation, tables.AssignmentOn(operation, each.Machine), each.Start, each.End);
        }
    }

    /// <summary>Lists the operations by time, and those of one time by route. It overwrites the keys.</summary>
    public void ListByTime(Span<int> order, Span<(long, int)> keys)
    {
        for (var operation = 0; operation < order.Length; operation++)
        {
            keys[operation] = (Middles[operation], operation);
            order[operation] = operation;
        }

        keys.Sort(order);
    }

    /// <summary>
    /// The mean time by which an operation lies elsewhere in another schedule, with a change of machine as a given time.
    /// </summary>
    public double DistanceTo(TimedElite other, double machineChange)
    {
        double shifted = 0, reassigned = 0;
        for (var operation = 0; operation < Middles.Length; operation++)
        {
            shifted += Math.Abs(Middles[operation] - other.Middles[operation]);
            reassigned += Assignments[operation] != other.Assignments[operation] ? 1 : 0;
        }

        return ((shifted / 2) + (reassigned * machineChange)) / Middles.Length;
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref cost);
        serializer.Fixed(Assignments.AsSpan());
        serializer.Fixed(Middles.AsSpan());
    }
}
