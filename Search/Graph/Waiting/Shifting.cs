using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>Moves operations of a schedule in time, and keeps their order.</summary>
internal sealed class Shifting(SearchContext context, IncrementalSchedule schedule)
{
    /// <summary>How often a shift reaches the first and the last operation of its block. Else it splits the block.</summary>
    private const double HeadShare = 0.6, TailShare = 0.75;

    /// <summary>The chance to take one more block along, and to take all that follow. Wide shifts seldom pass.</summary>
    private const double EarlierBlockChance = 0.15, CarryChance = 0.15;

    /// <summary>In a flow shop, how often the earlier stages stay where they are; and likewise the later ones.</summary>
    private const double OwnStageShare = 0.6;

    /// <summary>The mean of the exponential draw of breakpoints to skip, so that the nearest is the likeliest.</summary>
    private const double MeanSkipped = 0.8;

    /// <summary>A random shift is up to 2 to this power times an operation's length; and never so long as to overflow.</summary>
    private const int BitsBeyondLength = 4, MostBits = 58;

    private static readonly int TargetCount = Enum.GetValues<Target>().Length;

    private readonly Rng rng = context.Rng;
    private readonly LineShop shop = context.LineShop;
    private readonly bool countsEnergy = context.Problem.Functions.Any(function => function.CountsEnergy);

    /// <summary>Where a shift ends. All are equally likely.</summary>
    private enum Target
    {
        Predecessor,
        Successor,
        DueDate,
        Opening,
        Closing,
        ShortestShutdown,
        EarliestStart,
        Anywhere,
    }

    /// <summary>The position at which the block through a position begins.</summary>
    public int Head(int line, int stage, int position)
    {
        var jobs = schedule.Jobs(line);
        while (position > 0 && schedule[jobs[position], stage].Follows)
        {
            position--;
        }

        return position;
    }

    /// <summary>
    /// Makes the operations from <paramref name="first"/> to <paramref name="last"/> end as late as they can by a time, and
    /// draws those before them forward as far as they are in the way.
    /// </summary>
    public void EndBy(int line, int stage, int first, int last, long end)
    {
        var jobs = schedule.Jobs(line);
        var machine = shop.Machines[line + stage];
        for (var k = last; k >= 0 && (k >= first || schedule[jobs[k], stage].End > end); k--)
        {
            var (setup, duration) = schedule.Lengths(line, stage, k);
            var begin = schedule.TimingCache.LatestBegin(line + stage, jobs[k], setup, duration, end);
            schedule.SetHold(line, stage, k, begin);
            schedule.Work += WorkEstimates.BackwardStep;

            // What cannot begin sooner leaves its predecessors as much room as before.
            end = machine.PinnedStart(jobs[k]) != ScaledMachine.Unpinned ? schedule[jobs[k], stage].Begin
                : Math.Max(begin, machine.BeginAllowedBy(shop.Release(jobs[k]), setup));
        }
    }

    /// <summary>Lets an operation stay where it is, whatever happens before it.</summary>
    public void Stay(int line, int stage, int position)
    {
        if (position < schedule.Jobs(line).Length)
        {
            schedule.SetHold(line, stage, position, schedule[schedule.Jobs(line)[position], stage].Begin);
        }
    }

    /// <summary>Shifts a part of a block, a whole one, or all that follows, on one machine or several of a flow shop.</summary>
    public void Propose()
    {
        var (line, position) = schedule.PlaceOf(schedule.DrawJob(rng));
        var stage = rng.Between(schedule.FirstWaitingStage, shop.StageCount - 1);
        var jobs = schedule.Jobs(line);
        var first = rng.Chance(HeadShare) ? Head(line, stage, position) : position;
        var last = rng.Chance(TailShare) ? Tail(line, stage, position) : position;
        while (first > 0 && rng.Chance(EarlierBlockChance))
        {
            first = Head(line, stage, first - 1);
        }

        var carries = rng.Chance(CarryChance);
        var by = Distance(line, stage, first, last, position);
        var top = rng.Chance(OwnStageShare) ? stage : schedule.FirstWaitingStage;
        var bottom = rng.Chance(OwnStageShare) ? stage : shop.StageCount - 1;
        var closesUp = rng.Chance(0.5);
        for (var s = top; s <= bottom && by != 0; s++)
        {
            if (by < 0 && !carries && last + 1 < jobs.Length && schedule[jobs[last + 1], s].Follows)
            {
                Stay(line, s, last + 1);
            }

            if (closesUp && !carries)
            {
                EndBy(line, s, first, last, schedule[jobs[last], s].End + by);
            }
            else
            {
                Translate(line, s, first, carries ? jobs.Length - 1 : last, by);
            }
        }
    }

