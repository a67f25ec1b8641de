using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Changes the order, machines or speeds of a schedule, and repairs its idle times in the same move: the changed block keeps
/// either its beginning or its end. An order is thus judged with idle times that suit it, and not left-shifted.
/// </summary>
internal sealed class Resequencing(SearchContext context, IncrementalSchedule schedule, Shifting shifting)
{
    // The shares below divide the moves among the neighbourhoods. They are heuristic settings, with no theory behind them:
    // every kind of move stays frequent, since each is the only way out of some local optima.

    /// <summary>Moves that stay on their machine without a draw among the eligible ones.</summary>
    private const double SameMachineShare = 0.3;

    /// <summary>Moves that change a speed, and single jobs that get a new speed as they are inserted.</summary>
    private const double SpeedShare = 0.25;

    /// <summary>Moves on one machine that leave the idle times at their positions. The others close and open gaps.</summary>
    private const double PermutationShare = 0.7;

    /// <summary>Swaps as against insertions, on one machine or between two.</summary>
    private const double SwapShare = 0.4;

    /// <summary>How often a changed block keeps its end, which suits a due date or a closing, and not its beginning.</summary>
    private const double EndShare = 0.35;

    /// <summary>Transfers that go to the place of their due date.</summary>
    private const double DueDateShare = 0.3;

    /// <summary>Of the other transfers between machines, those that stay at about their time. The rest go anywhere.</summary>
    private const double SameTimeShare = 0.8;

    /// <summary>The chances that a moved segment gets a second job, and each further one. Long ones seldom pass.</summary>
    private const double SecondJobChance = 0.3, FurtherJobChance = 0.55;

    private const int LongestSegment = 8;

    /// <summary>A near position is less than 2 to this power away. Far moves cost more to time, and seldom pass.</summary>
    private const int DistanceBits = 6;

    /// <summary>The mean of the exponential noise on the position for a time, so that its neighbours are tried too.</summary>
    private const double PositionNoise = 1.5;

    /// <summary>What becomes of the gap that a segment leaves. One is drawn, so a repeated entry is likelier.</summary>
    private static readonly Gap[] Gaps = [Gap.ClosedByPredecessors, Gap.LeftOpen, Gap.ClosedBySuccessors, Gap.ClosedBySuccessors];

    /// <summary>The same for where an inserted segment goes in time.</summary>
    private static readonly Placement[] Placements =
    [
        Placement.OwnTime, Placement.BeforeSuccessor, Placement.BeforeSuccessor, Placement.PushingSuccessors,
        Placement.PushingSuccessors,
    ];

    private readonly Rng rng = context.Rng;
    private readonly LineShop shop = context.LineShop;
    private readonly MachineChoices choices = MachineChoices.Of(context.Problem);
    private readonly int[] segment = new int[LongestSegment];

    // For each stage, the changed block as it stood, and the holds of the changed positions.
    private readonly (int Head, long End)[] blocks = new (int, long)[2 * context.LineShop.StageCount];
    private readonly List<(int Stage, int Position, long Hold)> holds = [];

    private enum Gap
    {
        ClosedByPredecessors,
        LeftOpen,
        ClosedBySuccessors,
    }

    private enum Placement
    {
        OwnTime,
        BeforeSuccessor,
        PushingSuccessors,
    }

    public void Propose()
    {
        var job = schedule.DrawJob(rng);
        var (from, position) = schedule.PlaceOf(job);
        var to = rng.Chance(SameMachineShare) ? from : choices.Draw(job, rng);
        if (shop.HasSpeedChoice && rng.Chance(SpeedShare))
        {
            ChangeSpeed(from, position);
        }
        else if (to == from && rng.Chance(PermutationShare))
        {
            Permute(from, position, Near(from, position));
        }
        else if (to != from && rng.Chance(SwapShare))
        {
            Swap(from, position, to, Math.Min(At(to, schedule[job, 0].Begin), schedule.Jobs(to).Length - 1));
        }
        else
        {
            Transfer(from, position, to);
        }
    }

    private void ChangeSpeed(int line, int position)
    {
        var stage = rng.Next(shop.StageCount);
        var count = shop.Machines[line + stage].LevelCount;
        var level = schedule[schedule.Jobs(line)[position], stage].Level;
        NoteBlock(line, position, blocks);
        schedule.SetLevel(line, stage, position, (level + 1 + rng.Next(count - 1)) % count);
        MaybeKeepEnd(line, position, blocks);
    }

