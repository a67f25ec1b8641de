using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>A schedule in a population: each operation's machine and its place in time.</summary>
internal sealed class TabuElite(int operations)
{
    private int cost = int.MaxValue;

    public int Cost => cost;

    public int[] Assignments { get; } = new int[operations];

    /// <summary>Each operation's start plus its end, which rises along every arc.</summary>
    public int[] Middles { get; } = new int[operations];

    public void Forget() => cost = int.MaxValue;

    public void CopyFrom(TabuSearch search)
    {
        cost = search.Cost;
        for (var operation = 0; operation < Middles.Length; operation++)
        {
            ref readonly var vertex = ref search.Graph.Vertices[operation];
            Assignments[operation] = vertex.Assignment;
            Middles[operation] = vertex.Start + vertex.End;
        }
    }

    /// <summary>The mean time by which an operation lies elsewhere in another schedule, with a change of machine as a given time.</summary>
    public double DistanceTo(TabuElite other, double machineChange)
    {
        long shifted = 0, reassigned = 0;
        for (var operation = 0; operation < Middles.Length; operation++)
        {
            shifted += Math.Abs(Middles[operation] - other.Middles[operation]);
            reassigned += Assignments[operation] != other.Assignments[operation] ? 1 : 0;
        }

        return ((shifted / 2.0) + (reassigned * machineChange)) / Middles.Length;
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref cost);
        serializer.Fixed(Assignments.AsSpan());
        serializer.Fixed(Middles.AsSpan());
    }
}
