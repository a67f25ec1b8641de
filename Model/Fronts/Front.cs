using System.Runtime.InteropServices;

namespace OrleansSched.Model;

/// <summary>
/// The solutions that nothing added so far covers, sorted by their values. The content does not depend on the order of the
/// additions or on repeats: of two schedules with the same values, the first in
/// <see cref="Schedule.Compare(Schedule, Schedule)"/> stays.
/// </summary>
/// <param name="goal">Which values are better. Unless it seeks a front, one solution is kept.</param>
internal sealed class Front(Goal goal)
{
    private readonly List<Solution> solutions = [];

    // The solutions' values again, side by side, so that a scan stays in cache.
    private readonly List<long> values = [];
    private readonly int width = goal.ObjectiveCount;

    /// <summary>The solutions, in the order of their values.</summary>
    public IReadOnlyList<Solution> Solutions => solutions;

    /// <summary>Whether a solution here is the same as or better than <paramref name="point"/>.</summary>
    public bool Covers(ReadOnlySpan<long> point)
    {
        if (!goal.SeeksFront)
        {
            return solutions.Count > 0 && goal.Compare(ValuesAt(0), point) <= 0;
        }

        // Only a solution that sorts no later can dominate, and the nearest are the likeliest. On a staircase of two
        // objectives the nearest decides.
        var after = CountUpTo(point);
        for (var i = after - 1; i >= (width == 2 ? Math.Max(0, after - 1) : 0); i--)
        {
            if (Goal.WeaklyDominates(ValuesAt(i), point))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether <see cref="Add"/> would change the front.</summary>
    public bool Wants(Solution solution) =>
        Twin(solution.Values) is { } twin
            ? Schedule.Compare(solution.Schedule, solutions[twin].Schedule) < 0
            : !Covers(solution.Values);

    /// <summary>Whether this very object is in the front.</summary>
    public bool Holds(Solution solution) =>
        Twin(solution.Values) is { } twin && ReferenceEquals(solutions[twin], solution);

    /// <summary>
    /// Adds a solution unless it is covered, and drops those that it covers. Returns whether the front changed.
    /// </summary>
    public bool Add(Solution solution)
    {
        if (!Wants(solution))
        {
            return false;
        }

        var at = Twin(solution.Values) ?? CountUpTo(solution.Values);
        var kept = at;
        for (var i = at; i < solutions.Count; i++)
        {
            if (goal.Covers(solution.Values, ValuesAt(i)))
            {
                continue;
            }

            if (kept != i)
            {
                solutions[kept] = solutions[i];
                ValuesAt(i).CopyTo(ValuesAt(kept));
            }

            kept++;
        }

        CollectionsMarshal.SetCount(solutions, kept);
        CollectionsMarshal.SetCount(values, kept * width);
        solutions.Insert(at, solution);
        values.InsertRange(at * width, solution.Values.AsSpan());
        return true;
    }

    /// <summary>Adds each solution in turn.</summary>
    public void AddRange(IEnumerable<Solution> others)
    {
        foreach (var solution in others)
        {
            Add(solution);
        }
    }

    /// <summary>Replaces the content with solutions that were taken from a front, in its order.</summary>
    public void Reset(IEnumerable<Solution> sorted)
    {
        Solution[] kept = [.. sorted];
        solutions.Clear();
        solutions.AddRange(kept);
        values.Clear();
        values.AddRange(kept.SelectMany(solution => solution.Values));
    }

    private Span<long> ValuesAt(int index) => CollectionsMarshal.AsSpan(values).Slice(index * width, width);

    /// <summary>The index of the solution with exactly these values, if there is one.</summary>
    private int? Twin(ReadOnlySpan<long> point)
    {
        var last = CountUpTo(point) - 1;
        return last >= 0 && ValuesAt(last).SequenceEqual(point) ? last : null;
    }

    /// <summary>The number of solutions that sort no later than the point.</summary>
    private int CountUpTo(ReadOnlySpan<long> point)
    {
        var low = 0;
        var high = solutions.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (goal.Compare(ValuesAt(middle), point) > 0)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return low;
    }
}
