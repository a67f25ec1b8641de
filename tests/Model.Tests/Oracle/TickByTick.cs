namespace OrleansSched.Tests;

/// <summary>
/// Times a schedule of any shop by trying one tick after another, as docs/formats.md and docs/routes.md word the rules. It reads
/// the instance in the user's units, and shares no rule with the evaluator.
/// </summary>
internal sealed class TickByTick(Instance instance, long ticksPerUnit)
{
    private readonly Dictionary<string, SharedResource> resources = instance.Resources.ToDictionary(resource => resource.Id);

    /// <summary>A block that has not fitted for so long never will: 20 weeks, or many cycles of breaks.</summary>
    private readonly long patience = ticksPerUnit * (instance.Clock is null ? 400 : 20 * 7 * 24);

    public TickCalendars Calendars { get; } = new(instance, ticksPerUnit);

    /// <summary>The blocks, machine by machine, and the first rule that they break, if any.</summary>
    public (List<TickBlock> Blocks, BrokenRule? Fault) Run(Schedule schedule)
    {
        var blocks = new List<TickBlock>();
        return (blocks, List(schedule, blocks) ?? TimeAll(blocks) ?? CheckAll(blocks));
    }

    private static decimal? AtStage(IReadOnlyList<decimal?>? each, decimal? first, int stage) =>
        each is not null ? each[stage] : stage == 0 ? first : null;

    private long Ticks(decimal time) => (long)Math.Round(time * ticksPerUnit);

    private BrokenRule? List(Schedule schedule, List<TickBlock> blocks)
    {
        var isFlow = instance.Shop == ShopKind.Flow;
        foreach (var (m, machine) in instance.Machines.Index())
        {
            foreach (var (k, j) in schedule.Sequences[isFlow ? 0 : m].Index())
            {
                var job = instance.Jobs[j];
                var stage = isFlow ? m : 0;
                var s = schedule.Steps?[m][k] ?? stage;
                var step = job.Steps?[s];
                var pin = step?.Pin ?? (step is null || s == 0 ? job.Pin : null);
                var work = step is null ? job.Processing[m] : step.Processing.TryGetValue(machine.Id, out var time) ? time : null;
                if (work is null || (pin?.Machine ?? machine.Id) != machine.Id)
                {
                    return BrokenRule.Eligibility;
                }

                var previous = k == 0 ? null : blocks[^1];
                var row = instance.Families?.ToList().IndexOf((step?.Family ?? job.Family)!) ?? j;
                var pinnedSetup = AtStage(pin?.Setups, pin?.Setup, stage);
                if (previous is not null && pinnedSetup is null && machine.Setup?.IsForbidden(previous.Row, row) == true)
                {
                    return BrokenRule.Changeover;
                }

                var tabled = (previous is null ? machine.InitialSetup?[row] : machine.Setup?[previous.Row, row]) ?? 0;
                List<decimal> speeds = [.. machine.Speeds ?? [1]];
                var speed = AtStage(pin?.Speeds, pin?.Speed, stage) ?? speeds[schedule.Levels?[m][k] ?? 0];
                blocks.Add(new()
                {
                    Job = job,
                    StepIndex = s,
                    Machine = machine,
                    Previous = previous,
                    Row = row,
                    Setup = (int)Ticks(pinnedSetup ?? (tabled + (step?.Setup ?? job.Setup))),
                    Duration = (int)Ticks(work.Value / speed),
                    Power = ((step?.Power ?? job.Power)?[m] ?? machine.Power?.Processing)?[speeds.IndexOf(speed)] ?? 0,
                    PinnedStart = AtStage(pin?.Starts, pin?.Start, stage) is { } start ? Ticks(start) : null,
                    GivenStart = schedule.Starts?[m][k],
                });
            }
        }

        return null;
    }

    private BrokenRule? TimeAll(List<TickBlock> blocks)
    {
        while (blocks.Find(IsNext) is { } block)
        {
            block.JobReady = Followed(block).Select(other => other.End + Ticks(other.Step?.Lag ?? 0))
                .Append(Ticks(block.Job.Release)).Max();
            if (FirstStart(block, 0) is not { } earliest)
            {
                return BrokenRule.Calendar;
            }

            block.Start = block.GivenStart ?? earliest;
            block.IsDelayed = block.Start > earliest;
            if (block.Start < earliest || block.Start != (block.PinnedStart ?? block.Start))
            {
                return block.Start < earliest ? BrokenRule.TooEarly : BrokenRule.Pin;
            }

            block.Worked = Work(block, block.Start);
            if (block.Worked is null)
            {
                return BrokenRule.Calendar;
            }
        }

        return blocks.Exists(block => block.Worked is null) ? BrokenRule.Deadlock : null;

        bool IsNext(TickBlock block) => block is { Worked: null, Previous: null or { Worked: not null } }
            && Followed(block).All(other => other.Worked is not null);

        IEnumerable<TickBlock> Followed(TickBlock block) => block.StepIndex > 0
            ? blocks.Where(other => other.Job.Id == block.Job.Id && other.StepIndex == block.StepIndex - 1)
            : block.Job.After.Select(id => blocks.Where(other => other.Job.Id == id).MaxBy(other => other.StepIndex)!);
    }

