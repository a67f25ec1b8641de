namespace OrleansSched.Search.Bounds;

/// <summary>A bound on earliness, from how late jobs can end when none may wait.</summary>
internal static class EarlinessBound
{
    public static long Of(LineShop shop, CompletionObjective function)
    {
        if (shop.Instance.Waiting)
        {
            return 0;
        }

        var jobs = Enumerable.Range(0, shop.JobCount);
        var bound = jobs.Select(job => function.Term(job, shop.Horizon)).Aggregate(function.Combine);
        if (shop.StageCount > 1 || !shop.IsUnhindered)
        {
            return bound;
        }

        // After the last release no machine idles, so a job ends at the latest when it and all before it have run their longest.
        long[] longest = [.. jobs.Select(job => Longest(shop, job))];
        var references = function.References.ToArray();
        var counts = jobs.ToLookup(job => function.Weights[job] > 0);
        var begin = jobs.Max(shop.Release) + counts[false].Sum(job => longest[job]);

        // Least slack first gives the least maximum. For the sum, the longest jobs come first and meet the due dates in order.
        var time = begin;
        var greatest = 0L;
        var sum = 0L;
        foreach (var job in counts[true].OrderBy(job => references[job] - longest[job]))
        {
            time += longest[job];
            greatest = Math.Max(greatest, references[job] - time);
        }

        time = begin;
        var dues = counts[true].Select(job => references[job]).Order();
        foreach (var (length, due) in counts[true].Select(job => longest[job]).OrderDescending().Zip(dues))
        {
            time += length;
            sum = function.Combine(sum, Math.Max(0, due - time));
        }

        return Math.Max(bound, Math.Max(greatest, sum));
    }

    /// <summary>The job's longest block on any machine.</summary>
    public static long Longest(LineShop shop, int job) =>
        shop.Machines.Where(machine => machine.CanRun(job)).Max(machine => machine.LongestBlock(job));
}
