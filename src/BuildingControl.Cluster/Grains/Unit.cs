using BuildingControl.Api.Calls;
using BuildingControl.Server.Circuits;
using BuildingControl.Server.Storage;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Cluster.Grains;

/// <summary>Tells two states of some zones apart: keys are never used again, and revisions only rise.</summary>
internal readonly record struct Stamp(long Keys, long Revisions)
{
    public static Stamp Of(List<ZoneEntry> stored) =>
        new(stored.Sum(zone => zone.Key), stored.Sum(zone => zone.Revision));
}

/// <summary>A single node in small, with one zone, one circuit or nothing. Zones are read when first needed.</summary>
internal sealed class Unit
{
    private readonly ZoneEnvironment _environment;
    private readonly CircuitRegistry _circuits;

    public Unit(ZoneEnvironment environment, SideWork aside, List<ZoneEntry> stored)
    {
        _environment = environment;
        Zones = new ZoneRegistry(environment, stored);
        _circuits = new CircuitRegistry(Zones, stored);
        ZoneService = new LocalZoneService(Zones, aside, shutdown: CancellationToken.None);
        CircuitService = new LocalCircuitService(_circuits);
    }

    public ZoneRegistry Zones { get; }

    public LocalZoneService ZoneService { get; }

    public LocalCircuitService CircuitService { get; }

    public Stamp Stamp => new(Zones.All.Sum(zone => zone.Key), Zones.All.Sum(zone => zone.Revision));

    /// <summary>The zone of a copy, with its circuit around it.</summary>
    public static ZoneState Open(ZoneCopy copy, string id)
    {
        var zones = copy.Snapshots.ToDictionary(
            zone => zone.Key,
            zone => ZoneState.FromSnapshot(zone.Value.ToByteArray())
        );
        if (!copy.CircuitSnapshot.IsEmpty)
            CircuitState.FromSnapshot(copy.CircuitSnapshot.ToByteArray(), zones);
        return zones[id];
    }

    public Task<Zone> GetZoneWithoutPlan(GetZoneRequest request, ServerCallContext context) =>
        Zones[request.ZoneId]
            .ReadAsync(state => state.ToMessage(_environment.Silence, withPlan: false), context.CancellationToken);

    public Task<ZoneCopy> CopyZone(GetZoneRequest request, ServerCallContext context)
    {
        var zone = Zones[request.ZoneId];
        if (zone.CircuitId is not { } circuitId)
            return zone.ReadAsync(state => Copy(zone.Key, [state], circuitSnapshot: []), context.CancellationToken);

        return _circuits[circuitId]
            .ReadAsync(circuit => Copy(zone.Key, circuit.Zones, circuit.ToSnapshot()), context.CancellationToken);
    }

    private static ZoneCopy Copy(long key, IEnumerable<ZoneState> zones, byte[] circuitSnapshot)
    {
        var copy = new ZoneCopy { Key = key, CircuitSnapshot = ByteString.CopyFrom(circuitSnapshot) };
        foreach (var zone in zones)
            copy.Snapshots.Add(zone.Settings.ZoneId, UnsafeByteOperations.UnsafeWrap(zone.ToSnapshot()));
        return copy;
    }
}
