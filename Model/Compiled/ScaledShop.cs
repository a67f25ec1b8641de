namespace OrleansSched.Model;

/// <summary>The compiled instance: its times as whole numbers of ticks, so that all arithmetic is exact.</summary>
internal class ScaledShop
{
    /// <summary>No time or objective value exceeds this, which leaves room to add a few of them in 64 bits.</summary>
    public const long Limit = 1L << 60;

    private readonly long[] releases;
    private readonly long?[] dues;
    private readonly int[] rows;
    private readonly ScaledMachine[] machines;
    private readonly Lazy<EnergyModel> energy;

    /// <param name="instance">A well-formed instance.</param>
    /// <param name="extraFeatures">Features to declare besides those that it has.</param>
    internal ScaledShop(Instance instance, ShopFeatures extraFeatures = ShopFeatures.None)
    {
        Instance = instance;
        var setupRows = new SetupRows(instance);
        rows = setupRows.OfJobs;
        RowCount = setupRows.Count;
        var tabled = instance with { Machines = [.. instance.Machines.Select((_, m) => setupRows.Tabled(m))] };
        var scale = TimeScale = TimeGrid.TicksPerUnit(tabled);
        releases = [.. instance.Jobs.Select(job => Scaling.Units(Math.Max(0, job.Release), scale))];
        dues = [.. instance.Jobs.Select(job => job.Due is { } due ? Scaling.Units(due, scale) : (long?)null)];
        Wall = WallClock.IsNeededBy(instance) ? new WallClock(instance.Clock!, scale) : null;
        machines = [.. instance.Machines.Select((_, m) => new ScaledMachine(tabled, m, setupRows, Wall, scale))];
        energy = new(() => new EnergyModel(this));
        IsAnticipatory = instance.SetupTiming == SetupTiming.Anticipatory;
        Features = FindFeatures() | extraFeatures;
        var jobs = Enumerable.Range(0, JobCount);
        LastHold = HasHolds ? machines.Max(machine => Math.Max(machine.FrozenUntil, jobs.Max(machine.PinnedStart))) : 0;

        // The time before the plan is added, so that the horizon also bounds how late a job can be.
        var earliest = instance.Jobs.Min(job => Math.Min(0, Math.Min(job.Release, job.Due ?? 0)));
        Horizon = checked(LatestEnd.Of(this) - Scaling.Units(earliest, scale));
        if (Math.Max(Horizon, dues.Max() ?? 0) > Limit)
        {
            throw new OverflowException();
        }

        FitRules.Check(this);
    }

    /// <summary>A view that shares all of a shop's tables.</summary>
    private protected ScaledShop(ScaledShop shop)
    {
        Instance = shop.Instance;
        rows = shop.rows;
        RowCount = shop.RowCount;
        TimeScale = shop.TimeScale;
        releases = shop.releases;
        dues = shop.dues;
        Wall = shop.Wall;
        machines = shop.machines;
        energy = shop.energy;
        IsAnticipatory = shop.IsAnticipatory;
        Features = shop.Features;
        LastHold = shop.LastHold;
        Horizon = shop.Horizon;
    }

    /// <summary>The instance in the user's units.</summary>
    public Instance Instance { get; }

    /// <summary>The ticks in one unit of the instance's time.</summary>
    public long TimeScale { get; }

    /// <summary>The number of jobs.</summary>
    public int JobCount => releases.Length;

    /// <summary>The number of machines.</summary>
    public int MachineCount => machines.Length;

    /// <summary>The machines.</summary>
    public IReadOnlyList<ScaledMachine> Machines => machines;

    /// <summary>The rules that it has.</summary>
    public ShopFeatures Features { get; }

    /// <summary>Whether a setup may run before its job is there.</summary>
    public bool IsAnticipatory { get; }

    /// <summary>Whether some machine has more than one speed.</summary>
    public bool HasSpeedChoice => Has(ShopFeatures.Speeds);

    /// <summary>Whether some job is released after time 0.</summary>
    public bool HasReleases => Has(ShopFeatures.Releases);

    /// <summary>Whether some machine has breaks, shifts, holidays or unavailable periods.</summary>
    public bool HasCalendars => Has(ShopFeatures.Calendars);