    /// <summary>Exchanges two jobs, or moves a segment past others. The holds stay at their positions.</summary>
    private void Permute(int line, int one, int other)
    {
        var first = Math.Min(one, other);
        var last = Math.Max(one, other);
        if (first == last)
        {
            return;
        }

        var isSwap = rng.Chance(SwapShare);
        var changesTwoBlocks = isSwap && shifting.Head(line, shop.StageCount - 1, last) > first;
        NoteBlock(line, last, blocks);
        if (changesTwoBlocks)
        {
            NoteBlock(line, first, blocks.AsSpan(shop.StageCount));
        }

        holds.Clear();
        for (var k = first; k <= last; k++)
        {
            for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
            {
                if (schedule[schedule.Jobs(line)[k], stage].Hold is > 0 and var hold)
                {
                    holds.Add((stage, k, hold));
                    schedule.SetHold(line, stage, k, 0);
                }
            }
        }

        var jobs = schedule.Reorder(line, first, last);
        if (isSwap)
        {
            (jobs[0], jobs[^1]) = (jobs[^1], jobs[0]);
        }
        else
        {
            var length = SegmentLength(jobs.Length - 1);
            var cut = one < other ? length : jobs.Length - length;
            Segments.Exchange(jobs, 0, cut, cut, jobs.Length);
        }

        foreach (var (stage, k, hold) in holds)
        {
            schedule.SetHold(line, stage, k, hold);
        }

        if (changesTwoBlocks)
        {
            MaybeKeepEnd(line, first, blocks.AsSpan(shop.StageCount));
        }

        MaybeKeepEnd(line, last, blocks);
    }

    /// <summary>Two jobs on parallel machines take each other's place and hold.</summary>
    private void Swap(int from, int position, int to, int other)
    {
        if (other < 0 || !shop.Machines[from].CanRun(schedule.Jobs(to)[other]))
        {
            return;
        }

        NoteBlock(from, position, blocks);
        NoteBlock(to, other, blocks.AsSpan(1));
        schedule.Remove(from, position, segment.AsSpan(0, 1));
        schedule.Remove(to, other, segment.AsSpan(1, 1));
        var mine = schedule[segment[0], 0].Hold;
        var theirs = schedule[segment[1], 0].Hold;
        Put(to, other, segment.AsSpan(0, 1));
        Put(from, position, segment.AsSpan(1, 1));
        schedule.SetHold(to, 0, other, theirs);
        schedule.SetHold(from, 0, position, mine);
        MaybeKeepEnd(from, position, blocks);
        MaybeKeepEnd(to, other, blocks.AsSpan(1));
    }

    /// <summary>Takes jobs out, closes their gap from either side or leaves it open, and makes room for them elsewhere.</summary>
    private void Transfer(int from, int position, int to)
    {
        var jobs = schedule.Jobs(from);
        var length = SegmentLength(jobs.Length - position);
        for (var i = 1; i < length; i++)
        {
            length = shop.Machines[to].CanRun(jobs[position + i]) ? length : i;
        }

        var job = jobs[position];
        var after = position + length;
        var gap = Gaps[rng.Next(Gaps.Length)];
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
        {
            if (gap == Gap.ClosedByPredecessors && schedule[job, stage].Follows)
            {
                var end = schedule[jobs[after - 1], stage].End;
                shifting.EndBy(from, stage, shifting.Head(from, stage, position), position - 1, end);
            }

            if (gap != Gap.ClosedBySuccessors)
            {
                shifting.Stay(from, stage, after);
            }
            else if (after < jobs.Length && schedule[jobs[after], stage].Hold == 0)
            {
                schedule.SetHold(from, stage, after, schedule[job, stage].Hold);
            }
        }

        var moved = segment.AsSpan(0, length);
        schedule.Remove(from, position, moved);
        var due = rng.Chance(DueDateShare) ? shop.Due(moved[^1]) : null;
        var at = due is { } time ? At(to, time)
            : to == from ? Near(to, position, 1)
            : rng.Chance(SameTimeShare) ? At(to, schedule[job, shop.StageCount - 1].Begin)
            : rng.Next(schedule.Jobs(to).Length + 1);
        Put(to, at, moved);
        MakeRoom(to, at, at + length - 1, due);
    }

