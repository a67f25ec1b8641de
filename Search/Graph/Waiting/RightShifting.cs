using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A backward pass that delays every operation as far as no other has to move and no regular objective rises. That closes gaps
/// and cuts earliness at no cost in tardiness.
/// </summary>
internal sealed class RightShifting(SearchContext context, IncrementalSchedule schedule, Shifting shifting)
{
    private readonly LineShop shop = context.LineShop;
    private readonly bool hasEarliness =
        context.Problem.Functions.Any(function => function is CompletionObjective { IsRegular: false });

    public void Propose()
    {
        for (var line = 0; line < shop.LineCount; line++)
        {
            for (var stage = shop.StageCount - 1; stage >= schedule.FirstWaitingStage; stage--)
            {
                Shift(line, stage);
            }
        }
    }

    private void Shift(int line, int stage)
    {
        var jobs = schedule.Jobs(line);
        var machine = shop.Machines[line + stage];
        var next = long.MaxValue;
        for (var k = jobs.Length - 1; k >= 0; k--)
        {
            var job = jobs[k];
            var end = schedule[job, stage].End;
            var latest = stage < shop.StageCount - 1 ? LatestArrival(line, stage + 1, k) : LatestCompletion(job, end);

            // A machine's last operation closes no gap by moving, so only earliness is a reason for it.
            var limit = k < jobs.Length - 1 ? next : hasEarliness ? shop.Due(job) ?? 0 : 0;
            latest = Math.Min(latest, limit);
            if (latest > end && machine.PinnedStart(job) == ScaledMachine.Unpinned)
            {
                shifting.EndBy(line, stage, k, k, latest);
            }

            next = Math.Max(schedule[job, stage].Hold, schedule[job, stage].Begin);
        }

        schedule.Work += jobs.Length * WorkEstimates.BackwardStep;
    }

    /// <summary>d_j for a sum, and d_j + max / w_j for a maximum of w_j T_j. A tardy job is counted only once.</summary>
    private long LatestCompletion(int job, long end)
    {
        var latest = schedule.Breakpoints.Latest;
        foreach (var (k, function) in context.Problem.Functions.Index())
        {
            if (function is CompletionObjective { IsRegular: true } late && late.Weights[job] > 0
                && (late.Deviation != Deviation.IsLate || end <= late.References[job]))
            {
                var slack = late is { IsMaximum: true, Deviation: Deviation.Late } ? schedule.Totals[k] / late.Weights[job] : 0;
                latest = Math.Min(latest, late.References[job] + slack);
            }
        }

        return latest;
    }

    /// <summary>When an operation, at its hold if that is later than its timing, needs its job.</summary>
    private long LatestArrival(int line, int stage, int position)
    {
        ref readonly var timing = ref schedule[schedule.Jobs(line)[position], stage];
        var begin = Math.Max(timing.Hold, timing.Begin);
        var setup = schedule.Lengths(line, stage, position).Setup;
        return begin + setup - shop.Machines[line + stage].SetupAfterArrival(setup);
    }
}
