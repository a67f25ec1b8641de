namespace OrleansSched.Model;

/// <summary>Energy priced by the tariff at the time of use. A shutdown is priced when its gap ends.</summary>
internal sealed class EnergyCostObjective : OperationObjective
{
    private readonly MachineEnergy[] machines;
    private readonly PriceCurve prices;

    internal EnergyCostObjective(ScaledShop shop)
        : base(shop)
    {
        machines = [.. shop.Energy.Machines];
        prices = shop.Energy.Prices;
        Scale = checked(shop.Energy.Scale * prices.Scale);
        Ceiling = checked(Math.Max(shop.Horizon, new EnergyObjective(shop).Ceiling) * Math.Max(1, prices.Highest));
    }

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => false;

    /// <inheritdoc/>
    public override bool CountsEnergy => true;

    private protected override long Unbroken(in ScheduledOperation operation)
    {
        var power = machines[operation.Machine];
        var begin = prices.AreaUpTo(operation.Begin);
        var start = prices.AreaUpTo(operation.Start);
        var end = prices.AreaUpTo(operation.End);
        checked
        {
            var gap = power.GapCost(operation.GapFrom, operation.Begin, prices);
            var processing = power.Processing(operation.Candidate, operation.Level) * (end - start);
            return gap + (power.Setup * (start - begin)) + processing;
        }
    }
}
