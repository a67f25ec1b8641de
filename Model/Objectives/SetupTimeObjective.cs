namespace OrleansSched.Model;

/// <summary>The time spent on setups.</summary>
internal sealed class SetupTimeObjective : OperationObjective
{
    internal SetupTimeObjective(ScaledShop shop)
        : base(shop)
    {
        Scale = shop.TimeScale;
        Ceiling = checked(shop.Horizon * (shop.Operations.Count > shop.JobCount ? shop.MachineCount : 1));
    }

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => true;

    private protected override long Unbroken(in ScheduledOperation operation) => operation.Start - operation.Begin;
}
