namespace OrleansSched.Search.Lines;

/// <summary>A proof's upper bound set: the values of the best known schedules. Whatever they cover is pruned.</summary>
/// <param name="problem">The problem.</param>
/// <param name="onFound">Is called with each schedule that the proof finds and that nothing known covers.</param>
internal sealed class Incumbents(Problem problem, Action<Solution> onFound)
{
    private static readonly Schedule Unknown = new([]);

    private readonly Front front = new(problem.Goal);

    public IEnumerable<long[]> Points => front.Solutions.Select(solution => solution.Values);

    public bool Cover(ReadOnlySpan<long> point) => front.Covers(point);

    /// <summary>Takes the values of a schedule that is kept elsewhere.</summary>
    public void Add(long[] values) => front.Add(new Solution(values, Unknown));

    public void Offer(Schedule schedule)
    {
        var solution = problem.Evaluate(schedule);
        if (!Cover(solution.Values))
        {
            Add(solution.Values);
            onFound(solution);
        }
    }
}
