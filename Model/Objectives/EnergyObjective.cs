namespace OrleansSched.Model;

/// <summary>The energy of processing, of setups, and of each gap between two blocks of a machine or pause within one.</summary>
internal sealed class EnergyObjective : OperationObjective
{
    /// <summary>With only these, a machine runs its jobs back to back.</summary>
    private const ShopFeatures Gapless = ShopFeatures.ParallelMachines | ShopFeatures.Setups | ShopFeatures.Speeds;

    private readonly MachineEnergy[] machines;
    private readonly bool canHaveGaps;

    internal EnergyObjective(ScaledShop shop)
        : base(shop)
    {
        machines = [.. shop.Energy.Machines];
        canHaveGaps = !shop.HasOnly(Gapless);
        Scale = shop.Energy.Scale;
        Ceiling = checked(Math.Max(1, shop.Horizon) * machines.Sum(machine => machine.Peak));
    }

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => machines.All(machine => machine.Idle == 0);

    /// <summary>Energy gains only from closing gaps.</summary>
    public override bool GainsFromWaiting => !IsRegular && canHaveGaps;

    /// <inheritdoc/>
    public override bool CountsEnergy => true;

    private protected override long Unbroken(in ScheduledOperation operation)
    {
        var power = machines[operation.Machine];
        return checked(power.Gap(operation.Begin - operation.GapFrom)
            + (power.Setup * (operation.Start - operation.Begin))
            + (power.Processing(operation.Candidate, operation.Level) * (operation.End - operation.Start)));
    }
}
