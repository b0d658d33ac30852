using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>The circuits of some zones, by id. A stored one is read when it is first needed. Thread-safe.</summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never used, so there is nothing to release."
)]
internal sealed class CircuitRegistry
{
    private readonly ZoneRegistry _zones;

    /// <summary>Circuits come and go one at a time, so no two calls wait for each other's zones.</summary>
    private readonly SemaphoreSlim _changing = new(initialCount: 1, maxCount: 1);

    private volatile ImmutableSortedDictionary<string, HostedCircuit> _circuits = ImmutableSortedDictionary.Create<
        string,
        HostedCircuit
    >(StringComparer.Ordinal);

    /// <summary>Takes over the stored circuits' zones, so it must be made before any zone is read.</summary>
    public CircuitRegistry(ZoneRegistry zones, IEnumerable<ZoneEntry> stored)
    {
        _zones = zones;
        var joined = stored.Where(entry => entry is { Id: not null, CircuitId: not null });
        foreach (var members in joined.GroupBy(entry => entry.CircuitId!, entry => zones[entry.Id!]))
        {
            var circuit = new HostedCircuit(members.Key, members, loaded: null, zones.Environment);
            _circuits = _circuits.Add(circuit.Id, circuit);
            foreach (var zone in members)
                zone.HandOver(circuit, state: null);
        }
    }

    public int Count => _circuits.Count;

    /// <exception cref="RpcException">There is no such circuit.</exception>
    public HostedCircuit this[string id] => _circuits.GetValueOrDefault(id) ?? throw HostedCircuit.NotFound(id);

    public IEnumerable<string> IdsAfter(string id) =>
        _circuits.Keys.SkipWhile(circuitId => string.CompareOrdinal(circuitId, id) <= 0);

    public Task CreateAsync(V1.Circuit message, CircuitSettings settings, CancellationToken cancellation) =>
        ChangeAsync(
            () => FreeZonesOf(message),
            async zones =>
            {
                List<ZoneState> states = [];
                foreach (var zone in zones)
                    states.Add(await zone.LoadHeldAsync());

                CircuitChecks.OfZones(states);
                CircuitChecks.OfSource(settings, states.Select(state => state.OwnSettings));
                var circuit = new HostedCircuit(
                    message.CircuitId,
                    zones,
                    CircuitState.Join(message, settings, states),
                    _zones.Environment
                );
                await circuit.CreateAsync();
                _circuits = _circuits.Add(circuit.Id, circuit);
                _zones.Environment.Log.CircuitCreated(circuit.Id);
            },
            cancellation
        );

    public Task DeleteAsync(string id, CancellationToken cancellation) =>
        ChangeAsync(
            () => this[id].Zones,
            async _ =>
            {
                await this[id].DeleteAsync(cancellation);
                _circuits = _circuits.Remove(id);
                _zones.Environment.Log.CircuitDeleted(id);
            },
            cancellation
        );

    private List<HostedZone> FreeZonesOf(V1.Circuit message)
    {
        if (_circuits.ContainsKey(message.CircuitId))
        {
            throw Refusal.Field(
                "circuit_id",
                $"is \"{message.CircuitId}\", and that circuit exists already. Use it, or choose another id",
                StatusCode.AlreadyExists
            );
        }

        List<HostedZone> zones = [];
        foreach (var (i, zoneId) in message.ZoneIds.Index())
        {
            if (_zones.Find(zoneId) is not { } zone)
            {
                throw Refusal.Fields(
                    [CircuitChecks.OfZone(i, zoneId, "is no zone. Create it first")],
                    StatusCode.NotFound
                );
            }
            if (zone.CircuitId is { } other)
            {
                throw Refusal.Fields(
                    [CircuitChecks.OfZone(i, zoneId, $"is in the circuit \"{other}\" already")],
                    StatusCode.FailedPrecondition
                );
            }

            zones.Add(zone);
        }

        return zones;
    }

    /// <summary>Makes a change while the zones concerned take no other call.</summary>
    private async Task ChangeAsync(
        Func<IReadOnlyCollection<HostedZone>> findZones,
        Func<IReadOnlyCollection<HostedZone>, Task> change,
        CancellationToken cancellation
    )
    {
        await _changing.WaitAsync(cancellation);
        List<HostedZone> held = [];
        try
        {
            foreach (var zone in findZones())
            {
                await zone.HoldAsync(cancellation);
                held.Add(zone);
            }

            await change(held);
        }
        catch (StoreException e)
        {
            throw e.ToRefusal();
        }
        finally
        {
            held.ForEach(zone => zone.Release());
            _changing.Release();
        }
    }
}
