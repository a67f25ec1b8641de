namespace OrleansSched.Model;

/// <summary>The energy of processing, of setups, and of each gap between two blocks of a machine or pause within one.</summary>
internal sealed class EnergyMeasure : BlockMeasure
{
    private readonly MachineEnergy[] machines;

    internal EnergyMeasure(ScaledShop shop)
        : base(shop)
    {
        machines = [.. shop.Energy.Machines];
        Scale = shop.Energy.Scale;
        Ceiling = checked(Math.Max(1, shop.Horizon) * machines.Sum(machine => machine.Peak));
    }

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => machines.All(machine => machine.Idle == 0);

    private protected override long Unbroken(in Block block)
    {
        var power = machines[block.Machine];
        return checked(power.Gap(block.Begin - block.GapFrom)
            + (power.Setup * (block.Start - block.Begin))
            + (power.Processing(block.Job, block.Level) * (block.End - block.Start)));
    }
}
