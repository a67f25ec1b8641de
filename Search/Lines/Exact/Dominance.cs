namespace OrleansSched.Search.Lines;

/// <summary>
/// The dominance rule: drops a label if another, with the same jobs on the same line, is no worse under every extension.
/// </summary>
/// <remarks>
/// Both must end in the same setup row. If every objective is regular, being free sooner never hurts. Otherwise they must be free
/// at the same times, with one exception: on a machine that is always open, the sooner label gains gaps only by waiting for a
/// release, in all no more than its lead up to the last release r. Each tick of that costs at most the idle power, so labels
/// are compared by energy − idle power · min(free time, r).
/// </remarks>
internal sealed class Dominance
{
    /// <summary>A label is compared with so many of those last kept. Missing a dominator costs time, never a point.</summary>
    private const int MostRivals = 96;

    private readonly ScheduleTree tree;
    private readonly LineShop shop;
    private readonly Goal goal;
    private readonly bool[] isMaximum;
    private readonly bool[] hasSetups;
    private readonly int idleEnergy;
    private readonly bool ordersBySum;
    private readonly int width;
    private readonly Comparison<int> byKey;

    /// <summary>For each label: its setup row, its times, and its values with the charge for idling.</summary>
    private long[] keys = [];
    private int[] order = [];

    public Dominance(ScheduleTree tree)
    {
        var problem = tree.Problem;
        this.tree = tree;
        shop = problem.LineShop;
        goal = problem.Goal;
        width = 1 + tree.Width - Label.Free;
        isMaximum = [.. problem.Functions.Select(function => function.IsMaximum)];
        hasSetups = [.. Enumerable.Range(0, shop.LineCount).Select(line =>
            shop.Machines.Skip(line).Take(shop.StageCount).Any(m => m.HasSetups))];
        ComparesTimes = CanCompareTimes(problem);
        idleEnergy = ComparesTimes ? problem.Functions.ToList().FindIndex(function => !function.IsRegular) : -1;
        ordersBySum = goal.Mode == Mode.Weighted && !isMaximum.Contains(true);
        byKey = (a, b) => Key(a).SequenceCompareTo(Key(b)) is not 0 and var sign ? sign : a - b;
    }

    private bool ComparesTimes { get; }

    /// <summary>Whether a label may dominate one that is free at other times.</summary>
    public static bool CanCompareTimes(Problem problem) => problem.Functions.All(function =>
        function.IsRegular || (function is EnergyObjective && problem.LineShop is { StageCount: 1, IsUnhindered: true }));

    /// <summary>The indices of the labels that stay. They hold until the next call.</summary>
    public Span<int> Survivors(LabelList labels)
    {
        if (order.Length < labels.Count)
        {
            order = new int[2 * labels.Count];
            keys = new long[2 * labels.Count * width];
        }

        order[0] = 0;
        if (labels.Count == 1)
        {
            return order.AsSpan(0, 1);
        }

        WriteKeys(labels);
        order.AsSpan(0, labels.Count).Sort(byKey);
        var kept = 0;
        for (var i = 0; i < labels.Count; i++)
        {
            if (!IsDominated(Key(order[i]), kept))
            {
                order[kept++] = order[i];
            }
        }

        return order.AsSpan(0, kept);
    }

    private Span<long> Key(int index) => keys.AsSpan(index * width, width);

    private void WriteKeys(LabelList labels)
    {
        var line = Label.Line(labels[0]);
        var lastRelease = 0L;
        for (var job = 0; idleEnergy >= 0 && job < shop.JobCount; job++)
        {
            lastRelease = Math.Max(lastRelease, (labels[0][Label.Placed] >> job & 1) == 0 ? shop.Release(job) : 0);
        }

        for (var i = 0; i < labels.Count; i++)
        {
            order[i] = i;
            var key = Key(i);
            var last = Label.Last(labels[i]);
            key[0] = last == ScaledMachine.NoJob ? -1 : hasSetups[line] ? shop.SetupRow(last) : 0;
            labels[i][Label.Free..tree.Width].CopyTo(key[1..]);
            if (idleEnergy >= 0)
            {
                key[2 + idleEnergy] -= shop.Energy.Machines[line].Idle * Math.Min(key[1], lastRelease);
            }
        }
    }

    private bool IsDominated(ReadOnlySpan<long> key, int kept)
    {
        var values = width - isMaximum.Length;
        for (var i = kept - 1; i >= Math.Max(0, kept - MostRivals); i--)
        {
            var rival = Key(order[i]);
            if (rival[0] != key[0] || (!ComparesTimes && !key[1..values].SequenceEqual(rival[1..values])))
            {
                return false;
            }

            if (StaysAhead(rival[values..], key[values..]) && Goal.WeaklyDominates(rival[1..values], key[1..values]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A lead in a sum lasts, so it settles a lexicographic or weighted order. A lead in a maximum may vanish.</summary>
    private bool StaysAhead(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        if (ordersBySum)
        {
            return goal.Compare(a, b) <= 0;
        }

        for (var k = 0; k < a.Length; k++)
        {
            if (a[k] > b[k] || (a[k] < b[k] && goal.Mode == Mode.Lexicographic && !isMaximum[k]))
            {
                return a[k] < b[k];
            }
        }

        return true;
    }
}
