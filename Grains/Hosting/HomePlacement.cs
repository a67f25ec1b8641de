using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace OrleansSched.Grains;

/// <summary>
/// Places a search, and its inbox with it, on the silo that <see cref="Silos.Home"/> names. Orleans' own placements put most
/// of a run's islands on one silo, or count idle grains as load.
/// </summary>
[GenerateSerializer, Immutable, Alias("HomePlacement")]
internal sealed class HomePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class HomePlacementAttribute() : PlacementAttribute(new HomePlacement());

internal sealed class HomePlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(Silos.Home(SearchId.Parse(target.GrainIdentity.Key.ToString()!), context.GetCompatibleSilos(target)));
}
