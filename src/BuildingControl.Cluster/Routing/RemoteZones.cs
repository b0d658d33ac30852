using BuildingControl.Cluster.Grains;
using BuildingControl.Server.Storage;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;

namespace BuildingControl.Cluster.Routing;

/// <summary>Calls a zone by its id. For a history it fetches a copy, so that a long read holds up no grain.</summary>
internal sealed class RemoteZones(Router router, IZoneStore store) : IZoneReader
{
    public IZoneStore? Store => store;

    public Router Router => router;

    public async Task<TResponse> CallAsync<TRequest, TResponse>(
        string id,
        RemoteMethod<Unit, TRequest, TResponse> method,
        TRequest request,
        CancellationToken cancellation
    )
        where TRequest : class, IMessage, new()
        where TResponse : class, IMessage, new()
    {
        var (reply, _) = await router.ToZoneAsync(id, method.With(request), cancellation);
        return reply.Read<TResponse>();
    }

    public async Task<T> ReadAsync<T>(string id, Func<long, ZoneState, T> read, CancellationToken cancellation)
    {
        var copy = await CallAsync(id, UnitMethods.CopyZone, new GetZoneRequest { ZoneId = id }, cancellation);
        return read(copy.Key, Unit.Open(copy, id));
    }
}
