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
    /// <summary>A node is so many rows of one number for each machine.</summary>
    public const int RowCount = 5;

    // The rows: a clock and an idle time for each end, then the work left. The back end's run from the last machine to the first.
    private const int Clock = 0;
    private const int Idle = 2;
    private const int Remaining = 4;

    /// <summary>A node's unscheduled jobs are a set of bits, in words of this size.</summary>
    private const int WordBits = 64;

    /// <summary>The job count is rounded up to this, which every vector width divides.</summary>
    private const int Group = 16;

    private readonly int jobs;
    private readonly int machines;
    private readonly int words;
    private readonly int width;
    private readonly float ceiling;
    private readonly float idleWeight;

    /// <summary>For each end: the durations by group of jobs, then machine in that end's order, then job.</summary>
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
        words = (shop.JobCount + WordBits - 1) / WordBits;
        this.width = width;
        this.ceiling = ceiling;
        this.idleWeight = idleWeight;
        var padded = (jobs + Group - 1) / Group * Group;
        durations = [new float[padded * machines], new float[padded * machines]];
        bounds = [new float[padded], new float[padded]];
        idleShares = new float[padded];
        beyond = new float[machines];
        nodes = (new float[width * RowCount * machines], new ulong[width * words]);
        spare = (new float[nodes.Rows.Length], new ulong[nodes.Open.Length]);
        for (var job = 0; job < jobs; job++)
        {
            nodes.Open[job / WordBits] |= 1UL << job;
            foreach (var (m, machine) in shop.Machines.Index())
            {
                float duration = machine.Duration(job, machine.FastestLevel);
                durations[0][Cell(job, m)] = duration;
                durations[1][Cell(job, machines - 1 - m)] = duration;
                Row(nodes.Rows, 0, Remaining)[m] += duration;
            }
        }
    }

    public bool IsOver => count == 0 || history.Count == jobs;

    /// <summary>Once the pass is over: its best sequence, or null if every node reached the ceiling.</summary>
    public int[]? Sequence()
    {
        if (count == 0)
        {
            return null;
        }

        var front = new List<int>();
        var back = new List<int>();
        var node = count - 1;
        for (var level = jobs - 1; level >= 0; level--)
        {
            var choice = history[level][node];
            var side = choice.End == 0 ? front : back;
            side.Add(choice.Job);
            node = choice.Parent;
        }

        front.Reverse();
        return [.. front, .. back];
    }

    /// <summary>Expands one node, and returns how many children it has priced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Step()
    {
        var node = next;
        next++;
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
                var job = (word * WordBits) + BitOperations.TrailingZeroCount(open);

                // The guide is bound · (α + (1 − α) · weight · idle share), where α is the share of the jobs that are fixed.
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

    private int Cell(int job, int step) => ((((job / Group) * machines) + step) * Group) + (job % Group);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Row(float[] rows, int node, int row) => rows.AsSpan(((node * RowCount) + row) * machines, machines);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasOpenJob(int node, int first) =>
        ((nodes.Open[(node * words) + (first / WordBits)] >> first) & ((1UL << Vector<float>.Count) - 1)) != 0;

    /// <summary>
    /// Bounds each child at one end by the greatest, over the machines, of its start + the work left + the other end's clock.
    /// Returns the count and the sum of the bounds below the ceiling.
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
                    jobReady = start + Vector.LoadUnsafe(ref duration, (nuint)step * Group);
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
                var job = (word * WordBits) + BitOperations.TrailingZeroCount(open);
                var bound = float.ConvertToIntegerNative<int>(bounds[end][job]);
                var counts = bound < ceiling ? 1 : 0;
                below += counts;
                sum += counts * bound;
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
                var jobReady = Vector<float>.Zero;
                var shares = new Vector<float>(other);
                for (var step = 0; step < clocks.Length; step++)
                {
                    var start = Vector.MaxNative(jobReady, new Vector<float>(clocks[step]));
                    jobReady = start + Vector.LoadUnsafe(ref duration, (nuint)step * Group);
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
            choices[child] = children.Dequeue();
            var (parent, job, end) = choices[child];
            Array.Copy(nodes.Rows, parent * RowCount * machines, spare.Rows, child * RowCount * machines, RowCount * machines);
            Array.Copy(nodes.Open, parent * words, spare.Open, child * words, words);
            spare.Open[(child * words) + (job / WordBits)] &= ~(1UL << job);
            var clocks = Row(spare.Rows, child, Clock + end);
            var idles = Row(spare.Rows, child, Idle + end);
            var remaining = Row(spare.Rows, child, Remaining);
            float jobReady = 0;
            for (int step = 0, cell = Cell(job, 0); step < machines; step++, cell += Group)
            {
                var start = float.MaxNative(jobReady, clocks[step]);
                idles[step] += start - clocks[step];
                jobReady = start + durations[end][cell];
                clocks[step] = jobReady;
                remaining[end == 0 ? step : machines - 1 - step] -= durations[end][cell];
            }
        }

        history.Add(choices);
        (nodes, spare) = (spare, nodes);
        count = choices.Length;
        next = 0;
    }

    /// <summary>
    /// A child: its parent's index in the level before, and the job that it fixes at the front (0) or the back (1).
    /// </summary>
    private readonly record struct Choice(int Parent, short Job, short End);
}
