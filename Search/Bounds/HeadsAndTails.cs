namespace OrleansSched.Search.Bounds;

/// <summary>
/// Longest paths through the routes and <c>after</c>, as if each operation had every machine and resource to itself, at its least
/// setup and its highest speed.
/// </summary>
internal sealed class HeadsAndTails
{
    /// <summary>The tail of an operation on which no job that counts depends.</summary>
    public const long NoTail = long.MinValue;

    private readonly ScaledShop shop;

    /// <summary>By operation: its earliest end.</summary>
    private readonly long[] ends;

    /// <summary>By operation: the least time from its job's arrival to its end.</summary>
    private readonly long[] passages;

    public HeadsAndTails(ScaledShop shop)
    {
        this.shop = shop;
        var table = shop.Operations;
        ends = new long[table.Count];
        passages = new long[table.Count];
        Heads = new long[table.Count];
        foreach (var job in table.JobsInOrder)
        {
            for (var operation = table.First(job); operation <= table.Last(job); operation++)
            {
                TimeAlone(operation);
            }
        }

        Completions = [.. Enumerable.Range(0, shop.JobCount).Select(job => ends[table.Last(job)])];
    }

    /// <summary>By operation: its processing, and the least setup directly before that, begin no sooner.</summary>
    public long[] Heads { get; }

    /// <summary>By job: it is complete no sooner.</summary>
    public long[] Completions { get; }

    /// <summary>By operation: the least time from its end to its own job's completion.</summary>
    public long[] TailsInJobs() => Tails(_ => 0, followsAfter: false);

    /// <summary>By operation: q such that some job is at least end + q later than its reference. It may be negative.</summary>
    public long[] Tails(CompletionObjective function) => Tails(
        job => function.Weights[job] > 0 && function.References[job] < shop.Horizon ? -function.References[job] : NoTail,
        followsAfter: true);

    private long[] Tails(Func<int, long> atCompletion, bool followsAfter)
    {
        var table = shop.Operations;
        var tails = new long[table.Count];
        foreach (var job in Enumerable.Reverse(table.JobsInOrder))
        {
            var last = table.Last(job);
            tails[last] = atCompletion(job);
            foreach (var successor in followsAfter ? table.Successors(last) : [])
            {
                tails[last] = Math.Max(tails[last], Through(last, successor));
            }

            for (var operation = last - 1; operation >= table.First(job); operation--)
            {
                tails[operation] = Through(operation, operation + 1);
            }
        }

        return tails;

        long Through(int operation, int successor) =>
            tails[successor] == NoTail ? NoTail : shop.Lag(operation) + passages[successor] + tails[successor];
    }

    private void TimeAlone(int operation)
    {
        var jobReady = shop.JobReady(operation, ends);
        var head = long.MaxValue;
        var end = long.MaxValue;
        var passage = long.MaxValue;
        foreach (var (m, candidate) in shop.Operations.Options(operation).AsSpan())
        {
            var machine = shop.Machines[m];
            var setup = machine.LeastSetup(candidate);
            var duration = machine.Duration(candidate, machine.FastestLevel);
            var slot = machine.Earliest(candidate, setup, duration, 0, jobReady);
            head = Math.Min(head, slot.Begin);
            end = Math.Min(end, slot.End);
            passage = Math.Min(passage, machine.SetupAfterArrival(setup) + duration);
        }

        Heads[operation] = head;
        ends[operation] = end;
        passages[operation] = passage;
    }
}
