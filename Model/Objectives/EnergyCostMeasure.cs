namespace OrleansSched.Model;

/// <summary>Energy priced by the tariff at the time of use. A shutdown is priced when its gap ends.</summary>
internal sealed class EnergyCostMeasure : BlockMeasure
{
    private readonly MachineEnergy[] machines;
    private readonly PriceCurve prices;

    internal EnergyCostMeasure(ScaledShop shop)
        : base(shop)
    {
        machines = [.. shop.Energy.Machines];
        prices = shop.Energy.Prices;
        Scale = checked(shop.Energy.Scale * prices.Scale);
        Ceiling = checked(Math.Max(shop.Horizon, new EnergyMeasure(shop).Ceiling) * Math.Max(1, prices.Highest));
    }

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => false;

    private protected override long Unbroken(in Block block)
    {
        var power = machines[block.Machine];
        var (begin, start, end) = (prices.AreaUpTo(block.Begin), prices.AreaUpTo(block.Start), prices.AreaUpTo(block.End));
        checked
        {
            var gap = block.Begin == block.GapFrom ? 0
                : block.Begin - block.GapFrom >= power.ShortestShutdown ? power.ShutdownEnergy * prices.At(block.Begin)
                : power.Idle * (begin - prices.AreaUpTo(block.GapFrom));
            return gap + (power.Setup * (start - begin)) + (power.Processing(block.Job, block.Level) * (end - start));
        }
    }
}
