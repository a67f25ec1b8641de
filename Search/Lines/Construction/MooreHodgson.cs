namespace OrleansSched.Search.Lines;

/// <summary>
/// Moore and Hodgson's rule for one machine: take the jobs by due date, and whenever one is late, send the longest so far to the
/// end. Without setups, releases and breaks, no order has fewer tardy jobs.
/// </summary>
internal static class MooreHodgson
{
    public static int[] Order(LineShop shop, int[] byDueDate, Func<int, long> length)
    {
        var longest = new PriorityQueue<int, (long, int)>();
        var late = new HashSet<int>();
        var load = 0L;
        foreach (var job in byDueDate)
        {
            load += length(job);
            longest.Enqueue(job, (-length(job), job));
            if (load > shop.Due(job))
            {
                load -= length(longest.Peek());
                late.Add(longest.Dequeue());
            }
        }

        return [.. byDueDate.OrderBy(late.Contains)];
    }
}
