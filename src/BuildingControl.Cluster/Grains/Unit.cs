using BuildingControl.Server.Circuits;
using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Cluster.Grains;

/// <summary>Tells two states of some zones apart: keys are never used again, and revisions only rise.</summary>
internal readonly record struct Stamp(long Keys, long Revisions)
{
    public static Stamp Of(List<ZoneEntry> stored) =>
        new(stored.Sum(zone => zone.Key), stored.Sum(zone => zone.Revision));
}

/// <summary>A single node in small, with one zone, one circuit or nothing. Zones are read when first needed.</summary>
internal sealed class Unit(LocalZones local)
{
    /// <summary>Two methods that only nodes call. Both take a <see cref="GetZoneRequest"/>.</summary>
    public const string GetZoneWithoutPlan = "GetZoneWithoutPlan";
    public const string CopyZone = "CopyZone";

    public ZoneRegistry Zones => local.Zones;

    public Stamp Stamp => new(Zones.All.Sum(zone => zone.Key), Zones.All.Sum(zone => zone.Revision));

    /// <summary>The zone of a copy, with its circuit around it.</summary>
    public static ZoneState Open(ZoneCopy copy, string id) =>
        copy.CircuitSnapshot.IsEmpty
            ? ZonesOf(copy)[id]
            : OpenCircuit(copy).Zones.Single(zone => zone.Settings.ZoneId == id);

    public static CircuitState OpenCircuit(ZoneCopy copy) =>
        CircuitState.FromSnapshot(copy.CircuitSnapshot.ToByteArray(), ZonesOf(copy));

    public Task<Reply> RunAsync(Call call) =>
        Reply.OfAsync(async () =>
            call.Method switch
            {
                GetZoneWithoutPlan => await local.ReadWithoutPlanAsync(call.ZoneId!, CancellationToken.None),
                CopyZone => await CopyAsync(Zones[call.ZoneId!]),
                _ => await call.RunAsync(local),
            }
        );

    private static Dictionary<string, ZoneState> ZonesOf(ZoneCopy copy) =>
        copy.Snapshots.ToDictionary(zone => zone.Key, zone => ZoneStorage.FromSnapshot(zone.Value.ToByteArray()));

    private Task<ZoneCopy> CopyAsync(HostedZone zone)
    {
        if (zone.CircuitId is not { } circuitId)
            return zone.ReadAsync(state => Copy(zone.Key, [state], circuitSnapshot: []), CancellationToken.None);

        var hosted = local.Circuits[circuitId];
        return hosted.ReadAsync(
            circuit => new ZoneCopy(Copy(zone.Key, circuit.Zones, circuit.ToSnapshot())) { Keys = { hosted.Keys } },
            CancellationToken.None
        );
    }

    private static ZoneCopy Copy(long key, IEnumerable<ZoneState> zones, byte[] circuitSnapshot)
    {
        var copy = new ZoneCopy { Key = key, CircuitSnapshot = ByteString.CopyFrom(circuitSnapshot) };
        foreach (var zone in zones)
            copy.Snapshots.Add(zone.Settings.ZoneId, UnsafeByteOperations.UnsafeWrap(zone.ToSnapshot()));
        return copy;
    }
}