    /// <summary>The position at which the block through a position ends.</summary>
    private int Tail(int line, int stage, int position)
    {
        var jobs = schedule.Jobs(line);
        while (position + 1 < jobs.Length && schedule[jobs[position + 1], stage].Follows)
        {
            position++;
        }

        return position;
    }

    /// <summary>Moves the first operation and every hold up to the last by the same time.</summary>
    private void Translate(int line, int stage, int first, int last, long by)
    {
        var jobs = schedule.Jobs(line);
        EndBy(line, stage, first, first - 1, schedule[jobs[first], stage].Begin + by);
        for (var k = first; k <= last; k++)
        {
            if (k == first || schedule[jobs[k], stage].Hold > 0)
            {
                schedule.SetHold(line, stage, k, Math.Max(0, schedule[jobs[k], stage].Begin + by));
            }
        }
    }

    /// <summary>How far to shift: until a gap closes or an operation meets a breakpoint, or else at random.</summary>
    private long Distance(int line, int stage, int first, int last, int position)
    {
        var jobs = schedule.Jobs(line);
        var head = schedule[jobs[first], stage];
        var tail = schedule[jobs[last], stage];
        var own = schedule[jobs[position], stage];
        var next = last + 1 < jobs.Length ? schedule[jobs[last + 1], stage].Begin : tail.End;
        var shutdown = countsEnergy ? shop.Energy.Machines[line + stage].ShortestShutdown : long.MaxValue;
        var machine = shop.Machines[line + stage];
        var by = (Target)rng.Next(TargetCount) switch
        {
            Target.Predecessor => head.MachineFree - head.Begin,
            Target.Successor => next - tail.End,
            Target.DueDate => (shop.Due(jobs[position]) - schedule[jobs[position], shop.StageCount - 1].End) ?? 0,
            Target.Opening => ToBreakpoint(
                schedule.Breakpoints.Openings(line + stage),
                rng.Chance(0.5) ? head.Begin : rng.Chance(0.5) ? own.Begin : own.Start),
            Target.Closing => ToBreakpoint(schedule.Breakpoints.Closings(line + stage), rng.Chance(0.5) ? tail.End : own.End),
            Target.ShortestShutdown when shutdown < schedule.Breakpoints.Latest =>
                rng.Chance(0.5) ? head.MachineFree + shutdown - head.Begin : next - shutdown - tail.End,
            Target.EarliestStart =>
                Math.Max(head.MachineFree, machine.BeginAllowedBy(head.JobReady, head.Start - head.Begin)) - head.Begin,
            _ => 0,
        };
        return by != 0 ? by : RandomDistance();
    }

    private long ToBreakpoint(long[] breakpoints, long time)
    {
        var reach = (int)(rng.Exponential() * MeanSkipped);
        var index = rng.Chance(0.5)
            ? Breakpoints.After(breakpoints, time) + reach
            : Breakpoints.After(breakpoints, time - 1) - 1 - reach;
        return index >= 0 && index < breakpoints.Length ? breakpoints[index] - time : 0;
    }

    /// <summary>From a tick to some operations' length, with every order of magnitude as likely as another.</summary>
    private long RandomDistance()
    {
        var bits = rng.Next(Math.ILogB(schedule.Breakpoints.TypicalLength) + BitsBeyondLength);
        var size = (long)Math.ScaleB(1 + rng.NextDouble(), Math.Min(bits, MostBits));
        return rng.Chance(0.5) ? size : -size;
    }
}