    /// <summary>New operations push the later ones back, draw the earlier ones forward, or go to a time of their own.</summary>
    private void MakeRoom(int line, int first, int last, long? due)
    {
        var jobs = schedule.Jobs(line);
        var placement = Placements[rng.Next(Placements.Length)];
        var leads = first == 0 || rng.Chance(0.5);
        var hasNext = last + 1 < jobs.Length;
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
        {
            for (var k = first; k <= last; k++)
            {
                schedule.SetHold(line, stage, k, 0);
            }

            if (placement == Placement.OwnTime && stage == shop.StageCount - 1)
            {
                shifting.EndBy(line, stage, first, last, due ?? OwnEnd(line, stage, first, last));
            }
            else if (placement == Placement.BeforeSuccessor && hasNext)
            {
                shifting.EndBy(line, stage, first, last, schedule[jobs[last + 1], stage].Begin);
            }
            else if (leads && hasNext)
            {
                schedule.SetHold(line, stage, first, schedule[jobs[last + 1], stage].Hold);
                schedule.SetHold(line, stage, last + 1, 0);
            }
        }
    }

    /// <summary>The end that a segment had, or the next closing after its new predecessor.</summary>
    private long OwnEnd(int line, int stage, int first, int last)
    {
        var jobs = schedule.Jobs(line);
        var closings = schedule.Breakpoints.Closings(line + stage);
        var next = Breakpoints.After(closings, first == 0 ? 0 : schedule[jobs[first - 1], stage].End) + rng.Next(2);
        return next < closings.Length && rng.Chance(0.5) ? closings[next] : schedule[jobs[last], stage].End;
    }

    /// <summary>Inserts jobs, with speeds that their machine has.</summary>
    private void Put(int line, int position, ReadOnlySpan<int> jobs)
    {
        schedule.Insert(line, position, jobs);
        var count = shop.Machines[line].LevelCount;
        for (var i = 0; shop.HasSpeedChoice && i < jobs.Length; i++)
        {
            if (schedule[jobs[i], 0].Level >= count || (jobs.Length == 1 && rng.Chance(SpeedShare)))
            {
                schedule.SetLevel(line, 0, position + i, rng.Next(count));
            }
        }
    }

    /// <summary>Draws whether the block up to a position will keep its end, and notes it. A head of −1 says no.</summary>
    private void NoteBlock(int line, int last, Span<(int Head, long End)> noted)
    {
        var keepsEnd = rng.Chance(EndShare);
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
        {
            noted[stage] = (keepsEnd ? shifting.Head(line, stage, last) : -1, schedule[schedule.Jobs(line)[last], stage].End);
        }
    }

    private void MaybeKeepEnd(int line, int last, ReadOnlySpan<(int Head, long End)> noted)
    {
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount && noted[stage].Head >= 0; stage++)
        {
            shifting.EndBy(line, stage, noted[stage].Head, last, noted[stage].End);
        }
    }

    private int SegmentLength(int most)
    {
        var length = 1;
        while (length < Math.Min(most, LongestSegment) && rng.Chance(length == 1 ? SecondJobChance : FurtherJobChance))
        {
            length++;
        }

        return length;
    }

    /// <summary>Another position, most often a close one.</summary>
    private int Near(int line, int position, int extra = 0)
    {
        var count = schedule.Jobs(line).Length + extra;
        var mantissa = 1 + rng.NextDouble();
        var exponent = Math.Min(rng.Next(DistanceBits), rng.Next(Math.ILogB(count) + 2));
        var distance = (int)Math.ScaleB(mantissa, exponent);
        var other = rng.Chance(0.5) ? position + distance : position - distance;
        return other >= 0 && other < count ? other : rng.Next(count);
    }

    /// <summary>About the position at which a line is at a time.</summary>
    private int At(int line, long time)
    {
        var jobs = schedule.Jobs(line);
        var low = 0;
        var high = jobs.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (schedule[jobs[middle], shop.StageCount - 1].End > time)
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        var noise = (int)(rng.Exponential() * PositionNoise);
        return Math.Clamp(rng.Chance(0.5) ? low + noise : low - noise, 0, jobs.Length);
    }
}
