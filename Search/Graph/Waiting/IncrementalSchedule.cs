using System.Runtime.CompilerServices;
using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A schedule with inserted idle time. An operation may have a <em>hold</em>, a time before which its setup does not begin;
/// otherwise it is left-shifted, so it follows its predecessor in both directions. Edits are timed by <see cref="Settle()"/>,
/// only as far as they have an effect, and then kept or undone together.
/// </summary>
internal sealed class IncrementalSchedule
{
    /// <summary>The rough speed of one core, in the unit of <see cref="Work"/>.</summary>
    public const double OperationsPerSecond = 2e7;

    /// <summary>The predecessor of an operation that must be timed again.</summary>
    private const int Stale = -2;

    private readonly LineShop shop;
    private readonly ScaledMachine[] machines;
    private readonly int stages;
    private readonly IncrementalObjectives values;
    private readonly TimedOperation[] timings;
    private readonly EditedSequence[] lines;
    private readonly int[] lineOf;
    private readonly int[] movable;
    private readonly List<int> edited = [];
    private readonly List<(int Operation, TimedOperation Before)> journal = [];

    public IncrementalSchedule(Criteria criteria)
    {
        shop = criteria.Problem.LineShop;
        Breakpoints = Breakpoints.Of(criteria.Problem);
        machines = [.. shop.Machines];
        stages = shop.StageCount;
        values = new IncrementalObjectives(criteria);
        TimingCache = new TimingCache(criteria.Problem);
        timings = new TimedOperation[shop.JobCount * stages];
        lineOf = new int[shop.JobCount];
        lines = [.. Enumerable.Range(0, shop.LineCount).Select(_ => new EditedSequence(shop.JobCount))];
        var canSaveEnergy = criteria.Problem.Functions.Any(function => function is OperationObjective { IsRegular: false });
        FirstWaitingStage = canSaveEnergy ? 0 : stages - 1;
        movable =
        [
            .. Enumerable.Range(0, shop.JobCount)
            .Where(job => machines.Count(machine => machine.PinnedStart(job) != ScaledMachine.Unpinned) < stages)
            .DefaultIfEmpty(),
        ];
    }

    public Breakpoints Breakpoints { get; }

    public TimingCache TimingCache { get; }

    /// <summary>Unless energy can gain, only the end of a job's last operation is worth a wait.</summary>
    public int FirstWaitingStage { get; }

    /// <summary>Every criterion, as of the last <see cref="Settle()"/>.</summary>
    public ReadOnlySpan<long> Totals => values.Totals;

    public ReadOnlySpan<long> Objectives => values.Objectives;

    /// <summary>Every criterion, as it was before the edits.</summary>
    public ReadOnlySpan<long> Kept => values.Kept;

    /// <summary>The work done here and by those who edit the schedule, in operations timed, since it was last charged.</summary>
    public double Work { get; set; }

    /// <summary>An operation, with its times as of the last <see cref="Settle()"/>.</summary>
    public ref readonly TimedOperation this[int job, int stage] => ref timings[(job * stages) + stage];

    public ReadOnlySpan<int> Jobs(int line) => lines[line].Jobs.AsSpan(0, lines[line].Length);

    /// <summary>A random job whose times are not all pinned, if there is one.</summary>
    public int DrawJob(Rng rng) => movable[rng.Next(movable.Length)];

    public (int Line, int Position) PlaceOf(int job) => (lineOf[job], Jobs(lineOf[job]).IndexOf(job));

    /// <summary>The setup and the processing time of the operation that now stands at a position.</summary>
    public (long Setup, long Duration) Lengths(int line, int stage, int position)
    {
        var jobs = lines[line].Jobs;
        var machine = machines[line + stage];
        var previous = position == 0 ? ScaledMachine.NoJob : jobs[position - 1];
        var job = jobs[position];
        return (machine.Setup(previous, job), machine.Duration(job, this[job, stage].Level));
    }

