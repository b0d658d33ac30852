using BuildingControl.Cluster.Grains;
using BuildingControl.Server.Circuits;
using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Cluster.Routing;

/// <summary>The API for circuits that live on any node.</summary>
internal sealed class ClusterCircuitService(Router router) : CircuitService.CircuitServiceBase
{
    public override Task<Circuit> CreateCircuit(CreateCircuitRequest request, ServerCallContext context)
    {
        string[] zoneIds = [.. request.Circuit?.ZoneIds.Where(RequestChecks.IsId) ?? []];
        var call = UnitMethods.CreateCircuit.With(request) with { JoiningZoneIds = zoneIds };
        return CallAsync<Circuit>(request.CircuitId, call, context);
    }

    public override Task<ListCircuitsResponse> ListCircuits(ListCircuitsRequest request, ServerCallContext context) =>
        CircuitListing.ListAsync(request, FindAsync, read: id =>
            GetCircuit(new GetCircuitRequest { CircuitId = id }, context)
        );

    public override Task<Circuit> GetCircuit(GetCircuitRequest request, ServerCallContext context) =>
        CallAsync<Circuit>(request.CircuitId, UnitMethods.GetCircuit.With(request), context);

    public override Task<Circuit> UpdateCircuit(UpdateCircuitRequest request, ServerCallContext context) =>
        CallAsync<Circuit>(request.CircuitId, UnitMethods.UpdateCircuit.With(request), context);

    public override Task<Empty> DeleteCircuit(DeleteCircuitRequest request, ServerCallContext context) =>
        CallAsync<Empty>(request.CircuitId, UnitMethods.DeleteCircuit.With(request), context);

    public override Task<StepCircuitResponse> StepCircuit(StepCircuitRequest request, ServerCallContext context) =>
        CallAsync<StepCircuitResponse>(request.CircuitId, UnitMethods.StepCircuit.With(request), context);

    private async Task<CircuitIds> FindAsync(string afterId, int count)
    {
        var ids = await router.AskCatalogAsync(catalog => catalog.ListCircuitIdsAsync());
        var later = ids.Where(id => string.CompareOrdinal(id, afterId) > 0);
        return new CircuitIds([.. later.Take(count)], ids.Count);
    }

    private async Task<T> CallAsync<T>(string id, Call call, ServerCallContext context)
        where T : IMessage, new() => (await router.ToCircuitAsync(id, call, context.CancellationToken)).Read<T>();
}