    /// <summary>Whether some choice of predecessor, machine and speed may give a block that fits between no two breaks.</summary>
    public bool HasOverlongBlocks => Has(ShopFeatures.OverlongBlocks);

    /// <summary>No job of a schedule without waits ends later than this.</summary>
    public long Horizon { get; }

    /// <summary>Power and prices. They are scaled on first use, so that they limit only the runs that need them.</summary>
    public EnergyModel Energy => energy.Value;

    /// <summary>The number of rows in the setup tables.</summary>
    internal int RowCount { get; }

    internal WallClock? Wall { get; }

    /// <summary>The ticks of a week; 0 unless shifts or prices follow the clock.</summary>
    internal long Week => Wall?.Week ?? 0;

    internal bool HasShifts => Has(ShopFeatures.Shifts);

    /// <summary>Whether some job may pause on a machine that ever closes.</summary>
    internal bool HasPauses => Has(ShopFeatures.Pauses);

    internal bool HasPinnedStarts => Has(ShopFeatures.PinnedStarts);

    /// <summary>Whether a pinned start or a frozen time can hold a block back.</summary>
    internal bool HasHolds => Has(ShopFeatures.PinnedStarts | ShopFeatures.FrozenTime);

    /// <summary>The last pinned start or frozen time.</summary>
    internal long LastHold { get; }

    /// <summary>Whether a block waits only for its machine and its job: no machine ever closes, and nothing is held.</summary>
    internal bool IsUnhindered => !HasCalendars && !HasHolds;

    /// <summary>Whether some choice of orders, machines and speeds may give a <see cref="Slot.IsBroken"/> block.</summary>
    internal bool CanBreak => HasOverlongBlocks || HasPinnedStarts;

    /// <summary>When the job is there; 0 if that is before the plan.</summary>
    public long Release(int job) => releases[job];

    /// <summary>When the job is due, if ever. With a clock, it may be negative.</summary>
    public long? Due(int job) => dues[job];

    /// <summary>The job's row and column in the setup tables: its family, or itself. A pinned setup may add a row.</summary>
    public int SetupRow(int job) => rows[job];

    /// <summary>A time in the instance's unit.</summary>
    public decimal ToTime(long ticks) => (decimal)ticks / TimeScale;

    /// <summary>Whether it has any of some features.</summary>
    public bool Has(ShopFeatures features) => (Features & features) != 0;

    /// <summary>Whether it has no feature but these.</summary>
    public bool HasOnly(ShopFeatures supported) => (Features & ~supported) == 0;

    /// <summary>A time for a message: its date if there is a clock.</summary>
    internal string Describe(long ticks) => Instance.Clock is { } clock && clock.DateOf(ToTime(ticks)) is { } date
        ? clock.Text(date)
        : FormattableString.Invariant($"{ToTime(ticks):0.######}");

    private ShopFeatures FindFeatures() => machines.Aggregate(
        Flag(ShopFeatures.Releases, releases.Any(release => release > 0))
            | Flag(ShopFeatures.ParallelMachines, Instance.Shop == ShopKind.Parallel && machines.Length > 1)
            | Flag(ShopFeatures.FlowLine, Instance.Shop == ShopKind.Flow && machines.Length > 1),
        (features, machine) => features
            | Flag(ShopFeatures.Setups, machine.HasSetups)
            | Flag(ShopFeatures.Speeds, machine.LevelCount > 1)
            | Flag(ShopFeatures.Calendars, !machine.Calendar.IsAlwaysOpen)
            | Flag(ShopFeatures.Shifts, machine.Calendar.HasShifts)
            | Flag(ShopFeatures.Pauses, machine.HasPauses)
            | Flag(ShopFeatures.OverlongBlocks, machine.HasOverlongBlocks())
            | Flag(ShopFeatures.PinnedStarts, machine.HasPinnedStarts)
            | Flag(ShopFeatures.FrozenTime, machine.FrozenUntil > 0));

    private static ShopFeatures Flag(ShopFeatures feature, bool isPresent) => isPresent ? feature : ShopFeatures.None;
}
