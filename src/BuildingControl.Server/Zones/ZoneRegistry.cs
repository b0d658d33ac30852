using System.Collections.Immutable;
using BuildingControl.Api.Calls;
using BuildingControl.Server.Logging;
using BuildingControl.Server.Settings;
using BuildingControl.Server.Storage;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace BuildingControl.Server.Zones;

/// <summary>The service's zones by id. A stored zone is read when it is first needed. Thread-safe.</summary>
internal sealed class ZoneRegistry
{
    private readonly ServerOptions _options;
    private readonly ZoneEnvironment _environment;
    private readonly HashSet<string> _beingCreated = [];
    private volatile ImmutableSortedDictionary<string, HostedZone> _zones = ImmutableSortedDictionary.Create<
        string,
        HostedZone
    >(StringComparer.Ordinal);

    public ZoneRegistry(ServerOptions options, IZoneStore? store, ZoneMetrics metrics, ILogger<ZoneRegistry> log)
    {
        (_options, _environment) = (options, new(store, (long)(options.RetentionDays * 86400), metrics, log));
        foreach (var (key, id) in store?.ListZones() ?? [])
        {
            if (id is null)
                _ = store!.PurgeAsync(key);
            else
                _zones = _zones.Add(id, new(id, key, null, _environment));
        }

        metrics.ObserveZoneCount(() => Count);
        metrics.ObserveAlarms(alarm => _zones.Values.Count(zone => (zone.Warnings & alarm) != 0));
    }

    public int Count => _zones.Count;

    public IZoneStore? Store => _environment.Store;

    /// <exception cref="RpcException">There is no such zone.</exception>
    public HostedZone this[string id] =>
        _zones.TryGetValue(id, out var zone)
            ? zone
            : throw (id.Length == 0 ? Refusal.Field("zone_id", "is missing") : HostedZone.NotFound(id));

    public IEnumerable<HostedZone> After(string id) =>
        _zones.Values.SkipWhile(zone => string.CompareOrdinal(zone.Id, id) <= 0);

    public async Task CreateAsync(string id, ZoneState state)
    {
        lock (_beingCreated)
        {
            if (_zones.ContainsKey(id) || _beingCreated.Contains(id))
            {
                throw Refusal.Field(
                    "zone_id",
                    $"is \"{id}\", and that zone exists already. Use it, or choose another id",
                    StatusCode.AlreadyExists
                );
            }

            if (_zones.Count + _beingCreated.Count >= _options.MaxZones)
            {
                throw Refusal.Of(
                    StatusCode.ResourceExhausted,
                    $"The service is at its limit of {_options.MaxZones} zones. Delete one, or raise the MaxZones setting."
                );
            }

            _beingCreated.Add(id);
        }

        HostedZone? created = null;
        try
        {
            created = new(id, Store is null ? 0 : await Store.CreateAsync(id, state.ToSnapshot()), state, _environment);
            _environment.Log.ZoneCreated(id);
        }
        catch (StoreException e)
        {
            throw e.ToRefusal();
        }
        finally
        {
            lock (_beingCreated)
            {
                _zones = created is null ? _zones : _zones.Add(id, created);
                _beingCreated.Remove(id);
            }
        }
    }

    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        var zone = this[id];
        try
        {
            await zone.DeleteAsync(cancellation);
        }
        catch (StoreException e)
        {
            throw e.ToRefusal();
        }

        lock (_beingCreated)
            _zones = _zones.Remove(id);
        _environment.Log.ZoneDeleted(id);
        _ = Store?.PurgeAsync(zone.Key);
    }

    /// <summary>Reads the zones ahead of their first steps, and so reports damaged ones early.</summary>
    public void LoadAllInBackground(CancellationToken stopping) =>
        _ = Task.Run(
            async () =>
            {
                foreach (var zone in _zones.Values.TakeWhile(_ => !stopping.IsCancellationRequested))
                {
                    await ((Task)zone.ReadAsync(_ => true, stopping)).ConfigureAwait(
                        ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding
                    );
                }
            },
            stopping
        );
}