    /// <summary>Takes over a schedule that keeps the shop's rules.</summary>
    public void Load(Schedule schedule)
    {
        Array.Clear(timings);
        values.Clear();
        for (var line = 0; line < lines.Length; line++)
        {
            var jobs = schedule.Sequences[line];
            lines[line].Length = 0;
            Insert(line, 0, jobs);
            for (var m = line; m < line + stages; m++)
            {
                for (var k = 0; k < jobs.Length; k++)
                {
                    ref var timing = ref timings[(jobs[k] * stages) + m - line];
                    timing.Previous = Stale;
                    timing.Level = schedule.Levels?[m][k] ?? 0;
                    if (schedule.Starts is { } starts)
                    {
                        var (setup, duration) = Lengths(line, m - line, k);
                        timing.Hold = machines[m].StartingFrom(jobs[k], setup, duration, starts[m][k]).Begin;
                    }
                }
            }
        }

        Settle(long.MaxValue);
        Keep();
    }

    /// <summary>An operation with a pinned start takes no hold.</summary>
    public void SetHold(int line, int stage, int position, long hold)
    {
        var job = lines[line].Jobs[position];
        if (this[job, stage].Hold != hold && machines[line + stage].PinnedStart(job) == ScaledMachine.Unpinned)
        {
            Edit(line, stage, position).Hold = hold;
        }
    }

    public void SetLevel(int line, int stage, int position, int level) => Edit(line, stage, position).Level = level;

    /// <summary>The jobs from one position to another, both included, to be put in another order.</summary>
    public Span<int> Reorder(int line, int first, int last)
    {
        Open(line).Widen(first, last + 1);
        return lines[line].Jobs.AsSpan(first, last - first + 1);
    }

    /// <summary>Takes out jobs to fill <paramref name="segment"/>. They must be inserted again before settling.</summary>
    public void Remove(int line, int position, Span<int> segment)
    {
        var row = Open(line);
        Jobs(line).Slice(position, segment.Length).CopyTo(segment);
        Jobs(line)[(position + segment.Length)..].CopyTo(row.Jobs.AsSpan(position));
        row.Length -= segment.Length;
        row.Widen(position, position);
        for (var i = 0; i < segment.Length * stages; i++)
        {
            Journal((segment[i / stages] * stages) + (i % stages)).Previous = Stale;
        }
    }

    public void Insert(int line, int position, ReadOnlySpan<int> segment)
    {
        var row = Open(line);
        Jobs(line)[position..].CopyTo(row.Jobs.AsSpan(position + segment.Length));
        segment.CopyTo(row.Jobs.AsSpan(position));
        row.Length += segment.Length;
        row.Widen(position, Math.Max(position, row.Last) + segment.Length);
        foreach (var job in segment)
        {
            lineOf[job] = line;
        }
    }

    /// <summary>Times the edits. If that returns false, they break a rule and must be undone.</summary>
    public bool Settle() => Settle(Breakpoints.Latest);

    /// <summary>Keeps the settled edits, less the holds that delay nothing. So the schedule tells the whole state.</summary>
    public void Keep()
    {
        foreach (var (operation, _) in journal)
        {
            ref var timing = ref timings[operation];
            if (timing.Hold > 0)
            {
                var (job, stage) = Math.DivRem(operation, stages);
                var waits = timing.Hold > timing.MachineFree
                    && TimingCache.Earliest(lineOf[job] + stage, job, timing, timing.MachineFree).Begin < timing.Begin;
                timing.Hold = waits ? timing.Begin : 0;
            }
        }

        Work += journal.Count * WorkEstimates.Visit;
        values.Keep();
        Close();
    }

    public void Undo()
    {
        for (var i = journal.Count - 1; i >= 0; i--)
        {
            timings[journal[i].Operation] = journal[i].Before;
        }

        foreach (var line in edited)
        {
            lines[line].Restore();
            for (var k = 0; edited.Count > 1 && k < lines[line].Length; k++)
            {
                lineOf[lines[line].Jobs[k]] = line;
            }
        }

        values.Undo();
        Close();
    }

    /// <summary>Sets the value beyond which the terms of a maximum count towards its excess.</summary>
    public void SetTarget(int objective, long target) => values.SetTarget(objective, target, Completions);

    public Solution ToSolution()
    {
        var sequences = new int[lines.Length][];
        for (var line = 0; line < lines.Length; line++)
        {
            sequences[line] = Jobs(line).ToArray();
        }

        var levels = shop.HasSpeedChoice ? new int[machines.Length][] : null;
        var starts = new long[machines.Length][];
        var waits = false;
        for (var m = 0; m < machines.Length; m++)
        {
            var (jobs, stage) = shop.IsFlow ? (sequences[0], m) : (sequences[m], 0);
            starts[m] = new long[jobs.Length];
            for (var k = 0; k < jobs.Length; k++)
            {
                ref readonly var timing = ref this[jobs[k], stage];
                starts[m][k] = timing.Start;
                waits = waits || timing.Hold > 0;
            }

            if (levels is not null)
            {
                levels[m] = LevelsOf(jobs, stage);
            }
        }

        return new(Objectives.ToArray(), new Schedule(sequences, levels, waits ? starts : null));
    }

