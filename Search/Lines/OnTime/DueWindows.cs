using OrleansSched.Search.Core;

namespace OrleansSched.Search.Lines;

/// <summary>
/// Tardy jobs against the greatest earliness, on a plain machine. For an allowed earliness, a dynamic programme over the clock
/// picks the most jobs that end within their windows when taken by due date. Bisection finds where that number changes. Due-date
/// order is not always best, so these schedules are starts for a search and prove nothing.
/// </summary>
internal sealed class DueWindows : Strategy
{
    public const ShopFeatures Supported = ShopFeatures.None;

    private const long MostCells = 60_000_000;
    private const int Unreachable = int.MaxValue / 2;

    private readonly SearchContext context;
    private readonly int[] order;
    private readonly long[] durations;
    private readonly long[] dues;

    /// <summary>
    /// Ranges of earliness still to split: whether late jobs may fill gaps, then each end with its tardy count.
    /// </summary>
    private readonly List<long[]> ranges = [];

    public DueWindows(SearchContext context)
    {
        var shop = context.LineShop;
        var machine = context.Shop.Machines[0];
        durations = [.. Enumerable.Range(0, shop.JobCount).Select(job => machine.Duration(job, 0))];
        dues = [.. durations.Select((_, job) => shop.Due(job)!.Value)];
        this.context = context;
        order = [.. Enumerable.Range(0, shop.JobCount).OrderBy(job => (dues[job], -durations[job]))];
        ranges.AddRange([0, -1, Unreachable, (2 * dues.Max()) + 1, -1], [1, -1, Unreachable, (2 * dues.Max()) + 1, -1]);
    }

    public static bool Supports(Problem problem) =>
        problem.Instance.Objectives.Order().SequenceEqual([Objective.TardyJobs, Objective.MaxEarliness])
        && problem.Shop.HasOnly(Supported)
        && problem.Instance.Jobs.All(job => job.Due >= 0) && problem.Shop.Horizon < MostCells / problem.Shop.JobCount;

    public override void Step(EpochBudget budget)
    {
        var fills = ranges[^1][0];
        var low = ranges[^1][1];
        var lowTardy = ranges[^1][2];
        var high = ranges[^1][3];
        var highTardy = ranges[^1][4];
        ranges.RemoveAt(ranges.Count - 1);
        var allowed = (low + high) / 2;
        var onTime = MostOnTime(allowed, fills == 1);
        var tardy = order.Length - onTime.Count;
        context.Offer(context.Problem.Evaluate(new Schedule([Arrange(onTime, allowed)])));
        budget.Spend(order.Length * (1 + (context.Shop.Horizon / 16)));

        // No allowance beyond the last due date changes anything. If only the fewest tardy jobs matter, only their edge does.
        highTardy = highTardy < 0 ? tardy : highTardy;
        var needsAll = context.Problem.Goal.Mode != Mode.Lexicographic
            || context.Problem.Instance.Objectives[0] != Objective.TardyJobs;
        ranges.AddRange(
            allowed - low > 1 && tardy != lowTardy && (needsAll || tardy == highTardy)
                ? [[fills, low, lowTardy, allowed, tardy]]
                : []);
        ranges.AddRange(high - allowed > 1 && tardy != highTardy ? [[fills, allowed, tardy, high, highTardy]] : []);
        Outcome = ranges.Count == 0 ? Outcome.Stopped : null;
    }

    public override void Persist(StateSerializer serializer) => serializer.Sync(ranges, serializer.Sync);

    /// <summary>With <paramref name="fills"/>, jobs that were left out may delay the next, as if they could be split.</summary>
    private List<int> MostOnTime(long allowed, bool fills)
    {
        var width = (int)context.Shop.Horizon + 1;
        var late = new int[width];
        var next = new int[width];
        var cameFrom = new int[order.Length][];
        Array.Fill(late, Unreachable, 1, width - 1);
        var load = 0;
        foreach (var (k, job) in order.Index())
        {
            var duration = (int)durations[job];
            var opens = Math.Max(0, dues[job] - allowed);
            var closes = Math.Min(dues[job], load + durations[job]);
            var from = cameFrom[k] = new int[Math.Max(0, closes - opens + 1)];
            for (var clock = 0; clock <= load + duration; clock++)
            {
                next[clock] = Math.Min(Unreachable, late[clock] + 1);
            }

            Array.Fill(from, -1);
            for (var clock = (int)Math.Min(load, closes - duration);
                clock >= 0 && from.Length > 0 && (fills || clock + duration >= opens); clock--)
            {
                var end = Math.Max(clock + duration, opens);
                if (late[clock] < next[end])
                {
                    next[end] = late[clock];
                    from[end - opens] = clock;
                }
            }

            load += duration;
            next.AsSpan(0, load + 1).CopyTo(late);
        }

        var chosen = new List<int>();
        var at = Array.LastIndexOf(late, late.Min());
        for (var k = order.Length - 1; k >= 0; k--)
        {
            if (at - Math.Max(0, dues[order[k]] - allowed) is >= 0 and var cell && cell < cameFrom[k].Length
                && cameFrom[k][cell] >= 0)
            {
                chosen.Add(order[k]);
                at = cameFrom[k][cell];
            }
        }

        chosen.Reverse();
        return chosen;
    }

    /// <summary>
    /// The chosen jobs in order, with others before any that would be too early, as far as the later ones have slack.
    /// </summary>
    private int[] Arrange(List<int> onTime, long allowed)
    {
        var latestStarts = new long[onTime.Count + 1];
        latestStarts[^1] = long.MaxValue;
        for (var k = onTime.Count - 1; k >= 0; k--)
        {
            latestStarts[k] = Math.Min(latestStarts[k + 1], dues[onTime[k]]) - durations[onTime[k]];
        }

        var others = order.Except(onTime).ToList();
        var sequence = new List<int>();
        var clock = 0L;
        foreach (var (k, job) in onTime.Index())
        {
            while (clock + durations[job] < dues[job] - allowed
                && others.Where(
                    other =>
                        clock + durations[other] <= latestStarts[k]
                            && dues[other] <= clock + durations[other] + allowed).ToList() is [_, ..] fitting)
            {
                var missing = dues[job] - allowed - clock - durations[job];
                var filler = fitting.MinBy(other => Math.Abs(durations[other] - missing));
                others.Remove(filler);
                sequence.Add(filler);
                clock += durations[filler];
            }

            sequence.Add(job);
            clock += durations[job];
        }

        return BySlack([.. sequence, .. others]);
    }

    /// <summary>
    /// Of two neighbours, the one with less slack goes first unless that makes a job late. This never raises the greatest
    /// earliness.
    /// </summary>
    private int[] BySlack(int[] jobs)
    {
        long end = 0;
        for (var next = 0; next < jobs.Length; next++)
        {
            end += durations[jobs[next]];
            for (var (k, pairEnd) = (next, end); k > 0; pairEnd -= durations[jobs[k--]])
            {
                var first = jobs[k - 1];
                var second = jobs[k];
                var makesLate = pairEnd > dues[first] && pairEnd - durations[second] <= dues[first];
                if (makesLate || dues[first] - durations[first] <= dues[second] - durations[second])
                {
                    break;
                }

                jobs[k - 1] = second;
                jobs[k] = first;
            }
        }

        return jobs;
    }
}
