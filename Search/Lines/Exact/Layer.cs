using System.Runtime.InteropServices;

namespace OrleansSched.Search.Lines;

/// <summary>The labels that are the same number of moves from the root, grouped by their placed jobs.</summary>
/// <remarks>Each move places a job or closes a line, so within a layer the placed jobs also tell the line.</remarks>
internal sealed class Layer(int width)
{
    /// <summary>
    /// The words that a group takes besides its labels: two objects, and its entries in two growing collections.
    /// </summary>
    private const int GroupOverhead = 20;

    /// <summary>The scores kept to estimate a quantile. More hold a beam closer to its width, and take longer to sort.</summary>
    private const int SampleSize = 8192;

    private readonly Dictionary<long, LabelList> byJobs = [];
    private readonly Queue<LabelList> groups = [];

    /// <summary>The score of every label whose number is a multiple of the stride.</summary>
    private readonly List<long> sample = [];
    private long stride = 1;

    /// <summary>The labels added.</summary>
    public long Count { get; private set; }

    /// <summary>The memory that it holds, in words of 8 bytes.</summary>
    public long Words { get; private set; }

    public int LargestGroup { get; private set; }

    /// <summary>Adds some labels of a list, which all have the same jobs.</summary>
    public void Add(LabelList labels, ReadOnlySpan<int> chosen)
    {
        ref var group = ref CollectionsMarshal.GetValueRefOrAddDefault(byJobs, labels[0][Label.Placed], out _);
        if (group is null)
        {
            group = new LabelList(width);
            groups.Enqueue(group);
            Words += GroupOverhead;
        }

        Words -= group.Capacity;
        group.Reserve(chosen.Length);
        Words += group.Capacity;
        foreach (var index in chosen)
        {
            group.Add(labels[index]);
            Sample(labels[index][Label.Score]);
        }

        LargestGroup = Math.Max(LargestGroup, group.Count);
    }

    /// <summary>Takes out the next group, in the order in which they were begun. Nothing may be added after that.</summary>
    public LabelList? Take()
    {
        byJobs.Clear();
        Words -= groups.TryDequeue(out var group) ? group.Capacity : 0;
        return group;
    }

    /// <summary>A score that about so many labels lie below.</summary>
    public long Cutoff(long labels)
    {
        sample.Sort();
        return labels / stride < sample.Count ? sample[(int)(labels / stride)] : long.MaxValue;
    }

    private void Sample(long score)
    {
        if (Count % stride == 0)
        {
            sample.Add(score);
        }

        Count++;
        if (sample.Count == SampleSize)
        {
            for (var i = 0; i < SampleSize / 2; i++)
            {
                sample[i] = sample[2 * i];
            }

            CollectionsMarshal.SetCount(sample, SampleSize / 2);
            stride *= 2;
        }
    }
}
