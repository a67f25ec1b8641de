using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// Changes the order, machines or speeds of a timetable, and mends its waits in the same move: the changed run keeps either
/// its beginning or its end. An order is thus judged with waits that suit it, and not by its earliest starts.
/// </summary>
internal sealed class Resequencing(SearchContext context, IncrementalSchedule schedule, Shifting shifting)
{
    private const int LongestRun = 8;

    /// <summary>How often a changed run keeps its end.</summary>
    private const double EndShare = 0.35;

    private readonly Rng rng = context.Rng;
    private readonly LineShop shop = context.LineShop;
    private readonly MachineChoices choices = MachineChoices.Of(context.Problem);
    private readonly int[] run = new int[LongestRun];

    // For each stage, the changed run as it stood, and the holds of the changed positions.
    private readonly (int Head, long End)[] anchors = new (int, long)[2 * context.LineShop.StageCount];
    private readonly List<(int Stage, int Position, long Hold)> holds = [];

    public void Propose()
    {
        var job = schedule.DrawJob(rng);
        var (from, position) = schedule.PlaceOf(job);
        var to = rng.Chance(0.3) ? from : choices.Draw(job, rng);
        if (shop.HasSpeedChoice && rng.Chance(0.25))
        {
            ChangeSpeed(from, position);
        }
        else if (to == from && rng.Chance(0.7))
        {
            Permute(from, position, Near(from, position));
        }
        else if (to != from && rng.Chance(0.4))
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
        Note(line, position, anchors);
        schedule.SetLevel(line, stage, position, (level + 1 + rng.Next(count - 1)) % count);
        MaybeKeepEnd(line, position, anchors);
    }

    /// <summary>Exchanges two jobs, or moves a run past others. The waits stay at their positions.</summary>
    private void Permute(int line, int one, int other)
    {
        var first = Math.Min(one, other);
        var last = Math.Max(one, other);
        if (first == last)
        {
            return;
        }

        var isSwap = rng.Chance(0.4);
        var changesTwoRuns = isSwap && shifting.Head(line, shop.StageCount - 1, last) > first;
        Note(line, last, anchors);
        if (changesTwoRuns)
        {
            Note(line, first, anchors.AsSpan(shop.StageCount));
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
            var length = RunLength(jobs.Length - 1);
            var cut = one < other ? length : jobs.Length - length;
            Segments.Exchange(jobs, 0, cut, cut, jobs.Length);
        }

        foreach (var (stage, k, hold) in holds)
        {
            schedule.SetHold(line, stage, k, hold);
        }

        if (changesTwoRuns)
        {
            MaybeKeepEnd(line, first, anchors.AsSpan(shop.StageCount));
        }

        MaybeKeepEnd(line, last, anchors);
    }

    /// <summary>Two jobs on parallel machines take each other's place and hold.</summary>
    private void Swap(int from, int position, int to, int other)
    {
        if (other < 0 || !shop.Machines[from].CanRun(schedule.Jobs(to)[other]))
        {
            return;
        }

        Note(from, position, anchors);
        Note(to, other, anchors.AsSpan(1));
        schedule.Remove(from, position, run.AsSpan(0, 1));
        schedule.Remove(to, other, run.AsSpan(1, 1));
        var mine = schedule[run[0], 0].Hold;
        var theirs = schedule[run[1], 0].Hold;
        Put(to, other, run.AsSpan(0, 1));
        Put(from, position, run.AsSpan(1, 1));
        schedule.SetHold(to, 0, other, theirs);
        schedule.SetHold(from, 0, position, mine);
        MaybeKeepEnd(from, position, anchors);
        MaybeKeepEnd(to, other, anchors.AsSpan(1));
    }

    /// <summary>Takes jobs out, closes their gap from either side or leaves it open, and makes room for them elsewhere.</summary>
    private void Transfer(int from, int position, int to)
    {
        var jobs = schedule.Jobs(from);
        var length = RunLength(jobs.Length - position);
        for (var i = 1; i < length; i++)
        {
            length = shop.Machines[to].CanRun(jobs[position + i]) ? length : i;
        }

        var job = jobs[position];
        var after = position + length;
        var closing = rng.Next(4);
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
        {
            if (closing == 0 && schedule[job, stage].Follows)
            {
                var end = schedule[jobs[after - 1], stage].End;
                shifting.EndBy(from, stage, shifting.Head(from, stage, position), position - 1, end);
            }

            if (closing <= 1)
            {
                shifting.Stay(from, stage, after);
            }
            else if (after < jobs.Length && schedule[jobs[after], stage].Hold == 0)
            {
                schedule.SetHold(from, stage, after, schedule[job, stage].Hold);
            }
        }

        var moved = run.AsSpan(0, length);
        schedule.Remove(from, position, moved);
        var due = rng.Chance(0.3) ? shop.Due(moved[^1]) : null;
        var at = due is { } time ? At(to, time) : to == from ? Near(to, position, 1)
            : rng.Chance(0.8) ? At(to, schedule[job, shop.StageCount - 1].Begin) : rng.Next(schedule.Jobs(to).Length + 1);
        Put(to, at, moved);
        MakeRoom(to, at, at + length - 1, due);
    }

    /// <summary>New operations push the later ones back, draw the earlier ones forward, or go to a time of their own.</summary>
    private void MakeRoom(int line, int first, int last, long? due)
    {
        var jobs = schedule.Jobs(line);
        var way = rng.Next(5);
        var leads = first == 0 || rng.Chance(0.5);
        var hasNext = last + 1 < jobs.Length;
        for (var stage = schedule.FirstWaitingStage; stage < shop.StageCount; stage++)
        {
            for (var k = first; k <= last; k++)
            {
                schedule.SetHold(line, stage, k, 0);
            }

            if (way == 0 && stage == shop.StageCount - 1)
            {
                shifting.EndBy(line, stage, first, last, due ?? OwnEnd(line, stage, first, last));
            }
            else if (way is 1 or 2 && hasNext)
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

    /// <summary>The end that a run had, or the next closing after its new predecessor.</summary>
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
            if (schedule[jobs[i], 0].Level >= count || (jobs.Length == 1 && rng.Chance(0.25)))
            {
                schedule.SetLevel(line, 0, position + i, rng.Next(count));
            }
        }
    }

    private void Note(int line, int last, Span<(int Head, long End)> noted)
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

    private int RunLength(int most)
    {
        var length = 1;
        while (length < Math.Min(most, LongestRun) && rng.Chance(length == 1 ? 0.3 : 0.55))
        {
            length++;
        }

        return length;
    }

    /// <summary>Another position, most often a close one.</summary>
    private int Near(int line, int position, int extra = 0)
    {
        var count = schedule.Jobs(line).Length + extra;
        var distance = (int)Math.ScaleB(1 + rng.NextDouble(), Math.Min(rng.Next(6), rng.Next(Math.ILogB(count) + 2)));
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
            (low, high) = schedule[jobs[middle], shop.StageCount - 1].End > time ? (low, middle) : (middle + 1, high);
        }

        var stray = (int)(rng.Exponential() * 1.5);
        return Math.Clamp(rng.Chance(0.5) ? low + stray : low - stray, 0, jobs.Length);
    }
}
