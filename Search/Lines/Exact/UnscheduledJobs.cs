namespace OrleansSched.Search.Lines;

/// <summary>
/// What the unplaced jobs need at least, whatever their order. It depends on a label's jobs, line and last job, not on its times.
/// </summary>
/// <remarks>
/// Each job is charged the shortest setup from another unplaced job. The next job on a machine follows a known one instead, and
/// the least difference that this can make is the machine's <em>lead</em>, which may be negative.
/// </remarks>
internal sealed class UnscheduledJobs(int jobCount, int stages, int objectives)
{
    private readonly int[] jobs = new int[jobCount];
    private int count;

    public (long Placed, long Cursor) Key { get; private set; } = (-1, -1);

    public ReadOnlySpan<int> Jobs => jobs.AsSpan(0, count);

    /// <summary>Whether every job has a machine left.</summary>
    public bool IsFeasible { get; private set; }

    /// <summary>
    /// By <c>stage · jobs + job</c>: the shortest setup from an unplaced job and processing, on any open machine.
    /// </summary>
    public long[] Lengths { get; } = new long[stages * jobCount];

    /// <summary>
    /// By <c>stage · jobs + job</c>: the shortest setup on the label's line, from an unplaced job or the last one.
    /// </summary>
    public long[] Setups { get; } = new long[stages * jobCount];

    /// <summary>
    /// By <c>stage · jobs + i</c>: the lead, the i + 1 shortest lengths, and the shortest tail.
    /// </summary>
    public long[] Work { get; } = new long[stages * jobCount];

    /// <summary>For each stage, the sum of its open machines' leads.</summary>
    public long[] Leads { get; } = new long[stages];

    /// <summary>For each objective over operations, the least that it will add.</summary>
    public long[] Costs { get; } = new long[objectives];

    public long LastRelease { get; private set; }

    public void Fill(ReadOnlySpan<long> label, JobTables tables)
    {
        Key = (label[Label.Placed], label[Label.Cursor]);
        count = 0;
        LastRelease = 0;
        for (var job = 0; job < jobCount; job++)
        {
            if ((Key.Placed >> job & 1) == 0)
            {
                jobs[count++] = job;
                LastRelease = Math.Max(LastRelease, tables.Shop.Release(job));
            }
        }

        Array.Clear(Costs);
        IsFeasible = true;
        for (var stage = 0; stage < stages && IsFeasible; stage++)
        {
            FillStage(stage, Label.Line(label), Label.Last(label), tables);
        }
    }

    private void FillStage(int stage, int line, int last, JobTables tables)
    {
        var first = line + stage;
        var end = stages > 1 ? stage + 1 : tables.Shop.MachineCount;
        var lengths = Lengths.AsSpan(stage * jobCount, jobCount);
        Span<long> costs = stackalloc long[tables.Rates.Length * jobCount];
        lengths.Fill(long.MaxValue);
        costs.Fill(long.MaxValue);
        Leads[stage] = 0;
        for (var m = first; m < end; m++)
        {
            // One of several open machines may stay unused.
            var machine = tables.Machines[m];
            var lead = end - first > 1 ? 0 : long.MaxValue;
            foreach (var job in Jobs)
            {
                if (machine.CanRun(job))
                {
                    var least = tables.LeastSetup(m, job, Key.Placed);
                    var next = machine.Setup(m == first ? last : ScaledMachine.NoJob, job);
                    lead = Math.Min(lead, next - least);
                    lengths[job] = Math.Min(lengths[job], least + tables.Shortest[m][job]);
                    Setups[(stage * jobCount) + job] = Math.Min(least, next);
                    for (var r = 0; r < tables.Rates.Length; r++)
                    {
                        var cost = (tables.Rates[r].Setup[m] * least) + tables.Rates[r].Processing[m][job];
                        costs[(r * jobCount) + job] = Math.Min(costs[(r * jobCount) + job], cost);
                    }
                }
            }

            lead = lead == long.MaxValue ? 0 : lead;
            Leads[stage] += lead;
            foreach (var rate in tables.Rates)
            {
                Costs[rate.Objective] += rate.Setup[m] * lead;
            }
        }

        var work = Work.AsSpan(stage * jobCount, count);
        var tail = long.MaxValue;
        for (var i = 0; i < count; i++)
        {
            work[i] = lengths[jobs[i]];
            tail = Math.Min(tail, tables.Tails[stage][jobs[i]]);
            if (work[i] == long.MaxValue)
            {
                IsFeasible = false;
                return;
            }

            for (var r = 0; r < tables.Rates.Length; r++)
            {
                Costs[tables.Rates[r].Objective] += costs[(r * jobCount) + jobs[i]];
            }
        }

        work.Sort();
        for (var i = 0; i < count; i++)
        {
            work[i] += i == 0 ? Leads[stage] + tail : work[i - 1];
        }
    }
}
