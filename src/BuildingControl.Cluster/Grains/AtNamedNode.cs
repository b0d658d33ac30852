using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace BuildingControl.Cluster.Grains;

[GenerateSerializer, Immutable, Alias("at-named-node"), SuppressReferenceTracking]
internal sealed class AtNamedNodePlacement : PlacementStrategy;

/// <summary>The grain's key is the address of the node that it lives on.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class AtNamedNodeAttribute() : PlacementAttribute(new AtNamedNodePlacement());

internal sealed class AtNamedNodeDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy,
        PlacementTarget target,
        IPlacementContext context
    ) => Task.FromResult(SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString()));
}
