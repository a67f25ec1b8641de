namespace OrleansSched.Search.Bounds;

/// <summary>Finds the pools of a graph shop that may be its bottleneck.</summary>
internal static class CapacityPools
{
    /// <summary>
    /// A flexible shop can have as many sets of machines as operations, and each one tried is a pass over them all.
    /// </summary>
    private const int MostGroupsTried = 32;

    /// <summary>Groups may overlap, so that each sorts nearly all operations.</summary>
    private const int MostGroupsKept = 8;

    /// <summary>A prime above the number of machines, so that sets of them seldom collide.</summary>
    private const int HashFactor = 1_000_003;

    private static readonly EqualityComparer<ArraySegment<MachineOption>> SameMachines =
        EqualityComparer<ArraySegment<MachineOption>>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b, EqualityComparer<MachineOption>.Create((x, y) => x.Machine == y.Machine)),
            options => options.Aggregate(0, (hash, option) => unchecked((hash * HashFactor) + option.Machine)));

    /// <param name="shop">The shop.</param>
    /// <param name="changeovers">By machine: see <see cref="CapacityPool.Changeovers"/>.</param>
    public static List<CapacityPool> Of(ScaledShop shop, long[] changeovers)
    {
        var sets = LoadsByMachineSet(shop);
        var machines = sets.Where(set => set.Machines.Length == 1)
            .Select(set => Pool(shop, set.Machines, set.Loads) with { Changeovers = changeovers[set.Machines[0]] });
        var groups = sets.Where(set => set.Machines.Length > 1)
            .OrderByDescending(set => set.Work / set.Machines.Length).Take(MostGroupsTried).Select(set => set.Machines)
            .Append([.. Enumerable.Range(0, shop.MachineCount)])
            .Select(group => (Machines: group, Sets: Within(shop, group, sets)))
            .OrderByDescending(group => group.Sets.Sum(set => set.Work) / group.Machines.Length).Take(MostGroupsKept)
            .Select(group => Pool(shop, group.Machines, [.. group.Sets.SelectMany(set => set.Loads)]));
        return [.. machines.Concat(groups).Concat(Resources(shop)).Where(pool => Availability.CanCount(shop, pool.Capacity))];
    }

    private static CapacityPool Pool(ScaledShop shop, int[] machines, List<PoolLoad> loads) =>
        new(machines.Length, Array.ConvertAll(machines, m => shop.Machines[m].Calendar), loads);

    private static List<MachineSet> LoadsByMachineSet(ScaledShop shop) =>
    [
        .. Enumerable.Range(0, shop.Operations.Count)
            .Select(operation => new PoolLoad(operation, ShortestBlock(shop, operation)))
            .Where(load => load.Work > 0)
            .GroupBy(load => shop.Operations.Options(load.Operation), SameMachines)
            .Select(set => new MachineSet([.. set.Key.Select(option => option.Machine)], [.. set])),
    ];

    private static long ShortestBlock(ScaledShop shop, int operation)
    {
        var shortest = long.MaxValue;
        foreach (var (m, candidate) in shop.Operations.Options(operation).AsSpan())
        {
            shortest = Math.Min(shortest, shop.Machines[m].ShortestBlock(candidate));
        }

        return shortest;
    }

    private static List<MachineSet> Within(ScaledShop shop, int[] group, List<MachineSet> sets)
    {
        var isMember = new bool[shop.MachineCount];
        Array.ForEach(group, m => isMember[m] = true);
        Predicate<int> isInGroup = m => isMember[m];
        return sets.FindAll(set => Array.TrueForAll(set.Machines, isInGroup));
    }

    /// <summary>An operation loads a resource with the least that it holds on any of its machines.</summary>
    private static IEnumerable<CapacityPool> Resources(ScaledShop shop)
    {
        List<PoolLoad>[] loads = [.. shop.Resources.Units.Select(_ => new List<PoolLoad>())];
        var isWide = new bool[loads.Length];
        for (var operation = 0; loads.Length > 0 && operation < shop.Operations.Count; operation++)
        {
            var options = shop.Operations.Options(operation);
            foreach (var (resource, _, _) in shop.Machines[options[0].Machine].Demands(options[0].Candidate))
            {
                var least = Int128.MaxValue;
                foreach (var (m, candidate) in options.AsSpan())
                {
                    var machine = shop.Machines[m];
                    var held = Array.Find(machine.Demands(candidate), demand => demand.Resource == resource);
                    var forBlock = (Int128)held.BlockUnits * machine.ShortestBlock(candidate);
                    least = Int128.Min(least, forBlock + ((Int128)held.SetupUnits * machine.LeastSetup(candidate)));
                    isWide[resource] |= held.BlockUnits + held.SetupUnits > 1;
                }

                if (least > 0)
                {
                    loads[resource].Add(new(operation, long.CreateSaturating(least)));
                }
            }
        }

        return loads.Select((all, r) =>
            new CapacityPool(shop.Resources.Units[r], [shop.Resources.Calendars[r]], all) { IsUnitWide = !isWide[r] });
    }

    /// <summary>The operations that may run on exactly these machines.</summary>
    private sealed record MachineSet(int[] Machines, List<PoolLoad> Loads)
    {
        public double Work { get; } = Loads.Sum(load => (double)load.Work);
    }
}
