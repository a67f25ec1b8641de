using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// A schedule being worked on, whole or partial, with the value of every criterion on every line. After changing a line,
/// call <see cref="Evaluate"/>: only that line is timed again.
/// </summary>
internal sealed class WorkingSchedule
{
    public const int Unplaced = -1;

    private readonly LineShop shop;
    private readonly Criterion[] criteria;
    private readonly FrozenJobs frozen;
    private readonly int[][] lines;
    private readonly int[] lengths;
    private readonly int[] lineOf;
    private readonly long[] values;
    private readonly long[] totals;

    /// <summary>An empty schedule. Several may share a kernel.</summary>
    public WorkingSchedule(LineKernel kernel)
    {
        Kernel = kernel;
        frozen = FrozenJobs.Of(kernel.Criteria.Problem);
        shop = kernel.Criteria.Problem.LineShop;
        criteria = kernel.Criteria.All;
        lines = [.. Enumerable.Range(0, shop.LineCount).Select(_ => new int[shop.JobCount])];
        lengths = new int[lines.Length];
        lineOf = [.. Enumerable.Repeat(Unplaced, shop.JobCount)];
        Levels = new int[shop.JobCount * shop.StageCount];
        values = new long[lines.Length * criteria.Length];
        totals = new long[criteria.Length];
    }

    public LineKernel Kernel { get; }

    /// <summary>The speed level of each operation, indexed <c>job · stages + stage</c>.</summary>
    public int[] Levels { get; }

    /// <summary>Every criterion over all lines.</summary>
    public ReadOnlySpan<long> Totals => totals;

    /// <summary>The objectives over all lines.</summary>
    public ReadOnlySpan<long> Objectives => totals.AsSpan(0, Kernel.Criteria.ObjectiveCount);

    public bool IsFeasible => Kernel.Criteria.AreFeasible(totals);

    /// <summary>The jobs to draw moves for: while the schedule is feasible, not those that are frozen in their place.</summary>
    public int[] Movable => frozen.Others.Length > 0 && IsFeasible ? frozen.Others : frozen.All;

    public int DrawJob(Rng rng)
    {
        var jobs = Movable;
        return jobs[rng.Next(jobs.Length)];
    }

    /// <summary>The first position on a line that a job can take: unless it is frozen itself, after those that are.</summary>
    public int FirstOpen(int line, int job)
    {
        var machine = shop.Machines[line];
        var jobs = machine.FrozenUntil == 0 || machine.IsFrozen(job) ? [] : Line(line);
        var first = 0;
        while (first < jobs.Length && FrozenJobs.IsPast(machine, jobs[first]))
        {
            first++;
        }

        return first;
    }

    public ReadOnlySpan<int> Line(int line) => lines[line].AsSpan(0, lengths[line]);

    /// <summary>A line's jobs, to be put in another order.</summary>
    public Span<int> Reorder(int line) => lines[line].AsSpan(0, lengths[line]);

    public int LineOf(int job) => lineOf[job];

    public int PositionOf(int job) => Line(lineOf[job]).IndexOf(job);

    public ReadOnlySpan<long> ValuesOf(int line) => values.AsSpan(line * criteria.Length, criteria.Length);

    public void Insert(int line, int position, ReadOnlySpan<int> segment)
    {
        Line(line)[position..].CopyTo(lines[line].AsSpan(position + segment.Length));
        segment.CopyTo(lines[line].AsSpan(position));
        lengths[line] += segment.Length;
        foreach (var job in segment)
        {
            lineOf[job] = line;
        }
    }

    /// <summary>Takes out as many jobs as <paramref name="segment"/> holds, and puts them there.</summary>
    public void Remove(int line, int position, Span<int> segment)
    {
        Line(line).Slice(position, segment.Length).CopyTo(segment);
        Line(line)[(position + segment.Length)..].CopyTo(lines[line].AsSpan(position));
        lengths[line] -= segment.Length;
        foreach (var job in segment)
        {
            lineOf[job] = Unplaced;
        }
    }

    /// <summary>Exchanges two placed jobs, on one line or two.</summary>
    public void Swap(int a, int b)
    {
        var atA = PositionOf(a);
        var atB = PositionOf(b);
        lines[lineOf[a]][atA] = b;
        lines[lineOf[b]][atB] = a;
        (lineOf[a], lineOf[b]) = (lineOf[b], lineOf[a]);
    }

    public void Evaluate(int line)
    {
        Span<long> evaluated = stackalloc long[criteria.Length];
        Kernel.Evaluate(line, Line(line), Levels, evaluated);
        SetValues(line, evaluated);
    }

    public void EvaluateAll()
    {
        for (var line = 0; line < lines.Length; line++)
        {
            Evaluate(line);
        }
    }

    /// <summary>Whether evaluating a line from scratch gives its recorded values. For assertions.</summary>
    public bool HasTrueValues(int line)
    {
        Span<long> evaluated = stackalloc long[criteria.Length];
        Kernel.Evaluate(line, Line(line), Levels, evaluated);
        return ValuesOf(line).SequenceEqual(evaluated);
    }

