using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace BuildingControl.Cluster.Grains;

[GenerateSerializer, Immutable, Alias("at-home"), SuppressReferenceTracking]
internal sealed class AtHomePlacement : PlacementStrategy;

[AttributeUsage(AttributeTargets.Class)]
internal sealed class AtHomeAttribute() : PlacementAttribute(new AtHomePlacement());

/// <summary>
/// Gives each grain a home among the nodes by rendezvous hashing. When a node joins or leaves, only its share moves,
/// so the load is even again after a rolling restart.
/// </summary>
internal sealed class Homes(ISiloStatusOracle nodes) : IPlacementDirector
{
    public static SiloAddress? Choose(GrainId grain, IEnumerable<SiloAddress> nodes)
    {
        var grainHash = (ulong)grain.GetUniformHashCode() << 32;
        return nodes.MaxBy(node => Mix(grainHash | (uint)node.GetConsistentHashCode()));
    }

    public Task<SiloAddress> OnAddActivation(
        PlacementStrategy strategy,
        PlacementTarget target,
        IPlacementContext context
    ) => Task.FromResult(Choose(target.GrainIdentity, context.GetCompatibleSilos(target))!);

    public bool IsHere(GrainId grain) => nodes.SiloAddress.Equals(Choose(grain, nodes.GetActiveSilos()));

    /// <summary>The last step of SplitMix64, in which every bit affects every other.</summary>
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58_476D_1CE4_E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D0_49BB_1331_11EB;
        return bits ^ (bits >> 31);
    }
}
