namespace OrleansSched.Model;

/// <summary>
/// A shop whose lines are independent. A <em>line</em> is what one job sequence runs on: a machine in a single or parallel shop,
/// and all the machines in a flow shop. Its times then follow from that sequence alone, and each machine's candidates are the
/// jobs. No other shop has this type, so code that takes it may rely on both.
/// </summary>
internal sealed class LineShop : ScaledShop
{
    /// <summary>The features that leave lines independent.</summary>
    public const ShopFeatures Supported = ShopFeatures.ParallelMachines | ShopFeatures.FlowLine | ShopFeatures.Setups
        | ShopFeatures.Speeds | ShopFeatures.Releases | ShopFeatures.Calendars | ShopFeatures.Shifts | ShopFeatures.Pauses
        | ShopFeatures.OverlongBlocks | ShopFeatures.PinnedStarts | ShopFeatures.FrozenTime;

    private LineShop(ScaledShop shop)
        : base(shop)
    {
        IsFlow = shop.Instance.Shop == ShopKind.Flow;
        LineCount = IsFlow ? 1 : MachineCount;
        StageCount = IsFlow ? MachineCount : 1;
    }

    /// <summary>Whether every job visits every machine.</summary>
    public bool IsFlow { get; }

    /// <summary>The number of job sequences in a schedule.</summary>
    public int LineCount { get; }

    /// <summary>The number of machines that each job visits. Stage <c>s</c> of line <c>l</c> is machine <c>l + s</c>.</summary>
    public int StageCount { get; }

    /// <summary>The number of rows in the setup tables.</summary>
    public int RowCount => SetupRows.Count;

    /// <summary>The job's row and column in the setup tables: its family, or itself. A pinned setup may add a row.</summary>
    public int SetupRow(int job) => SetupRows.OfJobs[job];

    /// <summary>The shop seen as lines; null if they are not independent.</summary>
    public static LineShop? Of(ScaledShop shop) => shop.HasOnly(Supported) ? new(shop) : null;

    /// <summary>The least time from a job's arrival at a machine to its end there.</summary>
    public long Passage(int machine, int job) =>
        Machines[machine].Duration(job, Machines[machine].FastestLevel)
        + Machines[machine].SetupAfterArrival(Machines[machine].LeastSetup(job));
}
