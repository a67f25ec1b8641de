using System.Numerics;
using System.Runtime.CompilerServices;

namespace OrleansSched.Search.Lines;

/// <summary>
/// One beam search for a flow shop's makespan, after Libralesso, Focke, Secardin and Jost. A node fixes jobs at both ends of the
/// sequence, and grows at the end where its bound rules out more children. Early on, nodes are ranked by how little their
/// machines idle; later, by their bound. Times are floats, which are exact below 2²⁴, with one lane for each candidate job.
/// </summary>
internal sealed class BeamPass
{
    // A node is five rows of one number for each machine. The rows of the back end run from the last machine to the first.
    private const int Clock = 0;
    private const int Idle = 2;
    private const int Remaining = 4;
    private const int RowCount = 5;

    /// <summary>The job count is rounded up to this, which every vector width divides.</summary>
    private const int Block = 16;

    private readonly int jobs;
    private readonly int machines;
    private readonly int words;
    private readonly int width;
    private readonly float ceiling;
    private readonly float idleWeight;

    /// <summary>For each end: the durations by block of jobs, then machine in that end's order, then job.</summary>
    private readonly float[][] durations;
    private readonly float[][] bounds;
    private readonly float[] idleShares;
    private readonly float[] beyond;
    private readonly PriorityQueue<Choice, (float, int)> children = new();
    private readonly List<Choice[]> history = [];

    private (float[] Rows, ulong[] Open) nodes;
    private (float[] Rows, ulong[] Open) spare;
    private int count = 1;
    private int next;

    /// <summary>Begins a pass that keeps so many nodes a level, and seeks only makespans below the ceiling.</summary>
    public BeamPass(LineShop shop, int width, long ceiling, float idleWeight)
    {
        jobs = shop.JobCount;
        machines = shop.MachineCount;
        words = (shop.JobCount + 63) / 64;
        this.width = width;
        this.ceiling = ceiling;
        this.idleWeight = idleWeight;
        var padded = (jobs + Block - 1) / Block * Block;
        durations = [new float[padded * machines], new float[padded * machines]];
        bounds = [new float[padded], new float[padded]];
        idleShares = new float[padded];
        beyond = new float[machines];
        nodes = (new float[width * RowCount * machines], new ulong[width * words]);
        spare = (new float[nodes.Rows.Length], new ulong[nodes.Open.Length]);
        for (var job = 0; job < jobs; job++)
        {
            nodes.Open[job / 64] |= 1UL << job;
            foreach (var (m, machine) in shop.Machines.Index())
            {
                float duration = machine.Duration(job, machine.FastestLevel);
                durations[0][Cell(job, m)] = durations[1][Cell(job, machines - 1 - m)] = duration;
                Row(nodes.Rows, 0, Remaining)[m] += duration;
            }
        }
    }

    public bool IsOver => count == 0 || history.Count == jobs;

    /// <summary>Once the pass is over: its best sequence, or null if every node reached the ceiling.</summary>
    public int[]? Sequence()
    {
        var front = new List<int>();
        var back = new List<int>();
        for (int level = jobs - 1, node = count - 1; count > 0 && level >= 0; node = history[level--][node].Parent)
        {
            (history[level][node].End == 0 ? front : back).Add(history[level][node].Job);
        }

        front.Reverse();
        return count == 0 ? null : [.. front, .. back];
    }

    /// <summary>Expands one node, and returns how many children it has priced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step()
    {
        var node = next++;
        var level = history.Count;
        var forward = Bound(node, 0);
        var backward = Bound(node, 1);
        var end = level < 2 ? level
            : forward.Count < backward.Count || (forward.Count == backward.Count && forward.Sum > backward.Sum) ? 0
            : 1;
        ShareIdle(node, end);
        var done = (level + 1f) / jobs;
        var worst = children.Count == width && children.TryPeek(out _, out var key) ? -key.Item1 : float.MaxValue;
        for (var word = 0; word < words; word++)
        {
            for (var open = nodes.Open[(node * words) + word]; open != 0; open &= open - 1)
            {
                var job = (word * 64) + BitOperations.TrailingZeroCount(open);
                var guide = bounds[end][job] * (done + ((1 - done) * idleWeight * idleShares[job]));
                if (guide < worst && bounds[end][job] < ceiling)
                {
                    children.Enqueue(new Choice(node, (short)job, (short)end), (-guide, -((node * jobs) + job)));
                    worst = children.Count > width && children.TryDequeue(out _, out key) ? -key.Item1 : worst;
                }
            }
        }

        if (next == count)
        {
            Descend();
        }

        return 2 * (jobs - level);
    }