    /// <summary>The same for every line, and for the totals.</summary>
    public bool HasTrueValues()
    {
        Span<long> combined = stackalloc long[criteria.Length];
        for (var line = 0; line < lines.Length; line++)
        {
            if (!HasTrueValues(line))
            {
                return false;
            }

            for (var c = 0; c < criteria.Length; c++)
            {
                combined[c] = criteria[c].Combine(combined[c], ValuesOf(line)[c]);
            }
        }

        return Totals.SequenceEqual(combined);
    }

    /// <summary>Records a line's values when they are already known.</summary>
    public void SetValues(int line, ReadOnlySpan<long> known)
    {
        for (var c = 0; c < criteria.Length; c++)
        {
            totals[c] = criteria[c].Combine(Without(line, c), known[c]);
            values[(line * criteria.Length) + c] = known[c];
        }
    }

    /// <summary>A criterion over all lines but one.</summary>
    public long Without(int line, int criterion)
    {
        var own = values[(line * criteria.Length) + criterion];
        if (!criteria[criterion].IsMaximum || own < totals[criterion])
        {
            return criteria[criterion].IsMaximum ? totals[criterion] : totals[criterion] - own;
        }

        long greatest = 0;
        for (var other = 0; other < lines.Length; other++)
        {
            greatest = other == line ? greatest : Math.Max(greatest, values[(other * criteria.Length) + criterion]);
        }

        return greatest;
    }

    public void CopyFrom(WorkingSchedule other)
    {
        for (var line = 0; line < lines.Length; line++)
        {
            other.Line(line).CopyTo(lines[line]);
        }

        other.lengths.AsSpan().CopyTo(lengths);
        other.lineOf.AsSpan().CopyTo(lineOf);
        other.Levels.AsSpan().CopyTo(Levels);
        other.values.AsSpan().CopyTo(values);
        other.totals.AsSpan().CopyTo(totals);
    }

    /// <summary>Takes a schedule's sequences and speeds, and evaluates them. Waits are dropped.</summary>
    public void Load(Schedule schedule)
    {
        Array.Clear(lengths);
        Array.Fill(lineOf, Unplaced);
        for (var line = 0; line < lines.Length; line++)
        {
            Insert(line, 0, schedule.Sequences[line]);
        }

        for (var m = 0; shop.HasSpeedChoice && m < shop.MachineCount; m++)
        {
            var jobs = Line(shop.IsFlow ? 0 : m);
            for (var k = 0; k < jobs.Length; k++)
            {
                Levels[Operation(jobs[k], m)] = schedule.Levels?[m][k] ?? 0;
            }
        }

        EvaluateAll();
    }

    public Schedule ToSchedule()
    {
        var sequences = new int[lines.Length][];
        for (var line = 0; line < lines.Length; line++)
        {
            sequences[line] = Line(line).ToArray();
        }

        var levels = shop.HasSpeedChoice ? new int[shop.MachineCount][] : null;
        for (var m = 0; m < levels?.Length; m++)
        {
            var jobs = sequences[shop.IsFlow ? 0 : m];
            levels[m] = new int[jobs.Length];
            for (var k = 0; k < jobs.Length; k++)
            {
                levels[m][k] = Levels[Operation(jobs[k], m)];
            }
        }

        return new Schedule(sequences, levels);
    }

    public Solution ToSolution() => new(Objectives.ToArray(), ToSchedule());

    /// <summary>Offers the schedule, which must be whole, if it is feasible and new. Returns whether it was kept.</summary>
    public bool OfferTo(SearchContext context) => IsFeasible && !context.Front.Covers(Objectives) && context.Offer(ToSolution());

    /// <summary>The totals if a line had one of the kernel's last prices.</summary>
    public void TotalsWithPrice(int line, int index, Span<long> combined)
    {
        for (var c = 0; c < combined.Length; c++)
        {
            combined[c] = criteria[c].Combine(lines.Length == 1 ? 0 : Without(line, c), Kernel.Prices(c)[index]);
        }
    }

    /// <summary>
    /// Offers the schedule that an insertion would complete, given its totals, if it is feasible and new. This one is unchanged.
    /// </summary>
    public void OfferWith(int line, int position, ReadOnlySpan<int> segment, ReadOnlySpan<long> combined, SearchContext context)
    {
        var objectives = combined[..Kernel.Criteria.ObjectiveCount];
        if (Kernel.Criteria.AreFeasible(combined) && !context.Front.Covers(objectives))
        {
            Insert(line, position, segment);
            context.Offer(new Solution(objectives.ToArray(), ToSchedule()));
            Remove(line, position, stackalloc int[segment.Length]);
        }
    }

    public void Persist(StateSerializer serializer)
    {
        serializer.Fixed(lengths.AsSpan());
        for (var line = 0; line < lines.Length; line++)
        {
            serializer.Fixed(Reorder(line));
        }

        serializer.Fixed(lineOf.AsSpan());
        serializer.Fixed(Levels.AsSpan());
        serializer.Fixed(values.AsSpan());
        serializer.Fixed(totals.AsSpan());
    }

    private int Operation(int job, int machine) => shop.IsFlow ? (job * shop.StageCount) + machine : job;
}