    /// <summary>
    /// The first start that the machine, the job and the calendars allow, with the block beginning from a moment on.
    /// </summary>
    private long? FirstStart(TickBlock block, long moment)
    {
        var frozenUntil = Ticks(block.Machine.FrozenUntil);
        var isFrozen = block.PinnedStart < frozenUntil || (block.PinnedStart == frozenUntil && block.Duration == 0);
        long[] limits =
        [
            moment,
            block.Previous?.End ?? 0,
            isFrozen ? 0 : frozenUntil,
            instance.SetupTiming == SetupTiming.OnArrival ? block.JobReady : 0,
        ];
        var ready = limits.Max();
        var first = Math.Max(ready, Math.Max(block.JobReady, block.PinnedStart ?? 0));
        for (var start = first; start < first + patience; start++)
        {
            if (Work(block, start) is { } worked && (block.Setup == 0 || worked[0] >= ready))
            {
                return start;
            }
        }

        return null;
    }

    /// <summary>The ticks in which a block is worked if its processing starts at one; null if it cannot start there.</summary>
    private List<long>? Work(TickBlock block, long start)
    {
        var isEmpty = block.Setup + block.Duration == 0;
        if ((block.Duration > 0 && !IsOpen(block, start, isSetup: false)) || (isEmpty && !Calendars.Admits(block.Machine, start)))
        {
            return null;
        }

        var setup = OpenTicks(block, start - 1, -1, block.Setup);
        return setup is not null && OpenTicks(block, start, 1, block.Duration) is { } processing
            ? [.. setup.Order(), .. processing]
            : null;
    }

    /// <summary>So many open ticks, going back through the setup or on through the processing.</summary>
    private List<long>? OpenTicks(TickBlock block, long tick, int direction, int count)
    {
        var open = new List<long>();
        for (; open.Count < count; tick += direction)
        {
            if (tick >= 0 && IsOpen(block, tick, isSetup: direction < 0))
            {
                open.Add(tick);
            }
            else if (tick < 0 || !block.CanPause)
            {
                return null;
            }
        }

        return open;
    }

    private bool IsOpen(TickBlock block, long tick, bool isSetup) => Calendars.IsOpen(block.Machine, tick)
        && block.Needs.Where(need => isSetup || need.During == HeldDuring.Block)
            .All(need => Calendars.IsOpen(resources[need.Resource], tick));

    private BrokenRule? CheckAll(List<TickBlock> blocks)
    {
        var used = blocks.SelectMany(block => block.Holds.SelectMany(hold =>
            Enumerable.Range((int)block.Begin, (int)(hold.Until - block.Begin)).Select(tick => (hold.Need, Tick: tick))));
        var isOverused = used.GroupBy(use => (use.Need.Resource, use.Tick))
            .Any(uses => uses.Sum(use => use.Need.Units) > resources[uses.Key.Resource].Units);
        var waitsInVain = !instance.Waiting && blocks.Exists(block => block.IsDelayed && !WaitsForResource(block, blocks));
        return isOverused ? BrokenRule.Capacity
            : waitsInVain ? BrokenRule.Waiting
            : blocks.Exists(block => block.Job.Deadline is { } deadline && block.End > Ticks(deadline)) ? BrokenRule.Deadline
            : null;
    }

    /// <summary>
    /// Whether it starts as soon as it fits after some moment at which a resource that it holds is given back or opens.
    /// </summary>
    private bool WaitsForResource(TickBlock block, List<TickBlock> blocks)
    {
        var held = block.Holds.Select(hold => resources[hold.Need.Resource]).ToList();
        var returns = blocks.SelectMany(other => other.Holds).Where(hold => held.Exists(each => each.Id == hold.Need.Resource))
            .Select(hold => hold.Until);
        var openings = Enumerable.Range(1, (int)block.Begin).Select(tick => (long)tick)
            .Where(tick => held.Exists(each => Calendars.IsOpen(each, tick) && !Calendars.IsOpen(each, tick - 1)));
        return returns.Concat(openings).Any(moment => FirstStart(block, moment) == block.Start);
    }
}

/// <summary>Why a schedule is invalid.</summary>
internal enum BrokenRule
{
    Eligibility,
    Changeover,
    Deadlock,
    Calendar,
    TooEarly,
    Pin,
    Capacity,
    Waiting,
    Deadline,
}