    private int Cell(int job, int step) => ((((job / Block) * machines) + step) * Block) + (job % Block);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Row(float[] rows, int node, int row) => rows.AsSpan(((node * RowCount) + row) * machines, machines);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasOpenJob(int node, int first) =>
        ((nodes.Open[(node * words) + (first / 64)] >> first) & ((1UL << Vector<float>.Count) - 1)) != 0;

    /// <summary>
    /// Bounds each child at one end: on some machine, its start, all the work left, and the other end must fit. Sums up those
    /// below the ceiling.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Count, long Sum) Bound(int node, int end)
    {
        var clocks = Row(nodes.Rows, node, Clock + end);
        var rest = beyond.AsSpan(0, clocks.Length);
        for (var step = 0; step < rest.Length; step++)
        {
            rest[step] = Row(nodes.Rows, node, Remaining)[end == 0 ? step : machines - 1 - step]
                + Row(nodes.Rows, node, Clock + 1 - end)[machines - 1 - step];
        }

        for (var first = 0; first < jobs; first += Vector<float>.Count)
        {
            if (HasOpenJob(node, first))
            {
                ref var duration = ref durations[end][Cell(first, 0)];
                Vector<float> jobReady = default, bound = default;
                for (var step = 0; step < clocks.Length; step++)
                {
                    var start = Vector.MaxNative(jobReady, new Vector<float>(clocks[step]));
                    bound = Vector.MaxNative(bound, start + new Vector<float>(rest[step]));
                    jobReady = start + Vector.LoadUnsafe(ref duration, (nuint)step * Block);
                }

                bound.CopyTo(bounds[end], first);
            }
        }

        var below = 0;
        var sum = 0L;
        for (var word = 0; word < words; word++)
        {
            for (var open = nodes.Open[(node * words) + word]; open != 0; open &= open - 1)
            {
                var bound = float.ConvertToIntegerNative<int>(bounds[end][(word * 64) + BitOperations.TrailingZeroCount(open)]);
                var counts = bound < ceiling ? 1 : 0;
                below = below + counts;
                sum = sum + (counts * bound);
            }
        }

        return (below, sum);
    }

    /// <summary>
    /// For each child at one end: the share of its time that each machine has idled, summed over the machines and both ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareIdle(int node, int end)
    {
        var clocks = Row(nodes.Rows, node, Clock + end);
        var idles = Row(nodes.Rows, node, Idle + end)[..clocks.Length];
        float other = 0;
        for (var step = 0; step < machines; step++)
        {
            other += Row(nodes.Rows, node, Idle + 1 - end)[step] / Math.Max(1, Row(nodes.Rows, node, Clock + 1 - end)[step]);
        }

        for (var first = 0; first < jobs; first += Vector<float>.Count)
        {
            if (HasOpenJob(node, first))
            {
                ref var duration = ref durations[end][Cell(first, 0)];
                Vector<float> jobReady = default, shares = new(other);
                for (var step = 0; step < clocks.Length; step++)
                {
                    var start = Vector.MaxNative(jobReady, new Vector<float>(clocks[step]));
                    jobReady = start + Vector.LoadUnsafe(ref duration, (nuint)step * Block);
                    shares +=
                        (start + new Vector<float>(idles[step] - clocks[step])) / Vector.MaxNative(jobReady, Vector<float>.One);
                }

                shares.CopyTo(idleShares, first);
            }
        }
    }

    /// <summary>Makes the children that were kept into the next level's nodes, the best last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend()
    {
        var choices = new Choice[children.Count];
        for (var child = 0; child < choices.Length; child++)
        {
            var (parent, job, end) = choices[child] = children.Dequeue();
            Array.Copy(nodes.Rows, parent * RowCount * machines, spare.Rows, child * RowCount * machines, RowCount * machines);
            Array.Copy(nodes.Open, parent * words, spare.Open, child * words, words);
            spare.Open[(child * words) + (job / 64)] &= ~(1UL << job);
            var clocks = Row(spare.Rows, child, Clock + end);
            var idles = Row(spare.Rows, child, Idle + end);
            var remaining = Row(spare.Rows, child, Remaining);
            float jobReady = 0;
            for (int step = 0, cell = Cell(job, 0); step < machines; step++, cell += Block)
            {
                var start = float.MaxNative(jobReady, clocks[step]);
                idles[step] += start - clocks[step];
                clocks[step] = jobReady = start + durations[end][cell];
                remaining[end == 0 ? step : machines - 1 - step] -= durations[end][cell];
            }
        }

        history.Add(choices);
        (nodes, spare, count, next) = (spare, nodes, choices.Length, 0);
    }

    /// <summary>
    /// A child: its parent's index in the level before, and the job that it fixes at the front (0) or the back (1).
    /// </summary>
    private readonly record struct Choice(int Parent, short Job, short End);
}
