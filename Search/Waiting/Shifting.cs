using OrleansSched.Search.Core;

namespace OrleansSched.Search.Waiting;

/// <summary>Moves operations of a timetable in time, and keeps their order.</summary>
internal sealed class Shifting(Workbench bench, Timetable table)
{
    private readonly Rng rng = bench.Rng;
    private readonly ScaledShop shop = bench.Shop;
    private readonly bool countsEnergy = bench.Problem.Measures.Any(measure => measure is EnergyMeasure or EnergyCostMeasure);

    /// <summary>The position at which the run through a position begins.</summary>
    public int Head(int line, int stage, int position)
    {
        var jobs = table.Jobs(line);
        while (position > 0 && table[jobs[position], stage].Follows)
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
        var jobs = table.Jobs(line);
        var machine = shop.Machines[line + stage];
        for (var k = last; k >= 0 && (k >= first || table[jobs[k], stage].End > end); k--)
        {
            var (setup, duration) = table.Lengths(line, stage, k);
            var begin = table.Timekeeper.LatestBegin(line + stage, jobs[k], setup, duration, end);
            table.SetHold(line, stage, k, begin);
            table.Work += 0.5;

            // What cannot begin sooner leaves its predecessors as much room as before.
            end = machine.PinnedStart(jobs[k]) != ScaledMachine.Unpinned ? table[jobs[k], stage].Begin
                : Math.Max(begin, shop.Release(jobs[k]) - (shop.IsAnticipatory ? setup : 0));
        }
    }

    /// <summary>Lets an operation stay where it is, whatever happens before it.</summary>
    public void Stay(int line, int stage, int position)
    {
        if (position < table.Jobs(line).Length)
        {
            table.SetHold(line, stage, position, table[table.Jobs(line)[position], stage].Begin);
        }
    }

