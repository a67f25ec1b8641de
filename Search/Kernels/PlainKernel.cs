namespace OrleansSched.Search.Kernels;

/// <summary>
/// The plain scalar loop: it times every candidate from its first job, with the model's own terms. It serves the shops whose
/// breaks or tariff repeat too often to be tabulated, and is the yardstick of the lanes.
/// </summary>
internal sealed class PlainKernel(Criteria criteria) : LineKernel(criteria)
{
    private readonly ScaledShop shop = criteria.Problem.Shop;
    private readonly ScaledMachine[] machines = [.. criteria.Problem.Shop.Machines];
    private readonly (int Index, BlockMeasure Measure)[] blockMeasures = OfType<BlockMeasure>(criteria);
    private readonly (int Index, JobMeasure Measure)[] jobMeasures = OfType<JobMeasure>(criteria);
    private readonly long[] targets = new long[criteria.Count];
    private readonly long[] there = new long[criteria.Problem.Shop.JobCount];
    private readonly int[] candidate = new int[criteria.Problem.Shop.JobCount];

    public override void Measure(int line, ReadOnlySpan<int> jobs, int[] levels, Span<long> values)
    {
        values.Clear();
        for (var k = 0; k < jobs.Length; k++)
        {
            there[k] = shop.Release(jobs[k]);
        }

        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            RunStage(line + stage, stage, jobs, levels, values);
        }

        foreach (var (c, measure) in jobMeasures)
        {
            var (isMaximum, target, value) = (Criteria.All[c].IsMaximum, targets[c], 0L);
            for (var k = 0; k < jobs.Length; k++)
            {
                var term = Math.Max(0, measure.Term(jobs[k], there[k]) - target);
                value = isMaximum ? Math.Max(value, term) : value + term;
            }

            values[c] = value;
        }
    }

    public override void PriceInsertions(
        int line, ReadOnlySpan<int> jobs, ReadOnlySpan<int> segment, int[] levels, int first, int count)
    {
        Span<long> values = stackalloc long[Criteria.Count];
        for (var position = first; position < first + count; position++)
        {
            jobs[..position].CopyTo(candidate);
            segment.CopyTo(candidate.AsSpan(position));
            jobs[position..].CopyTo(candidate.AsSpan(position + segment.Length));
            Measure(line, candidate.AsSpan(0, jobs.Length + segment.Length), levels, values);
            for (var c = 0; c < values.Length; c++)
            {
                Prices(c)[position - first] = values[c];
            }
        }
    }

    public override void SetTarget(int criterion, long target) => targets[criterion] = target;

    private static (int, T)[] OfType<T>(Criteria criteria)
        where T : Measure => [.. criteria.All.Index().Where(c => c.Item.Measure is T).Select(c => (c.Index, (T)c.Item.Measure!))];

    private void RunStage(int m, int stage, ReadOnlySpan<int> jobs, int[] levels, Span<long> values)
    {
        var machine = machines[m];
        var (previous, free, stages) = (ScaledMachine.NoJob, 0L, shop.StageCount);
        for (var k = 0; k < jobs.Length; k++)
        {
            var (job, level) = (jobs[k], levels[(jobs[k] * stages) + stage]);
            var slot = machine.Earliest(job, machine.Setup(previous, job), machine.Duration(job, level), free, there[k]);
            if (slot.IsBroken)
            {
                values[Criteria.Broken]++;
            }

            foreach (var (c, measure) in blockMeasures)
            {
                values[c] += measure.Term(slot.ToBlock(job, m, level, k == 0 ? slot.Begin : free));
            }

            (previous, free, there[k]) = (job, slot.End, slot.End);
        }
    }
}