    /// <summary>Offers the settled schedule if it is new.</summary>
    public void OfferTo(SearchContext context)
    {
        // Beyond two objectives a test scans the front, and a kept schedule is paid for again by thinning and the archive.
        var points = context.Front.Solutions.Count;
        Work += WorkEstimates.CoverTest + (Objectives.Length > 2 ? points / WorkEstimates.PointsScanned : 0);
        if (!context.Front.Covers(Objectives))
        {
            Work += WorkEstimates.NewPoint + (timings.Length * WorkEstimates.OperationCopied)
                + (points / WorkEstimates.PointsMaintained);
            context.Offer(ToSolution());
        }
    }

    /// <summary>Spends the work done so far, at so many evaluations for each operation timed.</summary>
    public void Charge(EpochBudget budget, double rate)
    {
        budget.Spend(1 + (long)(Work * rate));
        Work = 0;
    }

    private Completions Completions => new(timings, stages);

    private int[] LevelsOf(int[] jobs, int stage)
    {
        var levels = new int[jobs.Length];
        for (var k = 0; k < jobs.Length; k++)
        {
            levels[k] = this[jobs[k], stage].Level;
        }

        return levels;
    }

    private bool Settle(long latest)
    {
        foreach (var line in edited)
        {
            if (!Settle(line, latest))
            {
                return false;
            }
        }

        Work += WorkEstimates.Move + values.Finish(Completions);
        return true;
    }

    /// <summary>
    /// A forward pass: an operation takes its first slot from max(hold, its machine predecessor's end) that its job's arrival
    /// allows. It is timed again only if one of those has changed, and the pass stops where it rejoins the old timing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Settle(int line, long latest)
    {
        var row = lines[line];
        var jobs = row.Jobs;
        var hasMoved = false;
        var k = row.First;
        var timed = 0;
        for (; k < row.Length && (hasMoved || k <= row.Last); k++)
        {
            var previous = k == 0 ? ScaledMachine.NoJob : jobs[k - 1];
            var job = jobs[k];
            var jobReady = shop.Release(job);
            hasMoved = false;
            for (var stage = 0; stage < stages; stage++)
            {
                ref var timing = ref timings[(job * stages) + stage];
                var machineFree = k == 0 ? 0 : timings[(previous * stages) + stage].End;
                if (timing.Previous != previous || timing.MachineFree != machineFree || timing.JobReady != jobReady)
                {
                    Journal((job * stages) + stage);
                    timing.Previous = previous;
                    timing.MachineFree = machineFree;
                    timing.JobReady = jobReady;
                    timed++;
                    if (!TimingCache.Time(line + stage, job, timing, latest, out var slot, out var terms))
                    {
                        Work += timed;
                        return false;
                    }

                    values.Replace(ref timing.Terms, terms);
                    if (stage == stages - 1)
                    {
                        values.Complete(job, timing.End, slot.End);
                    }

                    hasMoved |= slot.End != timing.End;
                    timing.Begin = slot.Begin;
                    timing.Start = slot.Start;
                    timing.End = slot.End;
                }

                jobReady = timing.End;
            }
        }

        Work += (timed * TimingCache.Work) + (Math.Max(0, k - row.First) * stages * WorkEstimates.Visit);
        row.Settled();
        return true;
    }

    private ref TimedOperation Edit(int line, int stage, int position)
    {
        Open(line).Widen(position, position);
        ref var timing = ref Journal((lines[line].Jobs[position] * stages) + stage);
        timing.Previous = Stale;
        return ref timing;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref TimedOperation Journal(int operation)
    {
        journal.Add((operation, timings[operation]));
        return ref timings[operation];
    }

    private EditedSequence Open(int line)
    {
        if (!edited.Contains(line))
        {
            edited.Add(line);
            lines[line].Save();
        }

        return lines[line];
    }

    private void Close()
    {
        edited.Clear();
        journal.Clear();
    }
}
