namespace OrleansSched.Tests;

/// <summary>Each objective by its definition in docs/formats.md, for blocks from <see cref="TickByTick"/>.</summary>
internal sealed class TickObjectives(List<TickBlock> blocks, TickCalendars calendars, long ticksPerUnit)
{
    public double Of(Objective objective)
    {
        var jobs = blocks.GroupBy(block => block.Job.Id)
            .Select(route => (route.First().Job, End: (decimal)route.Max(block => block.End) / ticksPerUnit)).ToList();
        var dated = jobs.Where(each => each.Job.Due is not null)
            .Select(each => (each.Job.Weight, Lateness: each.End - each.Job.Due!.Value)).ToList();
        var late = dated.FindAll(job => job.Lateness > 0);
        var earliness = dated.ConvertAll(job => Math.Max(0, -job.Lateness));
        return (double)(objective switch
        {
            Objective.Makespan => jobs.Max(each => each.End),
            Objective.TotalFlowTime => jobs.Sum(each => each.End - each.Job.Release),
            Objective.TotalTardiness => late.Sum(job => job.Lateness),
            Objective.WeightedTardiness => late.Sum(job => job.Weight * job.Lateness),
            Objective.MaxTardiness => late.Select(job => job.Lateness).DefaultIfEmpty().Max(),
            Objective.TardyJobs => late.Count,
            Objective.WeightedTardyJobs => late.Sum(job => job.Weight),
            Objective.TotalEarliness => earliness.Sum(),
            Objective.MaxEarliness => earliness.Max(),
            Objective.TotalSetupTime => (decimal)blocks.Sum(block => block.Setup) / ticksPerUnit,
            Objective.Energy => blocks.SelectMany(Uses).Sum(use => use.Energy),
            Objective.EnergyCost => blocks.SelectMany(Uses).Sum(use => use.Energy * calendars.Price(use.Tick)),
            _ => throw new ArgumentOutOfRangeException(nameof(objective)),
        });
    }

    /// <summary>The energy of a block, of its pauses and of the gap before it, each with the tick that prices it.</summary>
    private IEnumerable<(long Tick, decimal Energy)> Uses(TickBlock block)
    {
        var power = block.Machine.Power ?? new();
        var work = block.Worked!.Select((tick, i) => (tick, (i < block.Setup ? power.Setup : block.Power) / ticksPerUnit));
        return block.Pauses.Prepend((block.Previous?.End ?? block.Begin, block.Begin)).SelectMany(Gap).Concat(work);

        IEnumerable<(long, decimal)> Gap((long From, long To) gap)
        {
            var ticks = gap.To - gap.From;
            return block.Machine.Shutdown is { } off
                && ticks >= off.Time * ticksPerUnit && off.Energy * ticksPerUnit < power.Idle * ticks
                ? [(gap.To, off.Energy)]
                : Enumerable.Range(0, (int)ticks).Select(i => (gap.From + i, power.Idle / ticksPerUnit));
        }
    }
}
