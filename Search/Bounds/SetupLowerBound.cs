namespace OrleansSched.Search.Bounds;

/// <summary>The least that one machine's setups take. Only one job can have the initial setup, so that is kept apart.</summary>
internal sealed class SetupLowerBound
{
    private const long None = long.MaxValue;

    private readonly LineShop shop;
    private readonly ScaledMachine machine;

    /// <summary>One job for each setup row that may run here, and how many share that row.</summary>
    private readonly int[] samples, sizes;

    /// <summary>For each sample, the shortest setup from another row.</summary>
    private readonly long[] entries;

    public SetupLowerBound(LineShop shop, int index)
    {
        this.shop = shop;
        machine = shop.Machines[index];
        Following = new long[shop.JobCount];
        var jobs = Enumerable.Range(0, machine.HasSetups ? shop.JobCount : 0).Where(machine.CanRun);
        var rows = jobs.GroupBy(shop.SetupRow).ToList();
        samples = [.. rows.Select(row => row.First())];
        sizes = [.. rows.Select(row => row.Count())];
        entries = shop.Machines[index].Table is null || samples.Length < 2 ? new long[samples.Length] : Entries();
        foreach (var (i, row) in rows.Index())
        {
            var within = sizes[i] > 1 ? machine.Setup(samples[i], samples[i]) : None;
            var least = samples.Length == 1 && within != None ? within : Math.Min(within, entries[i]);
            foreach (var job in row)
            {
                Following[job] = least;
            }
        }

        Total = shop.LineCount == 1 && samples.Length > 0 ? LeastTotal(shop.Machines[index].Table is not null) : 0;
    }

    /// <summary>For each job, the shortest setup after another.</summary>
    public long[] Following { get; }

    /// <summary>The least sum of setups if every job runs here; 0 in a parallel shop.</summary>
    public long Total { get; }

    /// <summary>What the first job's setup adds at least, beyond <see cref="Following"/>. It may be negative.</summary>
    public long FirstExtra =>
        samples.Select(job => machine.Setup(ScaledMachine.NoJob, job) - Following[job]).DefaultIfEmpty().Min();

    private long[] Entries()
    {
        var least = new long[samples.Length];
        Array.Fill(least, None);
        foreach (var from in samples)
        {
            for (var to = 0; to < least.Length; to++)
            {
                least[to] = samples[to] == from ? least[to] : Math.Min(least[to], machine.Setup(from, samples[to]));
            }
        }

        return least;
    }

    /// <summary>
    /// Every row is entered once, one of them by its initial setup, and its other jobs follow something. Where each job is its
    /// own row, all but the last are also left once, which costs at least the smallest excess over an entry: the row and column
    /// reduction of the assignment problem.
    /// </summary>
    private long LeastTotal(bool hasTable)
    {
        var total = samples.Select((job, i) => entries[i] + ((sizes[i] - 1) * Following[job])).Sum()
            + samples.Select((job, i) => machine.Setup(ScaledMachine.NoJob, job) - entries[i]).Min();
        if (!hasTable || samples.Length < Math.Max(2, shop.JobCount))
        {
            return total;
        }

        long[] exits = [.. samples.Select(LeastExit)];
        return total + exits.Sum() - exits.Max();
    }

    private long LeastExit(int from)
    {
        var least = None;
        for (var to = 0; to < samples.Length && least > 0; to++)
        {
            least = samples[to] == from ? least : Math.Min(least, machine.Setup(from, samples[to]) - entries[to]);
        }

        return least;
    }
}
