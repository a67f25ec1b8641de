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

    /// <summary>The most jobs × ticks, which bounds the memory and the time of one step.</summary>
    private const long MostCells = 60_000_000;

    /// <summary>So many cells are charged as one evaluation, as a cell takes far less time than pricing an insertion.</summary>
    private const int CellsPerEvaluation = 16;

    /// <summary>The tardy count at an end of a range that has not been solved.</summary>
    private const int Unknown = -1;
    private const int Unreachable = int.MaxValue / 2;

    private readonly SearchContext context;
    private readonly int[] order;
    private readonly long[] durations;
    private readonly long[] dues;

    /// <summary>The ranges still to split.</summary>
    private readonly List<EarlinessRange> ranges = [];

    public DueWindows(SearchContext context)
    {
        var shop = context.LineShop;
        var machine = context.Shop.Machines[0];
        durations = [.. Enumerable.Range(0, shop.JobCount).Select(job => machine.Duration(job, 0))];
        dues = [.. durations.Select((_, job) => shop.Due(job)!.Value)];
        this.context = context;
        order = [.. Enumerable.Range(0, shop.JobCount).OrderBy(job => (dues[job], -durations[job]))];
        var whole = new EarlinessRange(Fills: false, Low: -1, Unreachable, High: (2 * dues.Max()) + 1, Unknown);
        ranges.AddRange(whole, whole with { Fills = true });
    }

    public static bool Supports(Problem problem) =>
        problem.Instance.Objectives.Order().SequenceEqual([Objective.TardyJobs, Objective.MaxEarliness])
        && problem.Shop.HasOnly(Supported)
        && problem.Instance.Jobs.All(job => job.Due >= 0) && problem.Shop.Horizon < MostCells / problem.Shop.JobCount;

    public override void Step(EpochBudget budget)
    {
        var (fills, low, lowTardy, high, highTardy) = ranges[^1];
        ranges.RemoveAt(ranges.Count - 1);
        var allowed = (low + high) / 2;
        var onTime = MostOnTime(allowed, fills);
        var tardy = order.Length - onTime.Count;
        context.Offer(context.Problem.Evaluate(new Schedule([Arrange(onTime, allowed)])));
        budget.Spend(order.Length * (1 + (context.Shop.Horizon / CellsPerEvaluation)));

        // No allowance beyond the last due date changes anything. If only the fewest tardy jobs matter, only their edge does.
        highTardy = highTardy == Unknown ? tardy : highTardy;
        var needsAll = context.Problem.Goal.Mode != Mode.Lexicographic
            || context.Problem.Instance.Objectives[0] != Objective.TardyJobs;
        if (allowed - low > 1 && tardy != lowTardy && (needsAll || tardy == highTardy))
        {
            ranges.Add(new(fills, low, lowTardy, allowed, tardy));
        }

        if (high - allowed > 1 && tardy != highTardy)
        {
            ranges.Add(new(fills, allowed, tardy, high, highTardy));
        }

        Outcome = ranges.Count == 0 ? Outcome.Stopped : null;
    }

    public override void Persist(StateSerializer serializer) => serializer.Sync(ranges, (ref range) =>
    {
        long[] row = [range.Fills ? 1 : 0, range.Low, range.LowTardy, range.High, range.HighTardy];
        serializer.Sync(ref row);
        range = new(row[0] == 1, row[1], row[2], row[3], row[4]);
    });

    /// <summary>
    /// With U(t) the fewest tardy jobs if the others end at t, job j gives U'(t) = min(U(t) + 1, U(t − p_j)), the second only
    /// for d_j − allowed ≤ t ≤ d_j. With <paramref name="fills"/>, tardy jobs may delay the next, as if they could be split.
    /// </summary>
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
            var from = new int[Math.Max(0, closes - opens + 1)];
            cameFrom[k] = from;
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
            var cell = at - Math.Max(0, dues[order[k]] - allowed);
            if (cell >= 0 && cell < cameFrom[k].Length && cameFrom[k][cell] >= 0)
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
            bool Fits(int other) =>
                clock + durations[other] <= latestStarts[k] && dues[other] <= clock + durations[other] + allowed;

            while (clock + durations[job] < dues[job] - allowed && others.Exists(Fits))
            {
                var missing = dues[job] - allowed - clock - durations[job];
                var filler = others.Where(Fits).MinBy(other => Math.Abs(durations[other] - missing));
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
            var pairEnd = end;
            for (var k = next; k > 0; k--)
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
                pairEnd -= durations[first];
            }
        }

        return jobs;
    }

    /// <summary>Allowed earlinesses between two ends, each with its tardy count; and whether tardy jobs may fill gaps.</summary>
    private readonly record struct EarlinessRange(bool Fills, long Low, long LowTardy, long High, long HighTardy);
}
