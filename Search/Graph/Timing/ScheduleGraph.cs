using OrleansSched.Search.Core;
using OrleansSched.Search.Steering;

namespace OrleansSched.Search.Graph;

/// <summary>
/// A whole schedule of any shop as a disjunctive graph, with the value of every criterion. It may break hard rules, and then says
/// by how much. A move edits <see cref="Sequences"/>, is settled, and is then kept or undone.
/// </summary>
internal sealed class ScheduleGraph
{
    /// <summary>Sorting or copying a schedule costs about as much as timing each of its operations so many times.</summary>
    public const long WorkOfAPass = 4;

    private readonly ScaledShop shop;
    private readonly IncrementalObjectives objectives;
    private readonly int setupObjective;
    private readonly bool takesHolds;

    public ScheduleGraph(Criteria criteria)
    {
        var problem = criteria.Problem;
        Criteria = criteria;
        shop = problem.Shop;
        Tables = GraphTables.Of(problem);
        Sequences = new(Tables);
        List = new(Tables, Sequences);
        objectives = new(criteria);
        Timing = new(problem, Sequences, List, objectives);
        setupObjective = problem.Functions.ToList().FindIndex(function => function is SetupTimeObjective);
        takesHolds = problem.WaitingCanHelp;
    }

    public Criteria Criteria { get; }

    public GraphTables Tables { get; }

    public MachineSequences Sequences { get; }

    public ActivityList List { get; }

    public IncrementalTiming Timing { get; }

    /// <summary>
    /// Every criterion as of the last settling, but for the count of broken blocks, which <see cref="Violation"/> grades.
    /// </summary>
    public ReadOnlySpan<long> Totals => objectives.Totals;

    public ReadOnlySpan<long> Objectives => objectives.Objectives;

    /// <summary>The objectives before the edits.</summary>
    public ReadOnlySpan<long> KeptObjectives => objectives.Kept[..Criteria.ObjectiveCount];

    /// <summary>By how many ticks hard rules are missed. A forbidden changeover counts as a typical duration.</summary>
    public long Violation => Timing.Violation + (Sequences.Totals.Forbidden * (long)Tables.MeanDuration);

    /// <summary>The index of the objective that sums the setups; negative if there is none.</summary>
    public int SetupObjective => setupObjective;

    /// <summary>
    /// Takes over a schedule whose arcs form no cycle. Its starts become the list's order and, where they can help, holds.
    /// </summary>
    public void Load(Schedule schedule)
    {
        var candidates = ScheduleRules.Candidates(shop, schedule.Sequences, schedule.Steps);
        var begins = new long[Tables.Count];
        Clear();
        for (var m = 0; m < candidates.Length; m++)
        {
            var machine = Tables.Machines[m];
            var previous = ScaledMachine.NoJob;
            foreach (var (k, candidate) in candidates[m].Index())
            {
                var operation = machine.OperationOf(candidate);
                var level = schedule.Levels?[m][k] ?? 0;
                if (schedule.Starts is { } starts)
                {
                    var setup = machine.Setup(previous, candidate);
                    var duration = machine.Duration(candidate, level);
                    begins[operation] = machine.StartingFrom(candidate, setup, duration, starts[m][k]).Begin;
                }

                Append(operation, Tables.AssignmentOn(operation, m), level, takesHolds ? begins[operation] : 0);
                previous = candidate;
            }
        }

        List.Reset([.. Enumerable.Range(0, Tables.Count)]);
        List.Sort(begins, static (keys, operation) => keys[operation]);
        SettleAll();
        DropIdleHolds();
        if (schedule.Starts is null && !SortChronologically())
        {
            Undo();
        }

        Keep();
    }

    /// <summary>Orders and times the edits, once they are derived. If that returns false, they must be undone.</summary>
    /// <inheritdoc cref="ActivityList.Repair"/>
    public bool Settle(bool delays, int moved = -1, int target = 0) =>
        List.Repair(Sequences.Edited, delays, moved, target) && Time();

    /// <summary>
    /// A move that sorts the list by beginnings. It keeps later edits local, and lets an operation use a resource that is idle
    /// before an earlier-listed one needs it.
    /// </summary>
    public bool SortChronologically()
    {
        Timing.Work += WorkOfAPass * Tables.Count;
        return List.Sort(Timing.Times, static (times, operation) => times[operation].Begin) && Time();
    }

    public void UpdateLatestEnds() => Timing.LatestEnds.Update(List, Sequences.Nodes, Timing.Times);

    public void Keep()
    {
        List.Keep(Sequences.Edited);
        Sequences.Keep();
        Timing.Keep();
        objectives.Keep();
    }

