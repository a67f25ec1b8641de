namespace OrleansSched.Model;

/// <summary>
/// Each machine's power in whole units, such that a power times a number of ticks is an energy times <see cref="Scale"/>.
/// </summary>
internal sealed class EnergyModel
{
    private readonly Lazy<PriceCurve> prices;

    internal EnergyModel(ScaledShop shop)
    {
        var instance = shop.Instance;
        var powerScale = Scaling.Common(
            instance.Machines.SelectMany(machine => (IEnumerable<decimal>)
            [
                .. machine.Power?.Processing.Values ?? [],
                machine.Power?.Setup ?? 0,
                machine.Power?.Idle ?? 0,
                machine.Shutdown?.Energy ?? 0,
            ]).Concat(instance.Jobs.SelectMany(job => (job.Steps ?? []).Select(step => step.Power).Append(job.Power))
                .SelectMany(power => power?.Values ?? []).SelectMany(entry => entry?.Values ?? [])));

        // With a clock, power is in kW and energy in kWh, whatever the unit of time.
        const int Hour = 3600;
        var unit = instance.Clock?.UnitSeconds ?? Hour;
        Scale = checked(shop.TimeScale * powerScale * Math.Max(1, Hour / unit));
        powerScale = checked(powerScale * Math.Max(1, unit / Hour));
        Machines = [.. instance.Machines.Select((_, m) => new MachineEnergy(shop, m, powerScale, Scale))];
        prices = new(() => new PriceCurve(
            instance.Tariff ?? throw new InvalidOperationException("The instance has no tariff."), shop.Wall, shop.TimeScale));
    }

    /// <summary>The whole units in one unit of the instance's energy.</summary>
    public long Scale { get; }

    /// <summary>The machines.</summary>
    public IReadOnlyList<MachineEnergy> Machines { get; }

    /// <summary>The tariff, for an instance that has one.</summary>
    public PriceCurve Prices => prices.Value;
}

/// <summary>One machine's energy for each tick.</summary>
internal sealed class MachineEnergy
{
    private readonly long[] processing;
    private readonly int levels;

    internal MachineEnergy(ScaledShop shop, int index, long powerScale, long energyScale)
    {
        var machine = shop.Instance.Machines[index];
        var scaled = shop.Machines[index];
        var power = machine.Power ?? new MachinePower();
        levels = machine.Speeds?.Count ?? 1;
        processing =
        [
            .. shop.Operations.CandidatesOf(index)
                .SelectMany((_, candidate) => Enumerable.Range(0, levels).Select(level => PowerOf(candidate, level))),
        ];
        Setup = Scaling.Units(power.Setup, powerScale);
        Idle = Scaling.Units(power.Idle, powerScale);
        Peak = Math.Max(processing.DefaultIfEmpty().Max(), Math.Max(Setup, Idle));
        if (machine.Shutdown is { } shutdown && Idle > 0)
        {
            ShutdownEnergy = Scaling.Units(shutdown.Energy, energyScale);
            ShortestShutdown = Math.Max(Scaling.UnitsCovering(shutdown.Time, shop.TimeScale), (ShutdownEnergy / Idle) + 1);
        }

        long PowerOf(int candidate, int level)
        {
            var bySpeed = shop.Operations.Spec(scaled.OperationOf(candidate)).Power?[index] ?? power.Processing;
            return scaled.CanRun(candidate) ? Scaling.Units(bySpeed[scaled.LevelOf(candidate, level)], powerScale) : 0;
        }
    }

    /// <summary>The power during a setup.</summary>
    public long Setup { get; }

    /// <summary>The power in a gap through which the machine idles.</summary>
    public long Idle { get; }

    /// <summary>The highest power in any state.</summary>
    public long Peak { get; }

    /// <summary>The energy of switching off and on again.</summary>
    public long ShutdownEnergy { get; }

    /// <summary>
    /// The shortest gap in which switching off is both possible and cheaper than idling; <see cref="long.MaxValue"/> if none.
    /// </summary>
    public long ShortestShutdown { get; } = long.MaxValue;

    /// <summary>The power while a candidate is processed at a speed level.</summary>
    public long Processing(int candidate, int level) => processing[(candidate * levels) + level];

    /// <summary>The idle-or-shutdown rule: whether the machine is switched off in a gap between two blocks, or a pause.</summary>
    public bool ShutsDown(long ticks) => ticks >= ShortestShutdown;

    /// <summary>The energy of a gap.</summary>
    public long Gap(long ticks) => ShutsDown(ticks) ? ShutdownEnergy : ticks * Idle;

    /// <summary>What a gap costs. A shutdown is priced when it ends.</summary>
    public long GapCost(long from, long to, PriceCurve prices) => checked(
        from == to ? 0
        : ShutsDown(to - from) ? ShutdownEnergy * prices.At(to)
        : Idle * (prices.AreaUpTo(to) - prices.AreaUpTo(from)));
}
