namespace OrleansSched.Model;

/// <summary>A machine that may run an operation.</summary>
/// <param name="Machine">The machine's index.</param>
/// <param name="Candidate">The operation's index in that machine's tables.</param>
internal readonly record struct MachineOption(int Machine, int Candidate);

/// <summary>
/// The operations of any shop, numbered job by job and step by step, with the conjunctive arcs between them and the machines that
/// may run each. A machine numbers its own <em>candidates</em>, so that its tables grow with those alone. Outside the shop
/// <c>job</c>, a candidate's number is its job's.
/// </summary>
internal sealed class OperationTable
{
    private readonly Instance instance;
    private readonly int[] firstOfJob;
    private readonly int[] jobOf;

    /// <summary>0, 1, 2, …: the arc within a route is a slice of this.</summary>
    private readonly int[] numbers;

    /// <summary>By job: the operations that its first follows, and those that follow its last.</summary>
    private readonly int[][] before, after;
    private readonly int[] firstOption;
    private readonly MachineOption[] options;
    private readonly int[][] candidates;

    public OperationTable(Instance instance)
    {
        this.instance = instance;
        firstOfJob = new int[instance.Jobs.Count + 1];
        for (var job = 0; job < instance.Jobs.Count; job++)
        {
            firstOfJob[job + 1] = firstOfJob[job] + OperationSpec.StepCount(instance, job);
        }

        numbers = [.. Enumerable.Range(0, firstOfJob[^1])];
        jobOf = new int[Count];
        for (var job = 0; job < instance.Jobs.Count; job++)
        {
            jobOf.AsSpan(firstOfJob[job]..firstOfJob[job + 1]).Fill(job);
        }

        var predecessors = PrecedenceRules.Predecessors(instance);
        var successors = PrecedenceRules.Successors(predecessors);
        JobsInOrder = PrecedenceRules.TopologicalOrder(instance, predecessors);
        before = Array.ConvertAll(predecessors, others => Array.ConvertAll(others, Last));
        after = [.. predecessors.Select((_, job) => successors[job].Select(First).ToArray())];
        candidates = instance.Shop == ShopKind.Job ? ListCandidates() : [.. instance.Machines.Select((_, m) => OneOfEachJob(m))];
        firstOption = new int[Count + 1];
        options = ListOptions();
    }

    public int Count => numbers.Length;

    /// <summary>The jobs, each after all that it comes after.</summary>
    public int[] JobsInOrder { get; }

    public int First(int job) => firstOfJob[job];

    public int Last(int job) => firstOfJob[job + 1] - 1;

    public IEnumerable<int> OfJob(int job) => Enumerable.Range(First(job), firstOfJob[job + 1] - First(job));

    public int JobOf(int operation) => jobOf[operation];

    public int StepOf(int operation) => operation - firstOfJob[jobOf[operation]];

    public OperationSpec Spec(int operation) => new(instance, JobOf(operation), StepOf(operation));

    /// <summary>The step before it; for a job's first, the last of each job that it comes after.</summary>
    public ReadOnlySpan<int> Predecessors(int operation) =>
        operation == First(JobOf(operation)) ? before[JobOf(operation)] : numbers.AsSpan(operation - 1, 1);

    public ReadOnlySpan<int> Successors(int operation) =>
        operation == Last(JobOf(operation)) ? after[JobOf(operation)] : numbers.AsSpan(operation + 1, 1);

    /// <summary>The machines that may run it, in their order. A pin to a machine leaves only that one.</summary>
    public ArraySegment<MachineOption> Options(int operation) =>
        new(options, firstOption[operation], firstOption[operation + 1] - firstOption[operation]);

    /// <summary>The operation that each of a machine's candidates is. Do not change it.</summary>
    public int[] CandidatesOf(int machine) => candidates[machine];

    /// <summary>An operation's number among a machine's candidates; negative if it may not run there.</summary>
    public int CandidateOn(int operation, int machine)
    {
        foreach (var option in Options(operation).AsSpan())
        {
            if (option.Machine == machine)
            {
                return option.Candidate;
            }
        }

        return -1;
    }

    private int[] OneOfEachJob(int machine) =>
        instance.Shop == ShopKind.Flow ? Array.ConvertAll(firstOfJob[..^1], first => first + machine) : numbers;

    private int[][] ListCandidates()
    {
        var lists = instance.Machines.ToDictionary(machine => machine.Id, _ => new List<int>());
        foreach (var operation in numbers)
        {
            foreach (var id in Spec(operation).Step!.Processing.Keys)
            {
                lists[id].Add(operation);
            }
        }

        return [.. instance.Machines.Select(machine => lists[machine.Id].ToArray())];
    }

    /// <summary>A counting sort of the machines' candidates by operation.</summary>
    private MachineOption[] ListOptions()
    {
        bool[][] mayRun = [.. candidates.Select((all, m) => Array.ConvertAll(all, operation => Spec(operation).MayRunOn(m)))];
        for (var m = 0; m < candidates.Length; m++)
        {
            for (var c = 0; c < candidates[m].Length; c++)
            {
                firstOption[candidates[m][c] + 1] += mayRun[m][c] ? 1 : 0;
            }
        }

        for (var operation = 0; operation < Count; operation++)
        {
            firstOption[operation + 1] += firstOption[operation];
        }

        var listed = new MachineOption[firstOption[^1]];
        var next = firstOption[..^1];
        for (var m = 0; m < candidates.Length; m++)
        {
            for (var c = 0; c < candidates[m].Length; c++)
            {
                if (mayRun[m][c])
                {
                    listed[next[candidates[m][c]]++] = new(m, c);
                }
            }
        }

        return listed;
    }
}
