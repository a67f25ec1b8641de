using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>Moves operations of a timetable in time, and keeps their order.</summary>
internal sealed class Shifting(SearchContext context, IncrementalSchedule schedule)
{
    private readonly Rng rng = context.Rng;
    private readonly LineShop shop = context.LineShop;
    private readonly bool countsEnergy = context.Problem.Functions.Any(function => function.CountsEnergy);

    /// <summary>The position at which the run through a position begins.</summary>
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
            schedule.Work += 0.5;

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

    /// <summary>Shifts a part of a run, a whole run, or all that follows, on one machine or on several of a flow shop.</summary>
    public void Propose()
    {
        var (line, position) = schedule.PlaceOf(schedule.DrawJob(rng));
        var stage = rng.Between(schedule.FirstWaitingStage, shop.StageCount - 1);
        var jobs = schedule.Jobs(line);
        var first = rng.Chance(0.6) ? Head(line, stage, position) : position;
        var last = rng.Chance(0.75) ? Tail(line, stage, position) : position;
        while (first > 0 && rng.Chance(0.15))
        {
            first = Head(line, stage, first - 1);
        }

        var carries = rng.Chance(0.15);
        var by = Distance(line, stage, first, last, position);
        var top = rng.Chance(0.6) ? stage : schedule.FirstWaitingStage;
        var bottom = rng.Chance(0.6) ? stage : shop.StageCount - 1;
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

    /// <summary>
    /// Delays every operation as far as no other has to move and no job becomes later than it is or than its due date. That
    /// closes gaps and cuts earliness at no cost in lateness.
    /// </summary>
    public void RightShift()
    {
        var functions = context.Problem.Functions.OfType<CompletionObjective>().ToList();
        var hasEarliness = functions.Exists(function => !function.IsRegular);
        for (var line = 0; line < shop.LineCount; line++)
        {
            var jobs = schedule.Jobs(line);
            for (var stage = shop.StageCount - 1; stage >= schedule.FirstWaitingStage; stage--)
            {
                var machine = shop.Machines[line + stage];
                var next = long.MaxValue;
                for (var k = jobs.Length - 1; k >= 0; k--)
                {
                    var job = jobs[k];
                    var end = schedule[jobs[k], stage].End;
                    var room = stage < shop.StageCount - 1 ? Needed(line, stage + 1, k) : Allowed(job, end);
                    room = k < jobs.Length - 1 ? Math.Min(room, next) : hasEarliness ? Math.Min(room, shop.Due(job) ?? 0) : 0;
                    if (room > end && machine.PinnedStart(job) == ScaledMachine.Unpinned)
                    {
                        EndBy(line, stage, k, k, room);
                    }

                    next = Math.Max(schedule[job, stage].Hold, schedule[job, stage].Begin);
                }

                schedule.Work += jobs.Length * 0.5;
            }
        }

        long Allowed(int job, long end)
        {
            var latest = schedule.Breakpoints.Latest;
            foreach (var (k, function) in context.Problem.Functions.Index())
            {
                if (function is CompletionObjective { IsRegular: true } late && late.Weights[job] > 0
                    && (late.Deviation != Deviation.IsLate || end <= late.References[job]))
                {
                    latest = Math.Min(latest, late.References[job] + (late.IsMaximum ? schedule.Totals[k] : 0));
                }
            }

            return latest;
        }
    }

    /// <summary>When an operation, at its hold if that is later than its timing, needs its job.</summary>
    private long Needed(int line, int stage, int position)
    {
        ref readonly var timing = ref schedule[schedule.Jobs(line)[position], stage];
        var begin = Math.Max(timing.Hold, timing.Begin);
        var setup = schedule.Lengths(line, stage, position).Setup;
        return begin + setup - shop.Machines[line + stage].SetupAfterArrival(setup);
    }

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

    /// <summary>How far to shift: until a gap closes or an operation meets a landmark, or else a random way.</summary>
    private long Distance(int line, int stage, int first, int last, int position)
    {
        var jobs = schedule.Jobs(line);
        var head = schedule[jobs[first], stage];
        var tail = schedule[jobs[last], stage];
        var own = schedule[jobs[position], stage];
        var next = last + 1 < jobs.Length ? schedule[jobs[last + 1], stage].Begin : tail.End;
        var shutdown = countsEnergy ? shop.Energy.Machines[line + stage].ShortestShutdown : long.MaxValue;
        var by = rng.Next(8) switch
        {
            0 => head.MachineFree - head.Begin,
            1 => next - tail.End,
            2 => (shop.Due(jobs[position]) - schedule[jobs[position], shop.StageCount - 1].End) ?? 0,
            3 => ToBreakpoint(
                schedule.Breakpoints.Openings(line + stage), rng.Chance(0.5) ? head.Begin : rng.Chance(0.5) ? own.Begin : own.Start),
            4 => ToBreakpoint(schedule.Breakpoints.Closings(line + stage), rng.Chance(0.5) ? tail.End : own.End),
            5 when shutdown < schedule.Breakpoints.Latest =>
                rng.Chance(0.5) ? head.MachineFree + shutdown - head.Begin : next - shutdown - tail.End,
            6 => Math.Max(head.MachineFree, shop.Machines[line + stage].BeginAllowedBy(head.JobReady, head.Start - head.Begin)) - head.Begin,
            _ => 0,
        };
        return by != 0 ? by : Stray();
    }

    private long ToBreakpoint(long[] breakpoints, long time)
    {
        var reach = (int)(rng.Exponential() * 0.8);
        var index = rng.Chance(0.5)
            ? Breakpoints.After(breakpoints, time) + reach
            : Breakpoints.After(breakpoints, time - 1) - 1 - reach;
        return index >= 0 && index < breakpoints.Length ? breakpoints[index] - time : 0;
    }

    /// <summary>From a tick to some operations' length, with every order of magnitude as likely as another.</summary>
    private long Stray()
    {
        var bits = rng.Next(Math.ILogB(schedule.Breakpoints.TypicalLength) + 4);
        var size = (long)Math.ScaleB(1 + rng.NextDouble(), Math.Min(bits, 58));
        return rng.Chance(0.5) ? size : -size;
    }
}
