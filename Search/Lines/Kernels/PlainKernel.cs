using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Lines;

/// <summary>
/// The plain scalar loop: it times every candidate from its first job, with the model's own terms. It serves the shops whose
/// breaks or tariff repeat too often to be tabulated, and the objectives that the lanes have no loop for.
/// </summary>
internal sealed class PlainKernel(Criteria criteria) : LineKernel(criteria)
{
    private readonly LineShop shop = criteria.Problem.LineShop;
    private readonly ScaledMachine[] machines = [.. criteria.Problem.Shop.Machines];
    private readonly (int Index, OperationObjective Function)[] operationFunctions = OfType<OperationObjective>(criteria);
    private readonly (int Index, CompletionObjective Function)[] completionFunctions = OfType<CompletionObjective>(criteria);
    private readonly long[] targets = new long[criteria.Count];
    private readonly long[] jobReady = new long[criteria.Problem.Shop.JobCount];
    private readonly int[] candidate = new int[criteria.Problem.Shop.JobCount];

    public override void Evaluate(int line, ReadOnlySpan<int> jobs, int[] levels, Span<long> values)
    {
        values.Clear();
        for (var k = 0; k < jobs.Length; k++)
        {
            jobReady[k] = shop.Release(jobs[k]);
        }

        for (var stage = 0; stage < shop.StageCount; stage++)
        {
            RunStage(line + stage, stage, jobs, levels, values);
        }

        foreach (var (c, function) in completionFunctions)
        {
            var isMaximum = Criteria.All[c].IsMaximum;
            var target = targets[c];
            var value = 0L;
            for (var k = 0; k < jobs.Length; k++)
            {
                var term = Math.Max(0, function.Term(jobs[k], jobReady[k]) - target);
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
            Evaluate(line, candidate.AsSpan(0, jobs.Length + segment.Length), levels, values);
            for (var c = 0; c < values.Length; c++)
            {
                Prices(c)[position - first] = values[c];
            }
        }
    }

    public override void SetTarget(int criterion, long target) => targets[criterion] = target;

    private static (int, T)[] OfType<T>(Criteria criteria)
        where T : ObjectiveFunction =>
        [.. criteria.All.Index().Where(c => c.Item.Function is T).Select(c => (c.Index, (T)c.Item.Function!))];

    private void RunStage(int m, int stage, ReadOnlySpan<int> jobs, int[] levels, Span<long> values)
    {
        var machine = machines[m];
        var previous = ScaledMachine.NoJob;
        var machineFree = 0L;
        var stages = shop.StageCount;
        for (var k = 0; k < jobs.Length; k++)
        {
            var job = jobs[k];
            var level = levels[(job * stages) + stage];
            var slot = machine.EarliestAfter(previous, job, level, machineFree, jobReady[k]);
            if (slot.IsBroken)
            {
                values[Criteria.Broken]++;
            }

            foreach (var (c, function) in operationFunctions)
            {
                values[c] += function.Term(slot.ToOperation(job, m, level, previous, machineFree));
            }

            previous = job;
            machineFree = slot.End;
            jobReady[k] = slot.End;
        }
    }
}
