namespace OrleansSched.Model;

/// <summary>
/// The rows and columns of the setup tables. A pinned setup is written into its job's column, so that no search needs to know
/// of the pin. With families, such a job gets a copy of its family's row and column for that.
/// </summary>
internal sealed class SetupRows
{
    private readonly Instance instance;
    private readonly Dictionary<string, int>? families;

    /// <summary>For each row, the one in the instance's tables that it stands for.</summary>
    private readonly List<int> sources;

    /// <summary>The rows whose jobs have a pinned setup.</summary>
    private readonly Dictionary<int, Pin> pins = [];

    public SetupRows(Instance instance)
    {
        this.instance = instance;
        families = instance.Families?.Index().ToDictionary(family => family.Item, family => family.Index);
        var isRouted = instance.Shop == ShopKind.Job;
        OfJobs = isRouted ? [] : [.. instance.Jobs.Select((job, j) => families?[job.Family!] ?? j)];
        sources = [.. Enumerable.Range(0, families?.Count ?? Math.Max(1, OfJobs.Length))];
        HoldsPins = !isRouted && instance.Jobs.All(job => job.Setup == 0)
            && instance.Machines.All(m => m.Setup?.Forbidden is null);
        var alike = instance.Jobs.Index().Where(job => HoldsPins && job.Item.Pin is { Setup: not null } or { Setups: not null })
            .GroupBy(job => (OfJobs[job.Index], job.Item.Pin!.Machine, job.Item.Pin.Setup, job.Item.Pin.Setups)).ToList();
        foreach (var jobs in alike)
        {
            var row = OfJobs[jobs.First().Index];
            if (families is not null)
            {
                sources.Add(row);
                row = sources.Count - 1;
            }

            pins[row] = jobs.First().Item.Pin!;
            foreach (var (j, _) in jobs)
            {
                OfJobs[j] = row;
            }
        }
    }

    /// <summary>Each job's row; empty in the shop <c>job</c>, where each step has its own.</summary>
    public int[] OfJobs { get; }

    /// <summary>
    /// Whether pinned setups are in the tables. Where the line engine will never read those, the machines keep them.
    /// </summary>
    public bool HoldsPins { get; }

    public int Count => sources.Count;

    public int[] OfCandidates(OperationSpec[] candidates) =>
        instance.Shop == ShopKind.Job ? Array.ConvertAll(candidates, spec => families?[spec.Family!] ?? 0) : OfJobs;

    /// <summary>A machine with its tables in these rows.</summary>
    public Machine Tabled(int m)
    {
        var machine = instance.Machines[m];
        var stage = instance.Shop == ShopKind.Flow ? m : 0;
        var pinned = pins.Where(pin => (pin.Value.Machine ?? machine.Id) == machine.Id && pin.Value.SetupAt(stage) is not null)
            .ToDictionary(pin => pin.Key, pin => pin.Value.SetupAt(stage)!.Value);
        return !HoldsPins || (pinned.Count == 0 && Count == (instance.Families?.Count ?? OfJobs.Length)) ? machine : machine with
        {
            InitialSetup = [.. sources.Select((own, row) => pinned.GetValueOrDefault(row, machine.InitialSetup?[own] ?? 0))],
            Setup = machine.Setup is null && pinned.Values.All(setup => setup == 0) ? null : Table(machine.Setup, pinned),
        };
    }

    private SetupTable Table(SetupTable? own, Dictionary<int, decimal> pinned)
    {
        var denominator = pinned.Values.Aggregate(own?.Denominator ?? 1, Scaling.Including);
        var cells = new long[checked(Count * Count)];
        var factor = denominator / (own?.Denominator ?? 1);
        for (var from = 0; own is not null && from < Count; from++)
        {
            for (var to = 0; to < Count; to++)
            {
                cells[(from * Count) + to] = checked(own.Cells[(sources[from] * own.Size) + sources[to]] * factor);
            }
        }

        foreach (var (to, setup) in pinned)
        {
            var units = Scaling.Units(setup, denominator);
            for (var from = 0; from < Count; from++)
            {
                cells[(from * Count) + to] = units;
            }
        }

        return new SetupTable(Count, cells, denominator);
    }
}
