namespace OrleansSched.Search.Lines;

/// <summary>
/// Walks the tree depth first, holding one path. With a bound this is branch and bound; without, enumeration.
/// </summary>
internal sealed class DepthFirst(ScheduleTree tree, Incumbents incumbents, CompletionBound? completionBound)
{
    private readonly long[][] labels = [.. Enumerable.Range(0, tree.Depth + 1).Select(_ => new long[tree.Width])];
    private readonly int[][] branches = [.. Enumerable.Range(0, tree.Depth + 1).Select(_ => new int[ScheduleTree.MostJobs + 1])];
    private readonly int[] branchesLeft = new int[tree.Depth + 1];

    /// <summary>At each depth, the next mode to try for the current branch.</summary>
    private readonly int[] modes = new int[tree.Depth + 1];
    private readonly int[] path = new int[tree.Depth + 1];
    private int depth;

    public IEnumerable<int> Steps()
    {
        branchesLeft[0] = tree.Branches(labels[0], branches[0]);
        while (depth >= 0)
        {
            yield return Walk();
        }
    }

    private int Walk()
    {
        var made = 0;
        while (depth >= 0 && made < tree.StepLength)
        {
            if (branchesLeft[depth] == 0)
            {
                depth--;
                continue;
            }

            made++;
            var move = TakeMove();
            path[depth] = move;
            var child = labels[depth + 1];
            if (!tree.Extend(labels[depth], move, child))
            {
                continue;
            }

            if (child[Label.Placed] == tree.AllJobs)
            {
                if (!incumbents.Cover(child.AsSpan(tree.Values)))
                {
                    incumbents.Offer(tree.ToSchedule(path.Take(depth + 1)));
                }
            }
            else if (completionBound is null || completionBound.IsPromising(child))
            {
                depth++;
                branchesLeft[depth] = tree.Branches(child, branches[depth]);
            }
        }

        return made;
    }

    private int TakeMove()
    {
        var branch = branches[depth][branchesLeft[depth] - 1];
        var mode = modes[depth];
        modes[depth]++;
        if (branch == ScheduleTree.NextLine || modes[depth] == tree.ModeCount(Label.Line(labels[depth])))
        {
            branchesLeft[depth]--;
            modes[depth] = 0;
        }

        return branch == ScheduleTree.NextLine ? branch : ScheduleTree.Move(branch, mode);
    }
}
