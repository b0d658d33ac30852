using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>The API of <c>circuit_service.proto</c>, for circuits that live in this process.</summary>
internal sealed class LocalCircuitService(CircuitRegistry circuits) : CircuitService.CircuitServiceBase
{
    public override async Task<Circuit> CreateCircuit(CreateCircuitRequest request, ServerCallContext context)
    {
        var (message, settings) = CircuitChecks.OfCircuit(
            request.CircuitId,
            RequestChecks.KnownFieldsOf(request.Circuit, Circuit.Parser)
        );
        await circuits.CreateAsync(message, settings, context.CancellationToken);
        return await ReadAsync(request.CircuitId, context.CancellationToken);
    }

    public override Task<Circuit> GetCircuit(GetCircuitRequest request, ServerCallContext context) =>
        ReadAsync(request.CircuitId, context.CancellationToken);

    public override Task<ListCircuitsResponse> ListCircuits(ListCircuitsRequest request, ServerCallContext context) =>
        CircuitListing.ListAsync(
            request,
            find: (afterId, count) =>
                Task.FromResult(new CircuitIds([.. circuits.IdsAfter(afterId).Take(count)], circuits.Count)),
            read: id => ReadAsync(id, context.CancellationToken)
        );

    public override Task<Circuit> UpdateCircuit(UpdateCircuitRequest request, ServerCallContext context) =>
        circuits[request.CircuitId].UpdateAsync(request.Circuit, context.CancellationToken);

    public override async Task<Empty> DeleteCircuit(DeleteCircuitRequest request, ServerCallContext context)
    {
        await circuits.DeleteAsync(request.CircuitId, context.CancellationToken);
        return new Empty();
    }

    public override Task<StepCircuitResponse> StepCircuit(StepCircuitRequest request, ServerCallContext context) =>
        circuits[request.CircuitId].StepAsync(request, context.CancellationToken);

    private Task<Circuit> ReadAsync(string id, CancellationToken cancellation) =>
        circuits[id].ReadAsync(state => state.ToMessage(), cancellation);
}
