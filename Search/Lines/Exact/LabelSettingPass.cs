namespace OrleansSched.Search.Lines;

/// <summary>
/// One pass of the dynamic programme over sets of jobs, in the manner of Held and Karp: layer by layer, it extends the labels
/// that are neither dominated nor pruned by their bounds. With a beam it keeps only the best of each layer; if it never had to
/// drop one, it is a proof all the same.
/// </summary>
internal sealed class LabelSettingPass(
    ScheduleTree tree, Incumbents incumbents, CompletionBound completionBound, Beam beam, long mostWords)
{
    /// <summary>A group is sorted in one step and copied to do so, so it must stay small: 8 MiB.</summary>
    private const int MostWordsInGroup = 1 << 20;

    /// <summary>Testing a label for dominance is charged as a quarter of an extension.</summary>
    private const int TestsPerEvaluation = 4;

    /// <summary>
    /// Of the children of one group by one job, a beam keeps this few, plus one for every so many labels of its width. More
    /// give it finer trade-offs between speeds, and fewer orders.
    /// </summary>
    private const int LeastSiblings = 2, WidthPerSibling = 256;

    private readonly int mostInGroup = MostWordsInGroup / tree.Width;
    private readonly Dominance dominance = new(tree);

    /// <summary>The link of each label that was extended: its parent's index here, and the move from there.</summary>
    private readonly List<long> trail = [];
    private readonly LabelList parents = new(tree.Width), children = new(tree.Width);
    private readonly int[] branches = new int[ScheduleTree.MostJobs + 1];
    private readonly long[] child = new long[tree.Width];
    private long tiesLeft;
    private bool hasDropped;

    /// <summary>Whether it has ended, and the incumbents cover every schedule.</summary>
    public bool IsProof { get; private set; }

    public IEnumerable<int> Steps()
    {
        var layer = new Layer(tree.Width);
        var work = 0;
        children.Add(child);
        layer.Add(children, [0]);
        while (layer.Count > 0)
        {
            var next = new Layer(tree.Width);
            var cutoff = layer.Cutoff(beam.Width);
            tiesLeft = beam.Width;
            while (layer.Take() is { } group)
            {
                ChooseParents(group, cutoff);
                work += 1 + (group.Count / TestsPerEvaluation);
                var (line, count) = parents.Count > 0 ? (Label.Line(parents[0]), tree.Branches(parents[0], branches)) : (0, 0);
                for (var b = 0; b < count; b++)
                {
                    children.Clear();
                    var modes = branches[b] == ScheduleTree.NextLine ? 1 : tree.ModeCount(line);
                    for (long done = 0, all = (long)modes * parents.Count; done < all; done++)
                    {
                        var (mode, parent) = Math.DivRem(done, parents.Count);
                        Extend((int)parent, ScheduleTree.Move(branches[b], (int)mode));
                        work++;
                        if (work >= tree.StepLength)
                        {
                            yield return work;
                            work = 0;
                            if (IsOutOfMemory(layer, next))
                            {
                                yield break;
                            }
                        }
                    }

                    if (children.Count > 0)
                    {
                        next.Add(children, Best(dominance.Survivors(children)));
                    }
                }

                if (work >= tree.StepLength)
                {
                    yield return work;
                    work = 0;
                }
            }

            layer = next;
        }

        IsProof = !hasDropped;
        yield return work;
    }

    /// <summary>The trail counts twice, since a list that grows holds its old array and its new one.</summary>
    private bool IsOutOfMemory(Layer layer, Layer next) =>
        Math.Max(children.Count, next.LargestGroup) > mostInGroup || layer.Words + next.Words + (2L * trail.Capacity) > mostWords;

    /// <summary>Keeps a beam varied: the speeds of one order score alike, and would crowd out the other orders.</summary>
    private Span<int> Best(Span<int> survivors)
    {
        var most = LeastSiblings + (beam.Width / WidthPerSibling);
        if (survivors.Length <= most)
        {
            return survivors;
        }

        hasDropped = true;
        survivors.Sort((a, b) => (children[a][Label.Score], a).CompareTo((children[b][Label.Score], b)));
        return survivors[..(int)most];
    }

    private void ChooseParents(LabelList group, long cutoff)
    {
        parents.Clear();
        foreach (var index in dominance.Survivors(group))
        {
            var label = group[index];
            var isTie = label[Label.Score] == cutoff;
            if (isTie)
            {
                tiesLeft--;
            }

            if (label[Label.Score] > cutoff || (isTie && tiesLeft < 0))
            {
                hasDropped = true;
                continue;
            }

            trail.Add(label[Label.Link]);
            label[Label.Link] = trail.Count - 1;
            parents.Add(label);
        }
    }

    private void Extend(int parent, int move)
    {
        if (!tree.Extend(parents[parent], move, child))
        {
            return;
        }

        child[Label.Link] = (child[Label.Link] << 32) | (uint)move;
        if (child[Label.Placed] == tree.AllJobs)
        {
            if (!incumbents.Cover(child.AsSpan(tree.Values)))
            {
                incumbents.Offer(tree.ToSchedule(PathTo(child[Label.Link])));
            }
        }
        else if (completionBound.IsPromising(child, beam))
        {
            children.Add(child);
        }
    }

    private Stack<int> PathTo(long link)
    {
        var moves = new Stack<int>([(int)link]);
        for (var at = (int)(link >> 32); at > 0; at = (int)(trail[at] >> 32))
        {
            moves.Push((int)trail[at]);
        }

        return moves;
    }
}
