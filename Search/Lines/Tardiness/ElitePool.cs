using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Good sequences that are kept apart from each other. The distance between two is the number of jobs with another successor.
/// </summary>
internal sealed class ElitePool
{
    private readonly List<int[]> sequences = [];
    private readonly List<int[]> successors = [];
    private readonly List<long> costs = [];
    private int capacity;

    public IReadOnlyList<int[]> Sequences => sequences;

    public bool IsFull => costs.Count >= capacity;

    /// <summary>
    /// A newcomer that no member within <paramref name="distance"/> beats replaces the nearest of them. If none is that near, it
    /// takes a free place, or that of the worst member.
    /// </summary>
    public void Consider(ReadOnlySpan<int> sequence, long cost, int distance)
    {
        var worst = IsFull ? costs.IndexOf(costs.Max()) : -1;
        if (worst >= 0 && cost > costs[worst])
        {
            return;
        }

        var next = Successors(sequence);
        var nearest = -1;
        var least = distance + 1;
        for (var i = 0; i < costs.Count; i++)
        {
            var apart = Distance(next, successors[i]);
            if (apart <= distance && costs[i] < cost)
            {
                return;
            }

            if (apart < least)
            {
                nearest = i;
                least = apart;
            }
        }

        var place = nearest >= 0 ? nearest : worst;
        if (place >= 0)
        {
            sequences[place] = sequence.ToArray();
            successors[place] = next;
            costs[place] = cost;
            return;
        }

        sequences.Add(sequence.ToArray());
        successors.Add(next);
        costs.Add(cost);
    }

    /// <summary>Empties the pool, and gives it a new size.</summary>
    public void Reset(int size)
    {
        capacity = size;
        sequences.Clear();
        successors.Clear();
        costs.Clear();
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Sync(ref capacity);
        serializer.Sync(sequences, serializer.Sync);
        serializer.Sync(costs, serializer.Sync);
        successors.Clear();
        successors.AddRange(sequences.Select(sequence => Successors(sequence)));
    }

    private static int[] Successors(ReadOnlySpan<int> sequence)
    {
        var next = new int[sequence.Length];
        for (var k = 0; k < sequence.Length; k++)
        {
            next[sequence[k]] = k + 1 < sequence.Length ? sequence[k + 1] : -1;
        }

        return next;
    }

    private static int Distance(int[] a, int[] b)
    {
        var apart = 0;
        for (var job = 0; job < a.Length; job++)
        {
            apart += a[job] == b[job] ? 0 : 1;
        }

        return apart;
    }
}
