namespace BuildingControl.Cluster.Membership;

/// <summary>What a node has for as long as it is a member.</summary>
internal sealed class Seat(IGrainFactory grains, ISiloStatusOracle nodes, Lease lease)
{
    public IGrainFactory Grains => grains;

    public Lease Lease => lease;

    public SiloAddress Address => nodes.SiloAddress;

    /// <summary>In an order on which all nodes agree.</summary>
    public List<SiloAddress> ActiveNodes => [.. nodes.GetActiveSilos().Order()];

    public List<SiloAddress> OtherNodes => ActiveNodes.FindAll(node => !node.Equals(Address));
}
