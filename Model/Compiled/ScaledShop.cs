namespace OrleansSched.Model;

/// <summary>
/// An instance's times as whole numbers of ticks, so that all arithmetic is exact. A <em>line</em> is what one job
/// sequence runs on: a machine in a single or parallel shop, and all the machines in a flow shop.
/// </summary>
internal sealed class ScaledShop
{
    /// <summary>No time or objective value exceeds this, which leaves room to add a few of them in 64 bits.</summary>
    public const long Limit = 1L << 60;

    private readonly long[] releases;
    private readonly long?[] dues;
    private readonly int[] rows;
    private readonly ScaledMachine[] machines;
    private readonly Lazy<EnergyModel> energy;

    internal ScaledShop(Instance instance)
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
        IsFlow = instance.Shop == ShopKind.Flow;
        IsAnticipatory = instance.SetupTiming == SetupTiming.Anticipatory;
        HasSpeedChoice = machines.Any(machine => machine.LevelCount > 1);
        HasReleases = releases.Any(release => release > 0);
        HasCalendars = machines.Any(machine => !machine.Calendar.IsAlwaysOpen);
        HasShifts = machines.Any(machine => machine.Calendar.HasShifts);
        HasPauses = machines.Any(machine => machine.HasPauses);
        HasPinnedStarts = machines.Any(machine => machine.HasPinnedStarts);
        HasHolds = machines.Any(machine => machine.HasHolds);
        var jobs = Enumerable.Range(0, JobCount);
        LastHold = HasHolds ? machines.Max(machine => Math.Max(machine.FrozenUntil, jobs.Max(machine.PinnedStart))) : 0;
        HasOverlongBlocks = machines.Any(machine => machine.Calendar.Window < long.MaxValue
            && jobs.Any(job => machine.CanRun(job) && machine.IsOverlong(job, machine.LongestBlock(job))));

        // The time before the plan is added, so that the horizon also bounds how late a job can be.
        var earliest = instance.Jobs.Min(job => Math.Min(0, Math.Min(job.Release, job.Due ?? 0)));
        Horizon = checked(LatestEnd.Of(this) - Scaling.Units(earliest, scale));
        if (Math.Max(Horizon, dues.Max() ?? 0) > Limit)
        {
            throw new OverflowException();
        }

        FitRules.Check(this);
    }

    /// <summary>The instance in the user's units.</summary>
    public Instance Instance { get; }

    /// <summary>The ticks in one unit of the instance's time.</summary>
    public long TimeScale { get; }

    /// <summary>The number of jobs.</summary>
    public int JobCount => releases.Length;

    /// <summary>The number of machines.</summary>
    public int MachineCount => machines.Length;

    /// <summary>The number of job sequences in a schedule.</summary>
    public int LineCount => IsFlow ? 1 : machines.Length;

    /// <summary>The number of machines that each job visits. Stage <c>s</c> of line <c>l</c> is machine <c>l + s</c>.</summary>
    public int StageCount => IsFlow ? machines.Length : 1;

    /// <summary>The machines.</summary>
    public IReadOnlyList<ScaledMachine> Machines => machines;

    /// <summary>Whether every job visits every machine.</summary>
    public bool IsFlow { get; }

    /// <summary>Whether a setup may run before its job is there.</summary>
    public bool IsAnticipatory { get; }

    /// <summary>Whether some machine has more than one speed.</summary>
    public bool HasSpeedChoice { get; }

    /// <summary>Whether some job is released after time 0.</summary>
    public bool HasReleases { get; }

    /// <summary>Whether some machine has breaks, shifts, holidays or unavailable periods.</summary>
    public bool HasCalendars { get; }

    /// <summary>Whether some choice of predecessor, machine and speed may give a block that fits between no two breaks.</summary>
    public bool HasOverlongBlocks { get; }

    /// <summary>No job of a schedule without waits ends later than this.</summary>
    public long Horizon { get; }

    /// <summary>Power and prices. They are scaled on first use, so that they limit only the runs that need them.</summary>
    public EnergyModel Energy => energy.Value;

    /// <summary>The number of rows in the setup tables.</summary>
    internal int RowCount { get; }

    internal WallClock? Wall { get; }

    /// <summary>The ticks of a week; 0 unless shifts or prices follow the clock.</summary>
    internal long Week => Wall?.Week ?? 0;

    internal bool HasShifts { get; }

    /// <summary>Whether some job may pause on a machine that ever closes.</summary>
    internal bool HasPauses { get; }

    internal bool HasPinnedStarts { get; }

    /// <summary>Whether a pinned start or a frozen time can hold a block back.</summary>
    internal bool HasHolds { get; }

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

    /// <summary>The least time from a job's arrival at a machine to its end there.</summary>
    public long Passage(int machine, int job) =>
        Machines[machine].Duration(job, Machines[machine].FastestLevel)
        + (IsAnticipatory ? 0 : Machines[machine].LeastSetup(job));

    /// <summary>A time for a message: its date if there is a clock.</summary>
    internal string Describe(long ticks) => Instance.Clock is { } clock && clock.DateOf(ToTime(ticks)) is { } date
        ? clock.Text(date)
        : FormattableString.Invariant($"{ToTime(ticks):0.######}");
}