    /// <summary>Shifts a part of a run, a whole run, or all that follows, on one machine or on several of a flow shop.</summary>
    public void Propose()
    {
        var (line, position) = table.PlaceOf(table.DrawJob(rng));
        var stage = rng.Between(table.FirstWaitingStage, shop.StageCount - 1);
        var jobs = table.Jobs(line);
        var first = rng.Chance(0.6) ? Head(line, stage, position) : position;
        var last = rng.Chance(0.75) ? Tail(line, stage, position) : position;
        while (first > 0 && rng.Chance(0.15))
        {
            first = Head(line, stage, first - 1);
        }

        var carries = rng.Chance(0.15);
        var by = Distance(line, stage, first, last, position);
        var (top, bottom) = (rng.Chance(0.6) ? stage : table.FirstWaitingStage, rng.Chance(0.6) ? stage : shop.StageCount - 1);
        var closesUp = rng.Chance(0.5);
        for (var s = top; s <= bottom && by != 0; s++)
        {
            if (by < 0 && !carries && last + 1 < jobs.Length && table[jobs[last + 1], s].Follows)
            {
                Stay(line, s, last + 1);
            }

            if (closesUp && !carries)
            {
                EndBy(line, s, first, last, table[jobs[last], s].End + by);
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
    public void Lean()
    {
        var measures = bench.Problem.Measures.OfType<JobMeasure>().ToList();
        var hasEarliness = measures.Exists(measure => !measure.IsRegular);
        for (var line = 0; line < shop.LineCount; line++)
        {
            var jobs = table.Jobs(line);
            for (var stage = shop.StageCount - 1; stage >= table.FirstWaitingStage; stage--)
            {
                var (machine, next) = (shop.Machines[line + stage], long.MaxValue);
                for (var k = jobs.Length - 1; k >= 0; k--)
                {
                    var (job, end) = (jobs[k], table[jobs[k], stage].End);
                    var room = stage < shop.StageCount - 1 ? Needed(line, stage + 1, k) : Allowed(job, end);
                    room = k < jobs.Length - 1 ? Math.Min(room, next) : hasEarliness ? Math.Min(room, shop.Due(job) ?? 0) : 0;
                    if (room > end && machine.PinnedStart(job) == ScaledMachine.Unpinned)
                    {
                        EndBy(line, stage, k, k, room);
                    }

                    next = Math.Max(table[job, stage].Hold, table[job, stage].Begin);
                }

                table.Work += jobs.Length * 0.5;
            }
        }

        long Allowed(int job, long end)
        {
            var latest = table.Landmarks.Latest;
            foreach (var (k, measure) in bench.Problem.Measures.Index())
            {
                if (measure is JobMeasure { IsRegular: true } late && late.Weights[job] > 0
                    && (late.Deviation != Deviation.IsLate || end <= late.References[job]))
                {
                    latest = Math.Min(latest, late.References[job] + (late.IsMaximum ? table.Totals[k] : 0));
                }
            }

            return latest;
        }
    }

    /// <summary>When an operation, at its hold if that is later than its timing, needs its job.</summary>
    private long Needed(int line, int stage, int position)
    {
        ref readonly var booking = ref table[table.Jobs(line)[position], stage];
        var begin = Math.Max(booking.Hold, booking.Begin);
        return shop.IsAnticipatory ? begin + table.Lengths(line, stage, position).Setup : begin;
    }

    private int Tail(int line, int stage, int position)
    {
        var jobs = table.Jobs(line);
        while (position + 1 < jobs.Length && table[jobs[position + 1], stage].Follows)
        {
            position++;
        }

        return position;
    }

    /// <summary>Moves the first operation and every hold up to the last by the same time.</summary>
    private void Translate(int line, int stage, int first, int last, long by)
    {
        var jobs = table.Jobs(line);
        EndBy(line, stage, first, first - 1, table[jobs[first], stage].Begin + by);
        for (var k = first; k <= last; k++)
        {
            if (k == first || table[jobs[k], stage].Hold > 0)
            {
                table.SetHold(line, stage, k, Math.Max(0, table[jobs[k], stage].Begin + by));
            }
        }
    }

    /// <summary>How far to shift: until a gap closes or an operation meets a landmark, or else a random way.</summary>
    private long Distance(int line, int stage, int first, int last, int position)
    {
        var jobs = table.Jobs(line);
        var (head, tail, own) = (table[jobs[first], stage], table[jobs[last], stage], table[jobs[position], stage]);
        var next = last + 1 < jobs.Length ? table[jobs[last + 1], stage].Begin : tail.End;
        var shutdown = countsEnergy ? shop.Energy.Machines[line + stage].ShortestShutdown : long.MaxValue;
        var by = rng.Next(8) switch
        {
            0 => head.Free - head.Begin,
            1 => next - tail.End,
            2 => (shop.Due(jobs[position]) - table[jobs[position], shop.StageCount - 1].End) ?? 0,
            3 => ToLandmark(
                table.Landmarks.Openings(line + stage), rng.Chance(0.5) ? head.Begin : rng.Chance(0.5) ? own.Begin : own.Start),
            4 => ToLandmark(table.Landmarks.Closings(line + stage), rng.Chance(0.5) ? tail.End : own.End),
            5 when shutdown < table.Landmarks.Latest =>
                rng.Chance(0.5) ? head.Free + shutdown - head.Begin : next - shutdown - tail.End,
            6 => Math.Max(head.Free, head.There - (shop.IsAnticipatory ? head.Start - head.Begin : 0)) - head.Begin,
            _ => 0,
        };
        return by != 0 ? by : Stray();
    }

    private long ToLandmark(long[] landmarks, long time)
    {
        var reach = (int)(rng.Exponential() * 0.8);
        var index = rng.Chance(0.5)
            ? Landmarks.After(landmarks, time) + reach
            : Landmarks.After(landmarks, time - 1) - 1 - reach;
        return index >= 0 && index < landmarks.Length ? landmarks[index] - time : 0;
    }

    /// <summary>From a tick to some operations' length, with every order of magnitude as likely as another.</summary>
    private long Stray()
    {
        var bits = rng.Next(Math.ILogB(table.Landmarks.TypicalLength) + 4);
        var size = (long)Math.ScaleB(1 + rng.NextDouble(), Math.Min(bits, 58));
        return rng.Chance(0.5) ? size : -size;
    }
}
