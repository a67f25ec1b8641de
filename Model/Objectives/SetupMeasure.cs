namespace OrleansSched.Model;

/// <summary>The time spent on setups.</summary>
internal sealed class SetupMeasure : BlockMeasure
{
    internal SetupMeasure(ScaledShop shop)
        : base(shop) => (Scale, Ceiling) = (shop.TimeScale, checked(shop.Horizon * shop.StageCount));

    /// <inheritdoc/>
    public override long Scale { get; }

    /// <inheritdoc/>
    public override long Ceiling { get; }

    /// <inheritdoc/>
    public override bool IsRegular => true;

    private protected override long Unbroken(in Block block) => block.Start - block.Begin;
}
