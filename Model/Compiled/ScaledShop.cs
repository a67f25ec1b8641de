namespace OrleansSched.Model;

/// <summary>The compiled instance: its times as whole numbers of ticks, so that all arithmetic is exact.</summary>
internal class ScaledShop
{
    /// <summary>No time or objective value exceeds this, which leaves room to add a few of them in 64 bits.</summary>
    public const long Limit = 1L << 60;

    private readonly long[] releases;
    private readonly long?[] dues, deadlines;

    /// <summary>By operation; null if there is none.</summary>
    private readonly long[]? lags;
    private readonly ScaledMachine[] machines;
    private readonly Lazy<EnergyModel> energy;

    /// <param name="instance">A well-formed instance.</param>
    /// <param name="extraFeatures">Features to declare besides those that it has.</param>
    internal ScaledShop(Instance instance, ShopFeatures extraFeatures = ShopFeatures.None)
    {
        Instance = instance;
        Operations = new OperationTable(instance);
        SetupRows = new SetupRows(instance);
        var tabled = instance with { Machines = [.. instance.Machines.Select((_, m) => SetupRows.Tabled(m))] };
        TimeScale = TimeGrid.TicksPerUnit(tabled, Operations);
        releases = [.. instance.Jobs.Select(job => Scaling.Units(Math.Max(0, job.Release), TimeScale))];
        dues = [.. instance.Jobs.Select(job => Ticks(job.Due))];
        deadlines = [.. instance.Jobs.Select(job => Ticks(job.Deadline))];
        lags = instance.Shop == ShopKind.Job
            ? [.. OperationSpec.All(instance).Select(each => Scaling.Units(each.Lag, TimeScale))]
            : null;
        Wall = WallClock.IsNeededBy(instance) ? new WallClock(instance.Clock!, TimeScale) : null;
        Resources = new ResourceTable(instance, Wall, TimeScale);
        machines = [.. tabled.Machines.Select((machine, m) => new ScaledMachine(this, m, machine))];
        energy = new(() => new EnergyModel(this));
        IsAnticipatory = instance.SetupTiming == SetupTiming.Anticipatory;
        Features = FindFeatures() | extraFeatures;
        LastHold = machines.Max(machine => machine.LastHold);
        FitRules.CheckPauses(this);

        // The time before the plan is added, so that the horizon also bounds how late a job can be.
        var earliest = instance.Jobs.Min(job => Math.Min(0, Math.Min(job.Release, job.Due ?? 0)));
        Horizon = checked(LatestEnd.Of(this) - Scaling.Units(earliest, TimeScale));
        if (Math.Max(Horizon, dues.Concat(deadlines).Max() ?? 0) > Limit)
        {
            throw new OverflowException();
        }

        FitRules.Check(this);

        long? Ticks(decimal? time) => time is { } given ? Scaling.Units(given, TimeScale) : null;
    }

    /// <summary>A view that shares all of a shop's tables.</summary>
    private protected ScaledShop(ScaledShop shop)
    {
        Instance = shop.Instance;
        Operations = shop.Operations;
        SetupRows = shop.SetupRows;
        Resources = shop.Resources;
        deadlines = shop.deadlines;
        lags = shop.lags;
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

    public OperationTable Operations { get; }

    public ResourceTable Resources { get; }

    /// <summary>Whether one job order holds on all machines, so that a schedule has one sequence.</summary>
    public bool IsPermutation => Instance.Shop == ShopKind.Flow;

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

    /// <summary>
    /// No job of a schedule without waits ends later than this. A block that lets a resource's opening pass, although it would
    /// fit, counts as waiting.
    /// </summary>
    public long Horizon { get; }

    /// <summary>Power and prices. They are scaled on first use, so that they limit only the runs that need them.</summary>
    public EnergyModel Energy => energy.Value;

    internal SetupRows SetupRows { get; }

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

    /// <summary>Whether some choice of orders, machines and speeds may break a hard rule.</summary>
    internal bool CanBreak => Has(ShopFeatures.OverlongBlocks | ShopFeatures.PinnedStarts | ShopFeatures.Deadlines
        | ShopFeatures.ForbiddenChangeovers | ShopFeatures.ResourceCalendars);

    /// <summary>When the job is there; 0 if that is before the plan.</summary>
    public long Release(int job) => releases[job];

    /// <summary>When the job is due, if ever. With a clock, it may be negative.</summary>
    public long? Due(int job) => dues[job];

    /// <summary>When the job must be complete, if ever.</summary>
    public long? Deadline(int job) => deadlines[job];

    /// <summary>The least time from an operation's end until its successors' jobs are there.</summary>
    public long Lag(int operation) => lags?[operation] ?? 0;

    /// <summary>When an operation's job is there: after its release, and its predecessors' ends and lags.</summary>
    /// <param name="operation">The operation.</param>
    /// <param name="ends">The ends by operation, of which its predecessors' are read.</param>
    public long JobReady(int operation, ReadOnlySpan<long> ends)
    {
        var ready = releases[Operations.JobOf(operation)];
        foreach (var predecessor in Operations.Predecessors(operation))
        {
            ready = Math.Max(ready, ends[predecessor] + Lag(predecessor));
        }

        return ready;
    }

    /// <summary>The number of a scheduled operation in <see cref="Operations"/>.</summary>
    public int OperationOf(in ScheduledOperation scheduled) => machines[scheduled.Machine].OperationOf(scheduled.Candidate);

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

    /// <summary>A length of time for a message: with its unit if there is a clock.</summary>
    internal string DescribeLength(long ticks) =>
        FormattableString.Invariant($"{ToTime(ticks):0.######}")
        + (Instance.Clock is { } clock ? $" {Names.Of(clock.Unit)}" : "");

    private ShopFeatures FindFeatures() => machines.Aggregate(
        Flag(ShopFeatures.Releases, releases.Any(release => release > 0))
            | Flag(ShopFeatures.Routes, Instance.Shop == ShopKind.Job)
            | Flag(ShopFeatures.Precedence, Instance.Jobs.Any(job => job.After.Count > 0))
            | Flag(ShopFeatures.Deadlines, deadlines.Any(deadline => deadline is not null))
            | Flag(ShopFeatures.ParallelMachines, Instance.Shop == ShopKind.Parallel && machines.Length > 1)
            | Flag(ShopFeatures.FlowLine, Instance.Shop == ShopKind.Flow && machines.Length > 1),
        (features, machine) => features
            | Flag(ShopFeatures.Setups, machine.HasSetups)
            | Flag(ShopFeatures.OwnSetups, machine.HasOwnSetups)
            | Flag(ShopFeatures.ForbiddenChangeovers, machine.HasForbiddenChangeovers)
            | Flag(ShopFeatures.Resources, machine.HasDemands)
            | Flag(ShopFeatures.ResourceCalendars, machine.HasResourceCalendars)
            | Flag(ShopFeatures.Speeds, machine.LevelCount > 1)
            | Flag(ShopFeatures.Calendars, !machine.Calendar.IsAlwaysOpen)
            | Flag(ShopFeatures.Shifts, machine.Calendar.HasShifts)
            | Flag(ShopFeatures.Pauses, machine.HasPauses)
            | Flag(ShopFeatures.OverlongBlocks, machine.HasOverlongBlocks())
            | Flag(ShopFeatures.PinnedStarts, machine.HasPinnedStarts)
            | Flag(ShopFeatures.FrozenTime, machine.FrozenUntil > 0));

    private static ShopFeatures Flag(ShopFeatures feature, bool isPresent) => isPresent ? feature : ShopFeatures.None;
}
