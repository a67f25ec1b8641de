using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// While a search has no valid schedule: the one that comes nearest to keeping the hard rules, and what it misses.
/// </summary>
internal sealed class NearestSchedule(SearchContext context)
{
    private Solution? nearest;

    /// <summary>Null before any was noted.</summary>
    public Schedule? Schedule => nearest?.Schedule;

    /// <summary>
    /// The violation, and then a <see cref="Miss"/> for each rule that is missed: what a search reports as its findings.
    /// </summary>
    public long[] Findings => nearest?.Values ?? [];

    public void Note(ScheduleGraph graph)
    {
        if (context.Front.Solutions.Count == 0 && !(nearest?.Values[0] <= graph.Violation))
        {
            nearest = new([graph.Violation, .. Misses(graph).SelectMany(miss => miss.ToNumbers())], graph.ToSchedule());
        }
    }

    public void Persist(StateSerializer serializer)
    {
        List<Solution> noted = nearest is null || context.Front.Solutions.Count > 0 ? [] : [nearest];
        serializer.Sync(noted);
        nearest = noted.SingleOrDefault();
    }

    private static IEnumerable<Miss> Misses(ScheduleGraph graph)
    {
        var tables = graph.Tables;
        for (var operation = 0; operation < tables.Count; operation++)
        {
            var node = graph.Sequences[operation];
            var timed = graph.Timing.Times[operation];
            var deadline = tables.Arcs[operation].IsLast ? tables.Shop.Deadline(tables.Arcs[operation].Job) : null;
            var late = Math.Max(0, (timed.End - deadline) ?? 0);
            var pin = tables.Machines[node.Machine].PinnedStart(tables.Assignments[node.Assignment].Candidate);
            if (late > 0)
            {
                yield return new(HardRule.Deadline, operation, late);
            }

            if (timed.Violation > late)
            {
                yield return new(pin >= 0 && timed.Start > pin ? HardRule.Pin : HardRule.Fit, operation, timed.Violation - late);
            }

            if (node.IsForbidden)
            {
                yield return new(HardRule.Changeover, operation, node.Previous);
            }
        }
    }
}
