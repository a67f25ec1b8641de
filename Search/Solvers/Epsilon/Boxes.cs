namespace OrleansSched.Search.Solvers;

/// <summary>
/// Where a better schedule could lie. A box is an upper limit for each criterion, the limit included. A front is proved
/// once each of its boxes lies within one that a solver has found empty, whoever found the front's schedules.
/// </summary>
internal static class Boxes
{
    public const long Unlimited = long.MaxValue;

    /// <summary>With many objectives the number of boxes explodes, and no run could settle them all.</summary>
    private const int MostBoxes = 20_000;

    /// <summary>
    /// The boxes that together hold exactly the values which the front does not cover; null if they are too many.
    /// </summary>
    public static List<long[]>? Beyond(Goal goal, IReadOnlyList<Solution> front)
    {
        List<long[]> boxes = [[.. Enumerable.Repeat(Unlimited, Ranking.Count(goal))]];
        foreach (var point in front.Select(solution => Ranking.Of(goal, solution)))
        {
            boxes = goal.SeeksFront ? Split(boxes, point) : Before(point);
            if (boxes.Count > MostBoxes)
            {
                return null;
            }
        }

        // No objective is ever negative.
        return boxes.FindAll(box => box.Min() >= 0);
    }

    /// <summary>Whether a point, or a whole box, lies in a box.</summary>
    public static bool Holds(long[] box, long[] inner) => Goal.WeaklyDominates(inner, box);

    public static long[] With(long[] box, int criterion, long limit) => [.. box[..criterion], limit, .. box[(criterion + 1)..]];

    /// <summary>The least value of a criterion in a box that the empty boxes leave possible.</summary>
    public static long Floor(long[] box, int criterion, IEnumerable<long[]> empty) =>
        empty.Where(settled => Holds(settled, With(box, criterion, 0)))
            .Select(settled => Math.Min(settled[criterion], Unlimited - 1) + 1).DefaultIfEmpty().Max();

    /// <summary>In a lexicographic order: no worse up to some criterion, and better in that one.</summary>
    private static List<long[]> Before(long[] point) =>
        [.. point.Select(long[] (value, i) => [.. point[..i], value - 1, .. point[(i + 1)..].Select(_ => Unlimited)])];

    /// <summary>A box that holds the point gives way to one for each criterion, less those that lie within another.</summary>
    private static List<long[]> Split(List<long[]> boxes, long[] point)
    {
        var hit = boxes.FindAll(box => Holds(box, point));
        var kept = boxes.FindAll(box => !Holds(box, point));
        foreach (var (criterion, value) in point.Index())
        {
            // Only a box with the same limit on this criterion can hold a new one.
            var rivals = kept.FindAll(box => box[criterion] == value - 1);
            var parts = hit.ConvertAll(box => With(box, criterion, value - 1));
            kept.AddRange(parts.Where(part => !rivals.Concat(parts).Any(other => other != part && Holds(other, part))));
        }

        return kept;
    }
}