    public void Undo()
    {
        List.Undo();
        Sequences.Undo();
        Timing.Undo();
        objectives.Undo();
    }

    /// <summary>Removes the holds that delay nothing, so that their operations follow their predecessors again.</summary>
    public void DropIdleHolds()
    {
        for (var operation = 0; takesHolds && operation < Tables.Count; operation++)
        {
            ref readonly var node = ref Sequences[operation];
            var byJob = node.CanPause ? 0 : Tables.Machines[node.Machine].BeginAllowedBy(Timing.JobReady(operation), node.Setup);
            if (node.Hold > 0 && node.Hold <= Math.Max(Timing.Times[node.Previous].End, byJob))
            {
                Sequences.SetHold(operation, 0);
            }
        }

        Sequences.Derive();
        Keep();
    }

    /// <inheritdoc cref="IncrementalObjectives.Target"/>
    public long Target(int objective) => objectives.Target(objective);

    public void SetTarget(int objective, long target) => objectives.SetTarget(objective, target, Timing.JobEnds);

    public Schedule ToSchedule()
    {
        var rows = new List<ScheduledOperation>[shop.MachineCount];
        var waits = false;
        for (var m = 0; m < rows.Length; m++)
        {
            rows[m] = [];
            for (var operation = Sequences[Sequences.HeadOf(m)].Next;
                Sequences.IsOperation(operation);
                operation = Sequences[operation].Next)
            {
                ref readonly var node = ref Sequences[operation];
                ref readonly var timed = ref Timing.Times[operation];
                waits |= node.Hold > 0;
                rows[m].Add(new(Tables.Arcs[operation].Job, m, node.Level, timed.Begin, timed.Begin, timed.Start, timed.End)
                {
                    Candidate = Tables.Assignments[node.Assignment].Candidate,
                });
            }
        }

        return SerialScheduler.ToSchedule(shop, rows, waits);
    }

    /// <summary>Whether the settled schedule keeps the rules, and the front has nothing as good.</summary>
    public bool IsNewTo(SearchContext context) => Violation == 0 && !context.Front.Covers(Objectives);

    public void OfferTo(SearchContext context)
    {
        if (IsNewTo(context))
        {
            Timing.Work += WorkOfAPass * Tables.Count;
            context.Offer(new Solution(Objectives.ToArray(), ToSchedule()));
        }
    }

    /// <summary>Spends the work done so far.</summary>
    public void Charge(EpochBudget budget)
    {
        const int OperationsPerEvaluation = 3;
        budget.Spend(1 + (Timing.Work / OperationsPerEvaluation));
        Timing.Work = 0;
    }

    /// <summary>The list with each operation's decisions is the whole state. The caller sets the targets again.</summary>
    public void Persist(StateSerializer serializer)
    {
        int[] order = [.. List.Order];
        serializer.Fixed(order.AsSpan());
        if (serializer.IsRestoring)
        {
            Clear();
        }

        foreach (var operation in order)
        {
            var node = Sequences[operation];
            serializer.Sync(ref node.Assignment);
            serializer.Sync(ref node.Level);
            serializer.Sync(ref node.Hold);
            if (serializer.IsRestoring)
            {
                Append(operation, node.Assignment, node.Level, node.Hold);
            }
        }

        if (serializer.IsRestoring)
        {
            List.Reset(order);
            SettleAll();
        }

        serializer.Fixed(Timing.LatestEnds.Ends.AsSpan());
        Timing.Work = serializer.Pass(Timing.Work);
    }

    private void Clear()
    {
        Sequences.Clear();
        Timing.Clear();
        objectives.Clear();
    }

    private void Append(int operation, int assignment, int level, long hold)
    {
        Sequences.Insert(operation, assignment, Sequences[Sequences.HeadOf(Tables.Assignments[assignment].Machine)].Previous);
        Sequences.SetLevel(operation, level);
        Sequences.SetHold(operation, hold);
    }

    private void SettleAll()
    {
        Sequences.Derive();
        Time(mayFail: false);
        Keep();
    }

    private bool Time(bool mayFail = true)
    {
        Timing.Work += (List.Last - List.First + 1) / 2;
        if (!Timing.Propagate(Sequences.Edited, mayFail))
        {
            return false;
        }

        if (setupObjective >= 0)
        {
            objectives.Add(setupObjective, Sequences.Totals.Setup - Sequences.Kept.Setup);
        }

        Timing.Work += (long)objectives.Finish(Timing.JobEnds);
        return true;
    }
}
