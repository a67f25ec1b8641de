using OrleansSched.Search.Core;

namespace OrleansSched.Search.Graph;

/// <summary>The conjunctive arcs at one operation.</summary>
/// <param name="Gap">From its predecessor's end to its job's arrival: that one's lag, or the release for a first step.</param>
/// <param name="Predecessor">The step before it; for a first step, a node that ends at time 0.</param>
/// <param name="Job">Its job.</param>
/// <param name="IsLast">Whether it completes its job.</param>
/// <param name="FollowsJobs">Whether it is the first step of a job that comes after others.</param>
internal readonly record struct RouteArc(long Gap, int Predecessor, int Job, bool IsLast, bool FollowsJobs);

/// <summary>An operation on one of its machines.</summary>
/// <param name="Machine">The machine.</param>
/// <param name="Candidate">The operation's index in that machine's tables.</param>
/// <param name="Family">Its row in the setup tables.</param>
/// <param name="DemandSet">An index of <see cref="GraphTables.DemandSets"/>; 0 if it needs nothing.</param>
internal readonly record struct Assignment(int Machine, int Candidate, int Family, int DemandSet);

/// <summary>
/// Any shop in the flat arrays that the graph engine reads. Nodes from <see cref="Count"/> on stand for the machines.
/// </summary>
internal sealed class GraphTables
{
    /// <summary>
    /// The features that the graph engine keeps: it asks the plain timing rule about whatever it has no short cut for.
    /// </summary>
    public const ShopFeatures Supported = LineShop.Supported | ShopFeatures.Routes | ShopFeatures.Precedence
        | ShopFeatures.Deadlines
        | ShopFeatures.OwnSetups | ShopFeatures.ForbiddenChangeovers | ShopFeatures.Resources | ShopFeatures.ResourceCalendars;

    private GraphTables(ScaledShop shop)
    {
        Shop = shop;
        Operations = shop.Operations;
        Count = Operations.Count;
        Machines = [.. shop.Machines];
        var all = Enumerable.Range(0, Count);
        Arcs = [.. all.Select(ArcOf)];
        FirstAssignment = new int[Count + 1];
        ShortestDuration = new long[Count];
        var demandSets = new Dictionary<Demand[], int> { [[]] = 0 };
        var assignments = new List<Assignment>();
        foreach (var operation in all)
        {
            ShortestDuration[operation] = long.MaxValue;
            foreach (var (m, candidate) in Operations.Options(operation))
            {
                var machine = Machines[m];
                var demands = machine.Demands(candidate) is { Length: > 0 } some ? some : [];
                demandSets.TryAdd(demands, demandSets.Count);
                assignments.Add(new(m, candidate, machine.SetupRow(candidate), demandSets[demands]));
                var fastest = machine.Duration(candidate, machine.FastestLevel);
                ShortestDuration[operation] = Math.Min(ShortestDuration[operation], fastest);
            }

            FirstAssignment[operation + 1] = assignments.Count;
        }

        Assignments = [.. assignments];
        DemandSets = [.. demandSets.OrderBy(set => set.Value).Select(set => set.Key)];
        SettledUntil = all
            .Where(each => AssignmentsOf(each).Length > 1 || !Operations.Predecessors(each).ToArray().All(HasBegun))
            .Select(FrozenStart).DefaultIfEmpty(long.MaxValue).Min();
        IsFrozen = [.. all.Select(operation => FrozenStart(operation) < SettledUntil && ShortestDuration[operation] > 0)];
        Movable = [.. all.Where(operation => !IsFrozen[operation]).DefaultIfEmpty()];
        MeanDuration = Math.Max(1, ShortestDuration.Average());
        MeanSetupSpread = assignments.Average(each =>
            (double)Machines[each.Machine].GreatestSetup(each.Candidate) - Machines[each.Machine].LeastSetup(each.Candidate));
    }

    public ScaledShop Shop { get; }

    public OperationTable Operations { get; }

    /// <summary>The number of operations.</summary>
    public int Count { get; }

    public ScaledMachine[] Machines { get; }

    public RouteArc[] Arcs { get; }

    /// <summary>Operation by operation.</summary>
    public Assignment[] Assignments { get; }

    /// <summary>Where each operation's assignments begin, and then their number.</summary>
    public int[] FirstAssignment { get; }

    public Demand[][] DemandSets { get; }

    /// <summary>By operation, on its quickest machine at full speed.</summary>
    public long[] ShortestDuration { get; }

    /// <summary>
    /// The first start of frozen work that still depends on a choice: of its machine, or of a time for an earlier step.
    /// </summary>
    public long SettledUntil { get; }

    /// <summary>By operation: whether it has begun and is settled, so that nothing can come before it on its machine.</summary>
    public bool[] IsFrozen { get; }

    /// <summary>The operations that are worth drawing a move for; at least one.</summary>
    public int[] Movable { get; }

    /// <summary>The mean of the shortest durations, and at least a tick.</summary>
    public double MeanDuration { get; }

    /// <summary>By how much an operation's longest setup exceeds its shortest, on average: what a good order can save.</summary>
    public double MeanSetupSpread { get; }

    public bool HasMachineChoice => Assignments.Length > Count;

    public static GraphTables Of(Problem problem) => Shared<GraphTables>.Of(problem, key => new(key.Shop));

    public ReadOnlySpan<Assignment> AssignmentsOf(int operation) =>
        Assignments.AsSpan(FirstAssignment[operation]..FirstAssignment[operation + 1]);

    /// <summary>The index of an operation's assignment to a machine; negative if it may not run there.</summary>
    public int AssignmentOn(int operation, int machine)
    {
        for (var a = FirstAssignment[operation]; a < FirstAssignment[operation + 1]; a++)
        {
            if (Assignments[a].Machine == machine)
            {
                return a;
            }
        }

        return -1;
    }

    private RouteArc ArcOf(int operation)
    {
        var job = Operations.JobOf(operation);
        var isLast = operation == Operations.Last(job);
        return operation == Operations.First(job)
            ? new(Shop.Release(job), Count, job, isLast, FollowsJobs: Operations.Predecessors(operation).Length > 0)
            : new(Shop.Lag(operation - 1), operation - 1, job, isLast, FollowsJobs: false);
    }

    /// <summary>The pinned start of an operation that has begun; for any other, <see cref="long.MaxValue"/>.</summary>
    public long FrozenStart(int operation) => Operations.Options(operation)
        .Where(option => Machines[option.Machine].IsFrozen(option.Candidate))
        .Select(option => Machines[option.Machine].PinnedStart(option.Candidate))
        .DefaultIfEmpty(long.MaxValue).Min();

    private bool HasBegun(int operation) => FrozenStart(operation) < long.MaxValue;
}
