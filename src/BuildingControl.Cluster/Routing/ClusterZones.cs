using BuildingControl.Server.Circuits;
using BuildingControl.V1;
using Google.Protobuf;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>Zones and circuits that live on any node.</summary>
internal sealed class ClusterZones(Router router, IZoneStore store, Silence silence) : IZoneHolder
{
    private readonly ZoneWatches _watches = new(router);

    public IZoneStore? Store => store;

    public async Task<IMessage> CallAsync(IMessage request, CancellationToken cancellation)
    {
        var rpc = Rpcs.Of(request);
        var call = Call.Of(request) with { IsRepeatable = IsRepeatable(request) };
        if (request is CreateCircuitRequest create)
            call = call with { JoiningZoneIds = [.. create.Circuit?.ZoneIds.Where(RequestChecks.IsId) ?? []] };

        var reply =
            rpc.Service == CircuitService.Descriptor
                ? await router.ToCircuitAsync(IdIn(request, "circuit_id"), call, cancellation)
                : (await router.ToZoneAsync(IdIn(request, "zone_id"), call, cancellation)).Reply;
        return reply.Read(rpc.OutputType.Parser);
    }

    /// <summary>It fetches a copy, so that a long read holds up no grain.</summary>
    public async Task<T> ReadAsync<T>(string id, Func<long, ZoneState, T> read, CancellationToken cancellation)
    {
        var copy = (ZoneCopy)(await AskAsync(Unit.CopyZone, id, cancellation)).Read(ZoneCopy.Parser);
        return read(copy.Key, Unit.Open(copy, id));
    }

    /// <summary>The copy of any of its zones holds the whole circuit.</summary>
    public async Task<T> ReadCircuitAsync<T>(
        string id,
        Func<IReadOnlyDictionary<string, long>, CircuitState, T> read,
        CancellationToken cancellation
    )
    {
        var circuit = (Circuit)await CallAsync(new GetCircuitRequest { CircuitId = id }, cancellation);
        var copy = (ZoneCopy)(await AskAsync(Unit.CopyZone, circuit.ZoneIds[0], cancellation)).Read(ZoneCopy.Parser);
        var state = copy.Keys.Count > 0 ? Unit.OpenCircuit(copy) : null;
        return state?.Settings.CircuitId == id
            ? read(copy.Keys, state)
            : throw Refusal.Of(StatusCode.Unavailable, "The circuit is changing, or its node has yet to be upgraded.");
    }

    public async Task<Zone> ReadWithoutPlanAsync(string id, CancellationToken cancellation) =>
        (Zone)(await AskAsync(Unit.GetZoneWithoutPlan, id, cancellation)).Read(Zone.Parser);

    public Task WatchAsync(string id, Func<Zone, CancellationToken, Task> show, CancellationToken stopping) =>
        _watches.RunAsync(id, show, stopping);

    public async Task SurveyAsync(ZoneQuery query, CancellationToken cancellation)
    {
        var all = await router.AskCatalogAsync(catalog => catalog.SurveyAsync());
        var now = silence.NowUnixSeconds;
        foreach (var (id, _, summary) in all)
            query.Add(id, summary, isSilent: silence.SinceUnixSeconds(summary, now) is not null);
    }

    public async Task<CircuitIds> FindCircuitsAsync(string afterId, int count)
    {
        var ids = await router.AskCatalogAsync(catalog => catalog.ListCircuitIdsAsync());
        var later = ids.Where(id => string.CompareOrdinal(id, afterId) > 0);
        return new CircuitIds([.. later.Take(count)], ids.Count);
    }

    /// <summary>Whether a second run changes nothing, and gives the answer of the first.</summary>
    private static bool IsRepeatable(IMessage request) =>
        request
            is StepRequest
                or StepCircuitRequest
                or GetZoneRequest
                or GetCircuitRequest
                or PredictRequest
                or GetModelRequest
                or ExportModelRequest;

    private static string IdIn(IMessage request, string field) =>
        (string)request.Descriptor.FindFieldByName(field).Accessor.GetValue(request);

    private async Task<Reply> AskAsync(string method, string id, CancellationToken cancellation)
    {
        var call = new Call(method, new GetZoneRequest { ZoneId = id }.ToByteArray()) { IsRepeatable = true };
        return (await router.ToZoneAsync(id, call, cancellation)).Reply;
    }
}
