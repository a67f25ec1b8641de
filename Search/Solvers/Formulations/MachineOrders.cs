namespace OrleansSched.Search.Solvers;

/// <summary>
/// The general model's choice of machines, and the order on each. A machine has a circuit where it matters which operation comes
/// directly before which. On the others, blocks only do not overlap, and their times give the order.
/// </summary>
internal sealed class MachineOrders
{
    private readonly IntegerModel model;
    private readonly ScaledShop shop;

    /// <summary>By machine, then candidate: whether it runs there.</summary>
    private readonly Dictionary<int, Linear>[] isHere;

    /// <summary>By machine. Those of a flow shop share one.</summary>
    private readonly MachineCircuit?[] circuits;

    /// <param name="model">The model.</param>
    /// <param name="shop">The shop.</param>
    /// <param name="needsCircuit">Whether a machine needs one for a reason that is not in its own tables.</param>
    public MachineOrders(IntegerModel model, ScaledShop shop, Func<int, bool> needsCircuit)
    {
        this.model = model;
        this.shop = shop;
        isHere = [.. shop.Machines.Select(_ => new Dictionary<int, Linear>())];
        for (var operation = 0; operation < shop.Operations.Count; operation++)
        {
            var options = shop.Operations.Options(operation);
            foreach (var (option, flag) in options.Zip(model.Choice($"on_{NameOf(operation)}", options.Count, 1)))
            {
                isHere[option.Machine][option.Candidate] = flag;
            }
        }

        circuits = shop.IsPermutation
            ? [.. Enumerable.Repeat(Circuit(0, shop.Machines), shop.MachineCount)]
            : [.. shop.Machines.Select((machine, m) => needsCircuit(m) || DependsOnOrder(m) ? Circuit(m, [machine]) : null)];
    }

    /// <summary>The numbers of an operation's job and step, for the names of variables.</summary>
    public string NameOf(int operation) => $"{shop.Operations.JobOf(operation) + 1}_{shop.Operations.StepOf(operation) + 1}";

    public Linear IsHere(MachineOption option) => isHere[option.Machine][option.Candidate];

    public Linear? IsFirst(MachineOption option) => circuits[option.Machine]?.IsFirst(option.Candidate);

    /// <summary>The setup of an operation on a machine; 0 if it runs on another.</summary>
    public Linear Setup(MachineOption option)
    {
        var machine = shop.Machines[option.Machine];
        return HasFixedSetup(machine, option.Candidate)
            ? machine.LeastSetup(option.Candidate) * IsHere(option)
            : circuits[option.Machine]!.Setup(machine, option.Candidate);
    }

    /// <summary>Keeps each machine's blocks apart, and in the order of its circuit.</summary>
    public void Sequence(OperationVariables[] operations)
    {
        foreach (var (previous, next, isTaken) in Arcs())
        {
            var end = previous is { } before ? operations[before].End : 0;
            model.Require(operations[next].Begin >= end, isTaken);
            if (operations[next].MachineFree is { } free)
            {
                model.Require(free.Is(end), isTaken);
            }
        }

        foreach (var (m, machine) in shop.Machines.Index())
        {
            model.NoteDisjoint([.. isHere[m].Select(each => Block(machine, each.Key, each.Value))]);
        }

        if (shop.Has(ShopFeatures.Routes | ShopFeatures.Precedence))
        {
            ForbidCycles();
        }

        Interval Block(ScaledMachine machine, int candidate, Linear isPresent)
        {
            var operation = operations[machine.OperationOf(candidate)];
            var length = machine.ShortestBlock(candidate);
            return length == machine.LongestBlock(candidate)
                ? new(operation.Begin, length, operation.Begin + length, isPresent)
                : new(operation.Begin, operation.Length, operation.End, isPresent);
        }
    }

    /// <summary>The candidates that a machine runs in a solution, in order.</summary>
    public int[] Read(int machine, OperationVariables[] operations, long[] values)
    {
        return circuits[machine]?.Read(values)
            ?? [.. isHere[machine].Where(each => each.Value.ValueIn(values) == 1).Select(each => each.Key).OrderBy(Times)];

        (long Begin, long End) Times(int candidate)
        {
            var operation = operations[shop.Machines[machine].OperationOf(candidate)];
            return (operation.Begin.ValueIn(values), operation.End.ValueIn(values));
        }
    }

    /// <summary>The arcs of the circuits, given each machine's candidates in order.</summary>
    public IEnumerable<(Linear Variable, long Value)> Hint(int[][] sequences) =>
        circuits.Take(shop.IsPermutation ? 1 : circuits.Length).SelectMany((circuit, m) => circuit?.Hint(sequences[m]) ?? []);

    private static bool HasFixedSetup(ScaledMachine machine, int candidate) =>
        machine.LeastSetup(candidate) == machine.GreatestSetup(candidate);

    private static bool IsInstant(ScaledMachine machine, int candidate) => machine.Duration(candidate, machine.FastestLevel) == 0;

    /// <summary>Times do not tell the order of two operations that take none.</summary>
    private bool DependsOnOrder(int m)
    {
        var machine = shop.Machines[m];
        return machine.HasForbiddenChangeovers
            || !isHere[m].Keys.All(candidate => HasFixedSetup(machine, candidate))
            || isHere[m].Keys.Count(candidate => IsInstant(machine, candidate)) > 1;
    }

    private MachineCircuit Circuit(int m, IReadOnlyList<ScaledMachine> machines)
    {
        return new(model, m, isHere[m], (previous, next) =>
            !IsAgainstRoute(machines[0].OperationOf(previous), machines[0].OperationOf(next))
            && !machines.Any(machine => machine.IsForbidden(previous, next)));

        bool IsAgainstRoute(int previous, int next) =>
            next < previous && shop.Operations.JobOf(previous) == shop.Operations.JobOf(next);
    }

    /// <summary>The circuits' arcs into operations. One from a machine's start has no previous operation.</summary>
    private IEnumerable<(int? Previous, int Next, Linear IsTaken)> Arcs() =>
        from m in Enumerable.Range(0, shop.MachineCount)
        let machine = shop.Machines[m]
        from candidate in isHere[m].Keys
        from arc in circuits[m]?.Into(candidate) ?? []
        let previous = arc.Previous == ScaledMachine.NoJob ? (int?)null : machine.OperationOf(arc.Previous)
        select (previous, machine.OperationOf(candidate), arc.IsTaken);

    /// <summary>
    /// Along every arc of the disjunctive graph, start ≥ the previous end. So only operations without processing time can form a
    /// cycle, and ranks that rise along the arcs between those rule it out.
    /// </summary>
    private void ForbidCycles()
    {
        var table = shop.Operations;
        int[] instant = [.. Enumerable.Range(0, table.Count).Where(operation =>
            table.Options(operation).Any(option => IsInstant(shop.Machines[option.Machine], option.Candidate)))];
        if (instant.Length < 2)
        {
            return;
        }

        var ranks = instant.ToDictionary(each => each, each => model.Number($"turn_{NameOf(each)}", instant.Length - 1));
        var conjunctive = instant.SelectMany(next =>
            table.Predecessors(next).ToArray().Select(previous => ((int?)previous, next, (Linear)1)));
        foreach (var (previous, next, isTaken) in Arcs().Concat(conjunctive))
        {
            if (previous is { } before && ranks.TryGetValue(before, out var lower) && ranks.TryGetValue(next, out var higher))
            {
                model.Require(higher >= lower + 1, isTaken);
            }
        }
    }
}
