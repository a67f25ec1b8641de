namespace OrleansSched.Search.Solvers;

/// <summary>
/// Which of its candidates a machine runs, and in which order: a circuit through <see cref="ScaledMachine.NoJob"/>.
/// </summary>
internal sealed class MachineCircuit
{
    private const int NoJob = ScaledMachine.NoJob;

    private readonly int[] nodes;
    private readonly Dictionary<(int Previous, int Candidate), Linear> follows = [];

    /// <param name="model">The model to add it to.</param>
    /// <param name="machine">The machine's index.</param>
    /// <param name="isHere">A condition for each candidate that may run there.</param>
    /// <param name="mayFollow">Whether the second of two candidates may come directly after the first. By default it may.</param>
    public MachineCircuit(IntegerModel model, int machine, Dictionary<int, Linear> isHere, Func<int, int, bool>? mayFollow = null)
    {
        int[] candidates = [.. isHere.Keys.Order()];
        nodes = [NoJob, .. candidates];
        foreach (var previous in nodes)
        {
            foreach (var next in nodes.Where(next => next != previous))
            {
                if (previous == NoJob || next == NoJob || mayFollow?.Invoke(previous, next) != false)
                {
                    follows[(previous, next)] = model.Flag($"x_{machine + 1}_{previous + 1}_{next + 1}");
                }
            }
        }

        List<Arc> arcs = [.. follows.Select(arc => new Arc(arc.Key.Previous + 1, arc.Key.Candidate + 1, arc.Value))];
        int[] optional = [.. candidates.Where(candidate => isHere[candidate].Terms.Length > 0)];
        arcs.AddRange(optional.Select(candidate => new Arc(candidate + 1, candidate + 1, !isHere[candidate])));
        if (optional.Length == candidates.Length)
        {
            // Without the rows, the candidates could form a circuit of their own that leaves the start out.
            var isEmpty = model.Flag($"unused_{machine + 1}");
            arcs.Add(new Arc(0, 0, isEmpty));
            foreach (var candidate in candidates)
            {
                model.Require(isEmpty + isHere[candidate] <= 1);
            }
        }

        model.RequireTour($"rank_{machine + 1}", [.. arcs]);
    }

    public Linear IsFirst(int candidate) => follows[(NoJob, candidate)];

    /// <summary>What may come directly before a candidate, the machine's start included.</summary>
    public IEnumerable<(int Previous, Linear IsTaken)> Into(int candidate) => nodes
        .Where(previous => follows.ContainsKey((previous, candidate)))
        .Select(previous => (previous, follows[(previous, candidate)]));

    /// <summary>The setup before a candidate on a machine that runs this order; 0 if it runs on another.</summary>
    public Linear Setup(ScaledMachine machine, int candidate) =>
        machine.HasSetups ? Linear.Sum(Into(candidate).Select(arc => machine.Setup(arc.Previous, candidate) * arc.IsTaken)) : 0;

    public int[] Read(long[] values)
    {
        var next = follows.Where(arc => arc.Value.ValueIn(values) == 1)
            .ToDictionary(arc => arc.Key.Previous, arc => arc.Key.Candidate);
        var sequence = new List<int>();
        var last = NoJob;
        while (next.Remove(last, out var candidate) && candidate != NoJob)
        {
            sequence.Add(candidate);
            last = candidate;
        }

        return [.. sequence];
    }

    public IEnumerable<(Linear Variable, long Value)> Hint(int[] sequence)
    {
        var taken = sequence.Prepend(NoJob).Zip(sequence.Append(NoJob)).ToHashSet();
        return follows.Select(arc => (arc.Value, taken.Contains(arc.Key) ? 1L : 0));
    }
}
