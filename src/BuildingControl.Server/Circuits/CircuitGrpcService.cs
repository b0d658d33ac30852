using BuildingControl.Server.Zones;
using BuildingControl.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace BuildingControl.Server.Circuits;

/// <summary>The API of <c>circuit_service.proto</c>, for gRPC and JSON alike.</summary>
internal sealed class CircuitGrpcService(CircuitRegistry circuits) : CircuitService.CircuitServiceBase
{
    public override async Task<Circuit> CreateCircuit(CreateCircuitRequest request, ServerCallContext context)
    {
        var (message, settings) = CircuitChecks.OfCircuit(request.CircuitId, request.Circuit);
        await circuits.CreateAsync(message, settings, context.CancellationToken);
        return await circuits[request.CircuitId].ReadAsync(context.CancellationToken);
    }

    public override Task<Circuit> GetCircuit(GetCircuitRequest request, ServerCallContext context) =>
        circuits[request.CircuitId].ReadAsync(context.CancellationToken);

    public override async Task<ListCircuitsResponse> ListCircuits(
        ListCircuitsRequest request,
        ServerCallContext context
    )
    {
        // One circuit more than fits shows whether there is a next page.
        var size = Paging.ZonesPerPage(request.PageSize);
        var page = circuits.After(Paging.ReadCircuitId(request.PageToken)).Take(size + 1).ToList();
        var response = new ListCircuitsResponse
        {
            TotalSize = circuits.Count,
            NextPageToken = page.Count > size ? Paging.TokenAfterCircuit(page[size - 1].Id) : "",
        };
        foreach (var hosted in page.Take(size))
        {
            if (await ReadForListAsync(hosted, context.CancellationToken) is { } circuit)
                response.Circuits.Add(circuit);
        }

        return response;
    }

    public override Task<Circuit> UpdateCircuit(UpdateCircuitRequest request, ServerCallContext context) =>
        circuits[request.CircuitId].UpdateAsync(request.Circuit, context.CancellationToken);

    public override async Task<Empty> DeleteCircuit(DeleteCircuitRequest request, ServerCallContext context)
    {
        await circuits.DeleteAsync(request.CircuitId, context.CancellationToken);
        return new Empty();
    }

    public override Task<StepCircuitResponse> StepCircuit(StepCircuitRequest request, ServerCallContext context) =>
        circuits[request.CircuitId].StepAsync(request, context.CancellationToken);

    /// <summary>One damaged circuit must not hide the others, and one deleted meanwhile is simply gone.</summary>
    private static async Task<Circuit?> ReadForListAsync(HostedCircuit hosted, CancellationToken cancellation)
    {
        try
        {
            return await hosted.ReadAsync(cancellation);
        }
        catch (RpcException e)
        {
            var status = new CircuitStatus { Fault = e.Status.Detail };
            return e.StatusCode == StatusCode.NotFound ? null : new Circuit { CircuitId = hosted.Id, Status = status };
        }
    }
}
