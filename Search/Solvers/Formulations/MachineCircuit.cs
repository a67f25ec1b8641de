namespace OrleansSched.Search.Solvers;

/// <summary>Which jobs run on one line, and in which order, as a tour from and to <see cref="ScaledMachine.NoJob"/>.</summary>
internal sealed class MachineCircuit
{
    private const int NoJob = ScaledMachine.NoJob;

    private readonly Dictionary<(int Previous, int Job), Linear> follows = [];

    /// <summary>Adds the tour. <paramref name="isHere"/> holds a condition for each job that may run on the line.</summary>
    public MachineCircuit(IntegerModel model, int line, IReadOnlyDictionary<int, Linear> isHere)
    {
        IsHere = isHere;
        Jobs = [.. isHere.Keys.Order()];
        int[] nodes = [NoJob, .. Jobs];
        foreach (var previous in nodes)
        {
            foreach (var job in nodes.Where(job => job != previous))
            {
                follows[(previous, job)] = model.Flag($"x_{line + 1}_{previous + 1}_{job + 1}");
            }
        }

        List<Arc> arcs = [.. Steps.Select(step => new Arc(step.Previous + 1, step.Job + 1, step.IsTaken))];
        int[] optional = [.. Jobs.Where(job => isHere[job].Terms.Length > 0)];
        arcs.AddRange(optional.Select(job => new Arc(job + 1, job + 1, !isHere[job])));
        if (optional.Length == Jobs.Length)
        {
            // Without the rows, the jobs could form a tour of their own that leaves the start out.
            var isEmpty = model.Flag($"unused_{line + 1}");
            arcs.Add(new Arc(0, 0, isEmpty));
            foreach (var job in Jobs)
            {
                model.Require(isEmpty + isHere[job] <= 1);
            }
        }

        model.RequireTour($"rank_{line + 1}", [.. arcs]);
    }

    /// <summary>The jobs that may run here.</summary>
    public int[] Jobs { get; }

    public IReadOnlyDictionary<int, Linear> IsHere { get; }

    private IEnumerable<(int Previous, int Job, Linear IsTaken)> Steps =>
        follows.Select(step => (step.Key.Previous, step.Key.Job, step.Value));

    public Linear IsFirst(int job) => follows[(NoJob, job)];

    /// <summary>What may come directly before a job, the start of the line included.</summary>
    public IEnumerable<(int Previous, Linear IsTaken)> Into(int job) =>
        Jobs.Prepend(NoJob).Where(previous => previous != job).Select(previous => (previous, follows[(previous, job)]));

    /// <summary>The setup before a job on a machine of this line; 0 if it runs on another.</summary>
    public Linear Setup(ScaledMachine machine, int job) =>
        machine.HasSetups ? Linear.Sum(Into(job).Select(step => machine.Setup(step.Previous, job) * step.IsTaken)) : 0;

    public int[] Read(long[] values)
    {
        var next = Steps.Where(step => step.IsTaken.ValueIn(values) == 1).ToDictionary(step => step.Previous, step => step.Job);
        var sequence = new List<int>();
        for (var job = NoJob; next.Remove(job, out job) && job != NoJob;)
        {
            sequence.Add(job);
        }

        return [.. sequence];
    }

    public IEnumerable<(Linear Variable, long Value)> Hint(int[] sequence)
    {
        var taken = sequence.Prepend(NoJob).Zip(sequence.Append(NoJob)).ToHashSet();
        return Steps.Select(step => (step.IsTaken, taken.Contains((step.Previous, step.Job)) ? 1L : 0));
    }
}
